#include "input.hpp"

#include <cerrno>
#include <system_error>
#include <utility>

#include <splinecert/formats/printable.hpp>
#include <splinecert/formats/refuse.hpp>

#include "foreign.hpp"

namespace splinecert::formats {
namespace {

[[noreturn]] void refuse_with_errno(std::string_view action) {
  refuse("cannot {} it: {}", action, std::generic_category().message(errno));
}

}  // namespace

std::string display_name(const std::string& path) {
  return path == "-" ? "standard input" : printable(path);
}

void Input::Close::operator()(std::FILE* file) const {
  if (file != stdin) std::fclose(file);
}

Input::Input(std::FILE* file) : file_(file), origin_(ftello(file)) {
  constexpr std::size_t head_size = 64;
  read_file(head_, head_size);
}

Input Input::open(const std::string& path) {
  std::FILE* file = path == "-" ? stdin : std::fopen(path.c_str(), "rbe");
  if (file == nullptr) refuse_with_errno("open");
  return Input(file);
}

Input Input::over(std::string_view bytes) {
  // POSIX lets fmemopen refuse a size of 0.
  std::FILE* file = bytes.empty() ? std::fopen("/dev/null", "rb")
                                  : fmemopen(const_cast<char*>(bytes.data()), bytes.size(), "rb");
  if (file == nullptr) refuse_with_errno("open");
  return Input(file);
}

std::size_t Input::read_file(std::string& bytes, std::size_t count) {
  const std::size_t before = bytes.size();
  bytes.resize(before + count);
  const std::size_t got = std::fread(bytes.data() + before, 1, count, file_.get());
  if (std::ferror(file_.get()) != 0) refuse_with_errno("read");
  bytes.resize(before + got);
  return got;
}

std::size_t Input::append_to(std::string& bytes, std::size_t count) {
  const std::string_view held = head().substr(head_used_, count);
  bytes += held;
  head_used_ += held.size();
  return held.size() + read_file(bytes, count - held.size());
}

bool Input::seek(std::uint64_t offset) {
  head_used_ = head_.size();
  return origin_ >= 0 && fseeko(file_.get(), origin_ + static_cast<off_t>(offset), SEEK_SET) == 0;
}

TextInput::TextInput(Input input) : input_(std::move(input)), decoder_(input_.head()) {
  refuse_foreign_bytes(input_.head());
}

bool TextInput::append_to(std::string& text) {
  constexpr std::size_t chunk = 1 << 15;
  bytes_.clear();
  const bool more = input_.append_to(bytes_, chunk) > 0;
  decoder_.append(text, bytes_, !more);
  return more;
}

}  // namespace splinecert::formats
