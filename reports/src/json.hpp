// The little of JSON that the files need. Only json.cpp compiles the JSON library.
#pragma once

#include <cstdint>
#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace splinecert::reports {

/// A JSON string.
std::string json_string(std::string_view text);

/// A value in a document, which knows its place there. Asking for what it is not throws
/// std::invalid_argument, naming that place.
class Field {
 public:
  static Field parse(std::string_view json);

  [[nodiscard]] Field operator[](const std::string& key) const;
  /// Nothing if the key is missing or its value is null.
  [[nodiscard]] std::optional<Field> find(const std::string& key) const;
  [[nodiscard]] std::vector<Field> elements() const;
  [[nodiscard]] std::vector<std::pair<std::string, Field>> members() const;

  [[nodiscard]] bool flag() const;
  [[nodiscard]] std::uint64_t count() const;
  [[nodiscard]] int integer() const;
  /// A number, or one of the strings "NaN", "Infinity" and "-Infinity".
  [[nodiscard]] double number() const;
  [[nodiscard]] std::string text() const;
  [[nodiscard]] std::string json() const;

  /// Throws "PLACE is VALUE; it must be EXPECTED".
  [[noreturn]] void refuse(std::string_view expected) const;

  /// What `reader` makes of `source`, with this place put before any complaint.
  template <class Reader>
  auto read_with(Reader reader, const std::string& source) const {
    try {
      return reader(source);
    } catch (const std::invalid_argument& error) {
      throw std::invalid_argument(place_ + ": " + error.what());
    }
  }

 private:
  Field(std::shared_ptr<const nlohmann::json> value, std::string place)
      : value_(std::move(value)), place_(std::move(place)) {}
  [[nodiscard]] std::string place_of(const std::string& key) const;

  std::shared_ptr<const nlohmann::json> value_;  ///< keeps the whole document alive
  std::string place_;
};

}  // namespace splinecert::reports
