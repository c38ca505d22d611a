#include "subjects/fields.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <limits>

#include "text/refuse.hpp"

namespace splinecert::fields {
namespace {

/// NaN or an infinity, in any usual spelling.
std::optional<double> non_finite(std::string_view text) {
  const double sign = text.starts_with('-') ? -1 : 1;
  std::string word(text.substr(text.starts_with('-') || text.starts_with('+') ? 1 : 0));
  for (char& letter : word) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  if (word == "nan") return std::numeric_limits<double>::quiet_NaN();
  if (word == "inf" || word == "infinity") return sign * std::numeric_limits<double>::infinity();
  return std::nullopt;
}

std::string with_non_finite_quoted(std::string_view line) {
  std::string strict;
  strict.reserve(line.size());
  for (std::size_t i = 0; i < line.size();) {
    std::size_t end = i + 1;
    if (line[i] == '"') {
      while (end < line.size() && line[end] != '"') end += line[end] == '\\' ? 2 : 1;
      ++end;
    } else if (line[i] == '-' || std::isalpha(static_cast<unsigned char>(line[i])) != 0) {
      while (end < line.size() && std::isalpha(static_cast<unsigned char>(line[end])) != 0) ++end;
    }
    const std::string_view token = line.substr(i, end - i);
    if (token.size() >= 3 && non_finite(token)) {
      strict += fmt::format("\"{}\"", token);
    } else {
      strict += token;
    }
    i = end;
  }
  return strict;
}

}  // namespace

std::optional<JsonTree> parse_object(std::string_view line) {
  try {
    JsonTree tree = parse_json(with_non_finite_quoted(line));
    if (Json(tree).is_object()) return tree;
  } catch (const std::invalid_argument&) {  // NOLINT(bugprone-empty-catch): the caller shows the line itself
  }
  return std::nullopt;
}

void reject(std::string_view name, std::string_view should_be) {
  refuse("'{}' must be {}", name, should_be);
}

Json required(Json object, std::string_view name) {
  const std::optional<Json> value = object.find(name);
  if (!value) refuse("'{}' is missing", name);
  return *value;
}

std::optional<Json> given(Json object, std::string_view name) {
  const std::optional<Json> value = object.find(name);
  return value && !value->is_null() ? value : std::nullopt;
}

std::vector<std::string> unknown_keys(Json object, std::span<const std::string_view> known) {
  std::vector<std::string> keys;
  for (Json key = object.begin(); key != object.end(); ++ ++key) {
    if (std::ranges::find(known, key.text()) == known.end()) keys.emplace_back(key.text());
  }
  return keys;
}

Json list(Json value, std::string_view name) {
  if (!value.is_list()) reject(name, "a list");
  return value;
}

std::string_view text(Json value, std::string_view name) {
  if (!value.is_string()) reject(name, "a string");
  return value.text();
}

bool flag(Json value, std::string_view name) {
  if (value.kind() != JsonKind::boolean) reject(name, "true or false");
  return value.text() == "true";
}

double number(Json value, std::string_view name) {
  if (value.is_number()) return value.number();
  if (value.is_null()) return std::numeric_limits<double>::quiet_NaN();
  const std::optional<double> special = value.is_string() ? non_finite(value.text()) : std::nullopt;
  if (!special) reject(name, "made of numbers");
  return *special;
}

int whole(Json value, std::string_view name) {
  const double x = value.is_number() ? value.number() : -1;
  if (x < 0 || x != std::floor(x)) reject(name, "a whole number, not negative");
  return static_cast<int>(std::min<double>(x, std::numeric_limits<int>::max()));
}

std::vector<double> numbers(Json value, std::string_view name) {
  std::vector<double> result;
  for (const Json entry : list(value, name)) result.push_back(number(entry, name));
  return result;
}

std::vector<int> wholes(Json value, std::string_view name) {
  std::vector<int> result;
  for (const Json entry : list(value, name)) result.push_back(whole(entry, name));
  return result;
}

std::vector<double> rows(Json value, std::string_view name, std::size_t width) {
  std::vector<double> flat;
  for (const Json row : list(value, name)) {
    if (!row.is_list() || row.size() != width)
      reject(name, fmt::format("a list of rows, each a list of {} number(s)", width));
    for (const Json entry : row) flat.push_back(number(entry, name));
  }
  return flat;
}

Side side(Json value) {
  if (!value.is_string() || (value.text() != "right" && value.text() != "left"))
    reject("side", R"("right" or "left")");
  return value.text() == "left" ? Side::left : Side::right;
}

SplineData spline(Json value) {
  SplineData result{wholes(required(value, "degree"), "degree"),
                    {},
                    1,
                    numbers(required(value, "coefficients"), "coefficients")};
  for (const Json knots : list(required(value, "knots"), "knots"))
    result.knots.push_back(numbers(knots, "each axis's knots"));
  if (const auto components = value.find("components")) result.components = whole(*components, "components");
  if (const auto weights = given(value, "weights")) result.weights = numbers(*weights, "weights");
  return result;
}

}  // namespace splinecert::fields
