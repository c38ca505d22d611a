// The one place where bytes are read and decoded.
#pragma once

#include <cstdint>
#include <cstdio>
#include <memory>
#include <string>
#include <string_view>

#include "text/unicode.hpp"

namespace splinecert::formats {

/// What messages call the file at this path.
std::string display_name(const std::string& path);

/// The bytes of a file, of standard input, or of memory.
class Input {
 public:
  static Input open(const std::string& path);
  static Input over(std::string_view bytes);

  /// The first bytes, at most 64 of them, whatever has been read since.
  [[nodiscard]] std::string_view head() const { return head_; }
  /// Appends up to `count` bytes, and fewer only at the end. Returns how many.
  std::size_t append_to(std::string& bytes, std::size_t count);
  /// Returns false for a pipe.
  bool seek(std::uint64_t offset);

 private:
  explicit Input(std::FILE* file);
  std::size_t read_file(std::string& bytes, std::size_t count);

  struct Close {
    void operator()(std::FILE* file) const;
  };
  std::unique_ptr<std::FILE, Close> file_;
  std::int64_t origin_;
  std::string head_;
  std::size_t head_used_ = 0;
};

/// Text as UTF-8 without a byte-order mark, from UTF-8, UTF-16 or UTF-32. Other 8-bit text passes unchanged.
class TextInput {
 public:
  explicit TextInput(Input input);

  /// Appends some more, and returns false at the end.
  bool append_to(std::string& text);

 private:
  Input input_;
  Decoder decoder_;
  std::string bytes_;
};

}  // namespace splinecert::formats
