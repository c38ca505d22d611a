#include <splinecert/formats/printable.hpp>

#include <fmt/core.h>

#include <array>

namespace splinecert::formats {
namespace {

/// The length of the printable UTF-8 character with which the text starts, or 0.
std::size_t printable_length(std::string_view text) {
  const auto first = static_cast<unsigned char>(text[0]);
  if (first < 0x80) return first >= 0x20 && first != 0x7f ? 1 : 0;
  if (first < 0xc2 || first > 0xf4) return 0;
  const std::size_t length = first < 0xe0 ? 2 : first < 0xf0 ? 3 : 4;
  if (text.size() < length) return 0;
  char32_t code = first & (0x7fU >> length);
  for (std::size_t i = 1; i < length; ++i) {
    if ((text[i] & 0xc0) != 0x80) return 0;
    code = code << 6 | (text[i] & 0x3f);
  }
  constexpr std::array<char32_t, 5> least{0, 0, 0xa0, 0x800, 0x10000};  // below 0xa0 are the C1 controls
  const bool surrogate = code >= 0xd800 && code <= 0xdfff;
  const bool invisible = (code >= 0x200b && code <= 0x200f) || (code >= 0x2028 && code <= 0x202e) ||
                         (code >= 0x2066 && code <= 0x2069) || code == 0xfeff;
  return code < least[length] || code > 0x10ffff || surrogate || invisible ? 0 : length;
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

}  // namespace splinecert::formats
