// Writing JSON. A JsonText is valid by the way that it is made, so no caller joins strings.
#pragma once

#include <concepts>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace splinecert {

/// Without blanks; on one line; or with a line for each item, so that two files diff well.
enum class Layout : std::uint8_t { tight, line, block };

/// Requests write 4 as 4.0, so that no adapter's JSON reader hands its library an array of integers.
enum class WholeNumbers : std::uint8_t { bare, with_point };

struct JsonMember;

class JsonText {
 public:
  JsonText() = default;
  JsonText(bool value) : text_(value ? "true" : "false") {}
  JsonText(std::integral auto value) : text_(std::to_string(value)) {}
  /// The shortest text that reads back as the same double; "NaN", "Infinity" and "-Infinity" as strings.
  JsonText(double value, WholeNumbers style = WholeNumbers::bare);
  JsonText(std::string_view text);
  JsonText(const std::string& text) : JsonText(std::string_view(text)) {}
  JsonText(const char* text) : JsonText(std::string_view(text)) {}
  template <class T>
  JsonText(const std::optional<T>& value) : JsonText(value ? JsonText(*value) : JsonText()) {}
  template <class T>
  JsonText(const std::vector<T>& values) : JsonText(list(values)) {}

  static JsonText object(const std::vector<JsonMember>& members, Layout layout = Layout::line);
  /// A finite number, to so many significant digits.
  static JsonText brief(double value, int digits);
  static JsonText numbers(std::span<const double> values, WholeNumbers style);
  /// A flat list as a list of rows.
  static JsonText rows(std::span<const double> values, std::size_t width, WholeNumbers style);

  template <class Range, class Writer = std::identity>
  static JsonText list(const Range& range, Layout layout = Layout::line, Writer writer = {}) {
    std::vector<JsonText> items;
    for (const auto& element : range) items.emplace_back(std::invoke(writer, element));
    return enclosed("[]", items, layout);
  }

  /// An object of a map's keys and values.
  template <class Map, class Writer = std::identity>
  static JsonText map(const Map& entries, Layout layout, Writer writer = {}) {
    std::vector<JsonText> items;
    for (const auto& [key, value] : entries) items.push_back(keyed(key, writer(value), layout));
    return enclosed("{}", items, layout);
  }

  [[nodiscard]] const std::string& str() const { return text_; }

 private:
  static JsonText keyed(std::string_view key, const JsonText& value, Layout layout);
  static JsonText enclosed(std::string_view brackets, std::span<const JsonText> items, Layout layout);

  std::string text_ = "null";
};

struct JsonMember {
  std::string_view key;
  JsonText value;
};

}  // namespace splinecert
