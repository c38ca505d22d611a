#include "text/printable.hpp"

#include <fmt/format.h>

#include "text/unicode.hpp"

namespace splinecert {
namespace {

/// The length of the printable character with which the text starts, or 0.
std::size_t printable_length(std::string_view text) {
  const auto [code, length] = first_character(text);
  const bool control = code < 0x20 || (code >= 0x7f && code < 0xa0);
  const bool invisible = (code >= 0x200b && code <= 0x200f) || (code >= 0x2028 && code <= 0x202e) ||
                         (code >= 0x2066 && code <= 0x2069) || code == 0xfeff;
  return control || invisible ? 0 : length;
}

std::string escaped(std::string_view text, bool keep_newlines) {
  std::string result;
  while (!text.empty()) {
    const std::size_t length = keep_newlines && text[0] == '\n' ? 1 : printable_length(text);
    if (length == 0) result += fmt::format("\\x{:02x}", static_cast<unsigned char>(text[0]));
    result += text.substr(0, length);
    text.remove_prefix(length == 0 ? 1 : length);
  }
  return result;
}

}  // namespace

std::string printable(std::string_view text) {
  return escaped(text, true);
}

std::string quote(std::string_view text) {
  constexpr std::size_t longest = 48;
  return '"' + escaped(text.substr(0, longest), false) + (text.size() > longest ? "...\"" : "\"");
}

}  // namespace splinecert
