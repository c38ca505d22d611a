#include "text/json_field.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <charconv>
#include <cstdio>
#include <cstring>
#include <limits>
#include <set>

#include "text/printable.hpp"
#include "text/refuse.hpp"
#include "text/unicode.hpp"

namespace splinecert {
namespace {

std::string opening_of(std::string_view text) {
  constexpr std::size_t longest = 40;
  return printable(text.substr(0, longest)) + (text.size() > longest ? "..." : "");
}

/// From the digits themselves, since a double cannot hold every seed.
template <class Whole>
std::optional<Whole> as_whole(const Json& value) {
  const std::string_view digits = value.text();
  Whole whole = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), whole);
  if (!value.is_number() || error != std::errc() || end != digits.data() + digits.size()) return std::nullopt;
  return whole;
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

JsonField JsonField::parse(std::string_view json) {
  const auto tree = std::make_shared<const JsonTree>(parse_json(json));
  return {tree, Json(*tree), ""};
}

std::string JsonField::place_of(std::string_view key) const {
  return (place_.empty() ? "" : place_ + ".") + opening_of(key);
}

JsonField JsonField::operator[](std::string_view key) const {
  if (std::optional<JsonField> field = find(key)) return *std::move(field);
  throw std::invalid_argument(place_of(key) + " is missing");
}

std::optional<JsonField> JsonField::find(std::string_view key) const {
  if (!value_.is_object()) refuse("an object");
  const std::optional<Json> found = value_.find(key);
  if (!found || found->is_null()) return std::nullopt;
  return JsonField(tree_, *found, place_of(key));
}

std::vector<JsonField> JsonField::elements() const {
  if (!value_.is_list()) refuse("a list");
  std::vector<JsonField> result;
  for (const Json element : value_)
    result.push_back(JsonField(tree_, element, fmt::format("{}[{}]", place_, result.size())));
  return result;
}

std::vector<std::pair<std::string, JsonField>> JsonField::members() const {
  if (!value_.is_object()) refuse("an object");
  std::vector<std::pair<std::string, JsonField>> result;
  for (Json key = value_.begin(); key != value_.end(); ++ ++key)
    result.emplace_back(key.text(), JsonField(tree_, key.end(), place_of(key.text())));
  return result;
}

void JsonField::require_keys_among(const std::vector<std::string_view>& keys) const {
  const std::string where = place_.empty() ? "" : " of " + place_;
  std::set<std::string> seen;
  for (const auto& [key, value] : members()) {
    if (std::find(keys.begin(), keys.end(), key) == keys.end()) {
      splinecert::refuse("the key '{}'{} is unknown; the keys are {}", opening_of(key), where,
                         fmt::join(keys, ", "));
    }
    if (!seen.insert(key).second) splinecert::refuse("the key '{}'{} is there twice", key, where);
  }
}

bool JsonField::flag() const {
  if (value_.kind() != JsonKind::boolean) refuse("true or false");
  return value_.text() == "true";
}

std::uint64_t JsonField::count() const {
  if (const auto whole = as_whole<std::uint64_t>(value_)) return *whole;
  refuse("a whole number, 0 or more");
}

int JsonField::integer() const {
  if (const auto whole = as_whole<int>(value_)) return *whole;
  refuse("a whole number that fits in 32 bits");
}

double JsonField::number() const {
  if (value_.is_number()) return value_.number();
  if (value_.text() == "NaN") return std::numeric_limits<double>::quiet_NaN();
  if (value_.text() == "Infinity") return std::numeric_limits<double>::infinity();
  if (value_.text() == "-Infinity") return -std::numeric_limits<double>::infinity();
  refuse("a number");
}

std::string JsonField::text() const {
  if (!value_.is_string()) refuse("a string");
  return std::string(value_.text());
}

void JsonField::refuse(std::string_view expected) const {
  splinecert::refuse("{} is {}; it must be {}", place_.empty() ? "the text" : place_, opening_of(json()),
                     expected);
}

void require_format(const JsonField& format, int latest) {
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
