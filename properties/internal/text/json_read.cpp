// The typed readers of a JSON value.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <charconv>
#include <cmath>
#include <cstdio>
#include <cstring>
#include <limits>
#include <set>

#include "text/ascii.hpp"
#include "text/json_tree.hpp"
#include "text/printable.hpp"
#include "text/refuse.hpp"
#include "text/unicode.hpp"

namespace splinecert {
namespace {

std::string opening_of(std::string_view text) {
  constexpr std::size_t longest = 40;
  return printable(text.substr(0, longest)) + (text.size() > longest ? "..." : "");
}

std::string bytes_of(const std::filesystem::path& path) {
  constexpr std::size_t most_mebibytes = 256;
  const auto close = [](std::FILE* file) { std::fclose(file); };
  const std::unique_ptr<std::FILE, decltype(close)> opened(
      path == "-" ? nullptr : std::fopen(path.c_str(), "rb"), close);
  std::FILE* const file = path == "-" ? stdin : opened.get();
  std::string bytes;
  std::array<char, 1 << 16> buffer{};
  while (file != nullptr && std::feof(file) == 0 && std::ferror(file) == 0) {
    bytes.append(buffer.data(), std::fread(buffer.data(), 1, buffer.size(), file));
    if (bytes.size() > most_mebibytes << 20) refuse("it is longer than the limit of {} MiB", most_mebibytes);
  }
  if (file == nullptr || std::ferror(file) != 0) throw std::invalid_argument(std::strerror(errno));
  if (bytes.empty()) refuse("it is empty");
  return bytes;
}

}  // namespace

std::string Json::place() const {
  std::string path;
  for (Json outer(*tree_); outer != *this;) {
    Json child = outer.begin();
    Json before = child;
    std::size_t position = 0;
    for (; child.end().index_ <= index_; ++position) before = std::exchange(child, child.end());
    path += outer.is_list() ? fmt::format("[{}]", position)
                            : (path.empty() ? "" : ".") + opening_of(before.text());
    outer = child;
  }
  return path;
}

std::optional<Json> Json::find(std::string_view key) const {
  if (!is_object()) refuse("an object");
  std::optional<Json> value;
  for (Json name = begin(); name != end(); ++ ++name) {
    if (name.text() == key) value = name.end();
  }
  return value && !value->is_null() ? value : std::nullopt;
}

Json Json::operator[](std::string_view key) const {
  if (const std::optional<Json> value = find(key)) return *value;
  splinecert::refuse("{}{}{} is missing", place(), index_ == 0 ? "" : ".", key);
}

std::vector<std::pair<std::string, Json>> Json::members() const {
  if (!is_object()) refuse("an object");
  std::vector<std::pair<std::string, Json>> result;
  for (Json key = begin(); key != end(); ++ ++key) result.emplace_back(key.text(), key.end());
  return result;
}

void Json::require_keys_among(const std::vector<std::string_view>& keys) const {
  const auto where = [&] { return index_ == 0 ? "" : " of " + place(); };
  std::set<std::string> seen;
  for (const auto& [key, value] : members()) {
    if (std::find(keys.begin(), keys.end(), key) == keys.end()) {
      splinecert::refuse("the key '{}'{} is unknown; the keys are {}", opening_of(key), where(),
                         fmt::join(keys, ", "));
    }
    if (!seen.insert(key).second) splinecert::refuse("the key '{}'{} is there twice", key, where());
  }
}

Json Json::list() const {
  if (!is_list()) refuse("a list");
  return *this;
}

bool Json::flag() const {
  if (kind() != JsonKind::boolean) refuse("true or false");
  return text() == "true";
}

// From the digits themselves, since a double cannot hold every seed.
std::uint64_t Json::count() const {
  const std::string_view digits = text();
  std::uint64_t value = 0;
  const auto [last, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
  if (!is_number() || error != std::errc() || last != digits.data() + digits.size())
    refuse("a whole number, 0 or more");
  return value;
}

int Json::integer() const {
  const double x = is_number() ? number() : 0.5;
  if (x != std::floor(x) || std::abs(x) > std::numeric_limits<int>::max())
    refuse("a whole number that fits in 32 bits");
  return static_cast<int>(x);
}

int Json::whole() const {
  const double x = is_number() ? number() : -1;
  if (x < 0 || x != std::floor(x)) refuse("a whole number, 0 or more");
  return static_cast<int>(std::min<double>(x, std::numeric_limits<int>::max()));
}

double Json::number() const {
  double value = std::numeric_limits<double>::quiet_NaN();
  if (is_number()) std::memcpy(&value, tree_->texts.data() + node().place + node().size, sizeof value);
  if (is_number() || is_null()) return value;
  if (const std::optional<double> special = non_finite(text())) return *special;
  refuse("a number");
}

std::string Json::string() const {
  if (!is_string()) refuse("a string");
  return std::string(text());
}

void Json::refuse(std::string_view expected) const {
  splinecert::refuse("{} is {}; it must be {}", index_ == 0 ? "the text" : place(), opening_of(dump()),
                     expected);
}

std::optional<double> non_finite(std::string_view text) {
  const double sign = consume(text, "-") ? -1 : 1;
  if (sign > 0) consume(text, "+");
  std::string word(text.substr(0, 9));
  std::ranges::transform(word, word.begin(), to_lower);
  if (word == "nan") return std::numeric_limits<double>::quiet_NaN();
  if (word == "inf" || word == "infinity") return sign * std::numeric_limits<double>::infinity();
  return std::nullopt;
}

void require_format(const Json& format, int latest) {
  if (format.count() == 0) format.refuse("1 or more");
  if (format.count() > static_cast<std::uint64_t>(latest)) {
    refuse("it has format {}, but this splinecert reads only up to format {}; use a newer splinecert",
           format.count(), latest);
  }
}

void read_json_file(const std::filesystem::path& path, std::string_view what,
                    const std::function<void(std::string_view)>& reader) {
  try {
    reader(to_utf8(bytes_of(path)));
  } catch (const std::invalid_argument& error) {
    refuse("cannot read the {} {}: {}", what, printable(path.string()), printable(error.what()));
  }
}

}  // namespace splinecert
