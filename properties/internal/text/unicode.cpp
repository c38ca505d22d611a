#include "text/unicode.hpp"

#include <array>
#include <cerrno>
#include <cstdint>

#include "text/refuse.hpp"

namespace splinecert {
namespace {

/// By the byte-order mark or, without one, by the zero bytes around the first ASCII character.
const char* wide_encoding(std::string_view head) {
  using namespace std::string_view_literals;
  if (head.starts_with("\xff\xfe\0\0"sv)) return "UTF-32LE";
  if (head.starts_with("\0\0\xfe\xff"sv)) return "UTF-32BE";
  if (head.starts_with("\xff\xfe")) return "UTF-16LE";
  if (head.starts_with("\xfe\xff")) return "UTF-16BE";
  if (head.size() < 4 || (head[0] == 0) == (head[1] == 0) || (head[2] == 0) == (head[3] == 0)) return nullptr;
  return head[0] == 0 ? "UTF-16BE" : "UTF-16LE";
}

}  // namespace

Character first_character(std::string_view text) {
  const auto first = static_cast<unsigned char>(text[0]);
  if (first < 0x80) return {first, 1};
  const std::size_t length = first < 0xe0 ? 2 : first < 0xf0 ? 3 : 4;
  if (first < 0xc2 || first > 0xf4 || text.size() < length) return {};
  char32_t code = first & (0x7fU >> length);
  for (std::size_t i = 1; i < length; ++i) {
    if ((text[i] & 0xc0) != 0x80) return {};
    code = code << 6 | (text[i] & 0x3f);
  }
  constexpr std::array<char32_t, 5> least{0, 0, 0x80, 0x800, 0x10000};
  const bool surrogate = code >= 0xd800 && code <= 0xdfff;
  if (code < least[length] || code > 0x10ffff || surrogate) return {};
  return {code, length};
}

std::optional<std::string> mended_utf8(std::string_view text) {
  std::optional<std::string> mended;
  for (std::size_t i = 0; i < text.size();) {
    const std::size_t length = first_character(text.substr(i)).bytes;
    if (length == 0) {
      if (!mended) mended.emplace(text);
      (*mended)[i] = '?';
    }
    i += length == 0 ? 1 : length;
  }
  return mended;
}

Decoder::Decoder(std::string_view head) : encoding_(wide_encoding(head)) {
  if (encoding_ == nullptr) return;
  iconv_t converter = iconv_open("UTF-8", encoding_);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    refuse("this system cannot decode {}; save the file as UTF-8", encoding_);
  }
  converter_.reset(converter);
}

void Decoder::convert(std::string& text, bool last) {
  char* from = pending_.data();
  std::size_t left = pending_.size();
  std::size_t room = 2 * left;
  text.resize(text.size() + room);
  char* to = text.data() + text.size() - room;
  const bool stopped = iconv(converter_.get(), &from, &left, &to, &room) == static_cast<std::size_t>(-1);
  if (stopped && (last || errno != EINVAL)) {  // EINVAL: the rest of a character is still to come
    refuse("this starts as {} text, but is damaged or cut short; save it again", encoding_);
  }
  text.resize(text.size() - room);
  pending_.erase(0, pending_.size() - left);
}

void Decoder::append(std::string& text, std::string_view bytes, bool last) {
  const std::size_t before = text.size();
  (converter_ ? pending_ : text) += bytes;
  if (converter_) convert(text, last);
  if (at_start_) {
    constexpr std::string_view mark = "\xef\xbb\xbf";
    std::size_t marks = 0;
    while (std::string_view(text).substr(before + marks).starts_with(mark)) marks += mark.size();
    text.erase(before, marks);
    at_start_ = false;
  }
  if (text.find('\0', before) != std::string::npos) refuse("this is not text: it has a zero byte");
}

std::string to_utf8(std::string_view bytes) {
  std::string text;
  Decoder(bytes).append(text, bytes, true);
  return text;
}

}  // namespace splinecert
