// Reading the project's own JSON files: certificates, counterexamples, baselines and known faults.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "text/json_tree.hpp"

namespace splinecert {

/// A value in a document, which knows its place there. Asking for what it is not throws
/// std::invalid_argument, naming that place.
class JsonField {
 public:
  static JsonField parse(std::string_view json);

  [[nodiscard]] JsonField operator[](std::string_view key) const;
  /// Nothing if the key is missing or its value is null.
  [[nodiscard]] std::optional<JsonField> find(std::string_view key) const;
  [[nodiscard]] std::vector<JsonField> elements() const;
  [[nodiscard]] std::vector<std::pair<std::string, JsonField>> members() const;
  /// In a file that people write, an unknown key is a misspelt one, and of a repeated key one would be lost.
  void require_keys_among(const std::vector<std::string_view>& keys) const;

  [[nodiscard]] bool flag() const;
  [[nodiscard]] std::uint64_t count() const;
  [[nodiscard]] int integer() const;
  /// A number, or one of the strings "NaN", "Infinity" and "-Infinity".
  [[nodiscard]] double number() const;
  [[nodiscard]] std::string text() const;
  [[nodiscard]] std::vector<std::string> texts() const { return list_of(&JsonField::text); }
  [[nodiscard]] std::string json() const { return value_.dump(); }

  /// What `reader` makes of each element.
  template <class Reader>
  std::vector<std::invoke_result_t<Reader, const JsonField&>> list_of(Reader reader) const {
    std::vector<std::invoke_result_t<Reader, const JsonField&>> result;
    for (const JsonField& element : elements()) result.push_back(std::invoke(reader, element));
    return result;
  }

  /// What `reader` makes of `source`, with this place put before any complaint.
  template <class Reader, class Source>
  auto read_with(Reader reader, const Source& source) const {
    try {
      return reader(source);
    } catch (const std::invalid_argument& error) {
      throw std::invalid_argument(place_ + ": " + error.what());
    }
  }

  /// Throws "PLACE is VALUE; it must be EXPECTED".
  [[noreturn]] void refuse(std::string_view expected) const;

 private:
  JsonField(std::shared_ptr<const JsonTree> tree, Json value, std::string place)
      : tree_(std::move(tree)), value_(value), place_(std::move(place)) {}
  [[nodiscard]] std::string place_of(std::string_view key) const;

  std::shared_ptr<const JsonTree> tree_;
  Json value_;
  std::string place_;
};

/// Refuses a `format` that is later than `latest`.
void require_format(const JsonField& format, int latest);

/// Gives `reader` the text of a file, in UTF-8; "-" is standard input. A complaint names `what` and the file.
void read_json_file(const std::filesystem::path& path, std::string_view what,
                    const std::function<void(std::string_view)>& reader);

}  // namespace splinecert
