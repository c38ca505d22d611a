// The lines of a text, in bounded memory.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include <splinecert/formats/limits.hpp>
#include <splinecert/formats/refuse.hpp>

#include "input.hpp"

namespace splinecert::formats {

/// Lines end with LF, CRLF or CR.
class Lines {
 public:
  Lines(Input input, std::string name) : input_(std::move(input)), name_(std::move(name)) {}

  /// The line lasts until the next call.
  bool next(std::string_view& line) {
    while (start_ == complete_) {
      if (!refill()) return false;
    }
    const std::string_view held = std::string_view(buffer_).substr(start_, complete_ - start_);
    line = held.substr(0, held.find('\n'));
    check_length(line.size());
    start_ += line.size() + 1;
    ++number_;
    return true;
  }

  [[nodiscard]] std::uint64_t number() const { return number_; }
  [[nodiscard]] const std::string& name() const { return name_; }

 private:
  void check_length(std::size_t bytes) const {
    if (bytes <= limits::line_bytes) return;
    refuse("{}: line {} is longer than the limit of {} MiB; write one point on each line", name_, number_ + 1,
           limits::line_bytes >> 20);
  }

  bool refill() {
    buffer_.erase(0, start_);
    start_ = complete_ = 0;
    check_length(buffer_.size());
    const std::size_t before = buffer_.size();
    if (!within(name_, [&] { return input_.append_to(buffer_); })) {
      if (buffer_.empty()) return false;
      buffer_ += '\n';
    }
    if (after_return_ || buffer_.find('\r', before) != std::string::npos) unify_line_ends(before);
    const std::size_t last = std::string_view(buffer_).substr(before).rfind('\n');
    if (last != std::string_view::npos) complete_ = before + last + 1;
    return true;
  }

  void unify_line_ends(std::size_t from) {
    std::size_t kept = from;
    for (const char c : std::string_view(buffer_).substr(from)) {
      if (c != '\n' || !after_return_) buffer_[kept++] = c == '\r' ? '\n' : c;
      after_return_ = c == '\r';
    }
    buffer_.resize(kept);
  }

  TextInput input_;
  std::string name_;
  std::string buffer_;
  std::size_t start_ = 0;
  std::size_t complete_ = 0;  ///< where the last whole line ends
  bool after_return_ = false;
  std::uint64_t number_ = 0;
};

}  // namespace splinecert::formats
