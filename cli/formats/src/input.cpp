#include "input.hpp"

#include <cerrno>
#include <system_error>
#include <utility>

#include <splinecert/formats/printable.hpp>
#include <splinecert/formats/refuse.hpp>

#include "text/ascii.hpp"

namespace splinecert::formats {
namespace {

using namespace std::string_view_literals;

[[noreturn]] void refuse_with_errno(std::string_view action) {
  refuse("cannot {} it: {}", action, std::generic_category().message(errno));
}

/// By the byte-order mark or, without one, by the zero bytes around the first ASCII character.
const char* wide_encoding(std::string_view head) {
  if (head.starts_with("\xff\xfe\0\0"sv)) return "UTF-32LE";
  if (head.starts_with("\0\0\xfe\xff"sv)) return "UTF-32BE";
  if (head.starts_with("\xff\xfe")) return "UTF-16LE";
  if (head.starts_with("\xfe\xff")) return "UTF-16BE";
  if (head.size() < 4 || (head[0] == 0) == (head[1] == 0) || (head[2] == 0) == (head[3] == 0)) return nullptr;
  return head[0] == 0 ? "UTF-16BE" : "UTF-16LE";
}

void refuse_archives(std::string_view head) {
  if (head.starts_with("PK\x03\x04")) {
    refuse("this is a zip archive, such as .xlsx or .npz; unpack it, or save the data as text or .npy");
  }
  if (head.starts_with("\x1f\x8b")) refuse("this is compressed with gzip; unpack it first");
  if (head.starts_with("\x93NUMPY")) refuse("this is a NumPy array, which can be a table but not a spline");
}

}  // namespace

std::string display_name(const std::string& path) {
  return path == "-" ? "standard input" : printable(path);
}

void Input::Close::operator()(std::FILE* file) const {
  if (file != stdin) std::fclose(file);
}

Input::Input(std::FILE* file) : file_(file), origin_(ftello(file)) {
  constexpr std::size_t head_size = 16;
  read_file(head_, head_size);
}

Input Input::open(const std::string& path) {
  std::FILE* file = path == "-" ? stdin : std::fopen(path.c_str(), "rbe");
  if (file == nullptr) refuse_with_errno("open");
  return Input(file);
}

Input Input::over(std::string_view bytes) {
  std::FILE* file = fmemopen(const_cast<char*>(bytes.empty() ? "" : bytes.data()), bytes.size(), "rb");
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

TextInput::TextInput(Input input) : input_(std::move(input)), encoding_(wide_encoding(input_.head())) {
  refuse_archives(input_.head());
  if (encoding_ == nullptr) return;
  iconv_t decoder = iconv_open("UTF-8", encoding_);
  if (reinterpret_cast<std::intptr_t>(decoder) == -1) {
    refuse("this system cannot decode {}; save the file as UTF-8", encoding_);
  }
  decoder_.reset(decoder);
}

void TextInput::decode_into(std::string& text, bool last) {
  char* from = undecoded_.data();
  std::size_t left = undecoded_.size();
  std::size_t room = 2 * left;
  text.resize(text.size() + room);
  char* to = text.data() + text.size() - room;
  const bool stopped = iconv(decoder_.get(), &from, &left, &to, &room) == static_cast<std::size_t>(-1);
  if (stopped && (last || errno != EINVAL)) {  // EINVAL: the rest of a character is still to come
    refuse("this starts as {} text, but is damaged or cut short; save it again", encoding_);
  }
  text.resize(text.size() - room);
  undecoded_.erase(0, undecoded_.size() - left);
}

bool TextInput::append_to(std::string& text) {
  constexpr std::size_t chunk = 1 << 15;
  const std::size_t before = text.size();
  const bool more = input_.append_to(decoder_ ? undecoded_ : text, chunk) > 0;
  if (decoder_) decode_into(text, !more);
  constexpr std::string_view mark = "\xef\xbb\xbf";
  while (at_start_ && std::string_view(text).substr(before).starts_with(mark))
    text.erase(before, mark.size());
  at_start_ = false;
  if (contains(std::string_view(text).substr(before), '\0')) refuse("this is not text: it has a zero byte");
  return more;
}

}  // namespace splinecert::formats
