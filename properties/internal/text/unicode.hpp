// UTF-8, and how the other encodings of Unicode become it.
#pragma once

#include <iconv.h>

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>

namespace splinecert {

struct Character {
  char32_t code = 0;
  std::size_t bytes = 0;  ///< 0 if the text does not start with valid UTF-8
};

/// The text must not be empty.
Character first_character(std::string_view text);

/// The text with "?" for each byte that is not UTF-8, or nothing if there is none.
std::optional<std::string> mended_utf8(std::string_view text);

/// Turns UTF-8, UTF-16 or UTF-32 into UTF-8 without a byte-order mark, a piece at a time. Other 8-bit text
/// passes unchanged. Damaged text, or a zero character, throws std::invalid_argument.
class Decoder {
 public:
  /// The encoding is told from the first four bytes, which this does not consume.
  explicit Decoder(std::string_view head);

  /// `last` says that no more bytes follow.
  void append(std::string& text, std::string_view bytes, bool last);

 private:
  void convert(std::string& text, bool last);

  struct Close {
    void operator()(iconv_t converter) const { iconv_close(converter); }
  };
  const char* encoding_;
  std::unique_ptr<std::remove_pointer_t<iconv_t>, Close> converter_;
  std::string pending_;
  bool at_start_ = true;
};

/// The same for all the bytes of a file at once.
std::string to_utf8(std::string_view bytes);

}  // namespace splinecert
