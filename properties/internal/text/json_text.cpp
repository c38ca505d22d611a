#include "text/json_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "text/json_tree.hpp"

namespace splinecert {
namespace {

void append_number(std::string& text, double value, WholeNumbers style) {
  if (!std::isfinite(value)) {
    text += std::isnan(value) ? R"("NaN")" : value > 0 ? R"("Infinity")" : R"("-Infinity")";
    return;
  }
  std::array<char, 32> buffer{};
  const std::string_view digits(buffer.data(), fmt::format_to(buffer.data(), "{}", value));
  text += digits;
  const bool whole = digits.find_first_of(".e") == std::string_view::npos;
  if (digits == "-0" || (whole && style == WholeNumbers::with_point)) text += ".0";
}

void append_numbers(std::string& text, std::span<const double> values, WholeNumbers style) {
  text += '[';
  for (const double& value : values) {
    if (&value != values.data()) text += ',';
    append_number(text, value, style);
  }
  text += ']';
}

}  // namespace

JsonText::JsonText(double value, WholeNumbers style) : text_() {
  append_number(text_, value, style);
}

JsonText::JsonText(std::string_view text) {
  const bool plain =
      std::ranges::all_of(text, [](char c) { return c >= ' ' && c < 127 && c != '"' && c != '\\'; });
  text_ = plain ? fmt::format(R"("{}")", text) : json_string(text);
}

JsonText JsonText::object(const std::vector<JsonMember>& members, Layout layout) {
  std::vector<JsonText> items;
  for (const auto& [key, value] : members) items.push_back(keyed(key, value, layout));
  return enclosed("{}", items, layout);
}

JsonText JsonText::brief(double value, int digits) {
  JsonText result;
  result.text_ = fmt::format("{:.{}g}", value, digits);
  return result;
}

JsonText JsonText::numbers(std::span<const double> values, WholeNumbers style) {
  JsonText result;
  result.text_.clear();
  append_numbers(result.text_, values, style);
  return result;
}

JsonText JsonText::rows(std::span<const double> values, std::size_t width, WholeNumbers style) {
  JsonText result;
  result.text_ = "[";
  for (std::size_t i = 0; i + width <= values.size(); i += width) {
    if (i > 0) result.text_ += ',';
    append_numbers(result.text_, values.subspan(i, width), style);
  }
  result.text_ += ']';
  return result;
}

JsonText JsonText::keyed(std::string_view key, const JsonText& value, Layout layout) {
  JsonText member(key);
  member.text_.append(layout == Layout::tight ? ":" : ": ").append(value.text_);
  return member;
}

JsonText JsonText::enclosed(std::string_view brackets, std::span<const JsonText> items, Layout layout) {
  JsonText result;
  std::string& text = result.text_ = brackets[0];
  for (const JsonText& item : items) {
    if (&item != items.data()) text += layout == Layout::line ? ", " : ",";
    if (layout != Layout::block) {
      text += item.text_;
      continue;
    }
    for (const char letter : '\n' + item.text_) text.append(1, letter).append(letter == '\n' ? 2 : 0, ' ');
  }
  if (layout == Layout::block && !items.empty()) text += '\n';
  text += brackets[1];
  return result;
}

}  // namespace splinecert
