#include "json.hpp"

#include <fmt/core.h>

#include <limits>
#include <nlohmann/json.hpp>

#include "text.hpp"

namespace splinecert::reports {
namespace {

/// The library would stop at a NUL as at the end of the text, and writes nested values by recursion.
void require_shallow_text(std::string_view json) {
  constexpr int deepest = 32;
  if (json.find('\0') != std::string_view::npos) {
    throw std::invalid_argument("it holds a NUL byte, so it is damaged or is not JSON");
  }
  int depth = 0;
  bool in_string = false;
  for (std::size_t i = 0; i < json.size(); ++i) {
    const char c = json[i];
    if (c == '"') {
      in_string = !in_string;
    } else if (in_string) {
      if (c == '\\') ++i;
    } else if (c == ']' || c == '}') {
      --depth;
    } else if ((c == '[' || c == '{') && ++depth > deepest) {
      throw std::invalid_argument(
          fmt::format("it nests more than {} deep, which no file of splinecert's does", deepest));
    }
  }
}

std::string excerpt(std::string_view text, std::size_t longest) {
  return printable(text.substr(0, longest)) + (text.size() > longest ? "..." : "");
}

}  // namespace

std::string json_string(std::string_view text) {
  return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

Field Field::parse(std::string_view json) {
  require_shallow_text(json);
  try {
    return {std::make_shared<const nlohmann::json>(nlohmann::json::parse(json)), ""};
  } catch (const nlohmann::json::exception& error) {
    const std::string_view what = error.what();  // "[json.exception.KIND] WHERE AND WHY"
    throw std::invalid_argument("it is damaged or is not JSON:" +
                                excerpt(what.substr(what.find(']') + 1), 200));
  }
}

std::string Field::place_of(const std::string& key) const {
  return (place_.empty() ? "" : place_ + ".") + excerpt(key, 40);
}

Field Field::operator[](const std::string& key) const {
  if (std::optional<Field> field = find(key)) return *std::move(field);
  throw std::invalid_argument(place_of(key) + " is missing");
}

std::optional<Field> Field::find(const std::string& key) const {
  if (!value_->is_object()) refuse("an object");
  const auto found = value_->find(key);
  if (found == value_->end() || found->is_null()) return std::nullopt;
  return Field({value_, &*found}, place_of(key));
}

std::vector<Field> Field::elements() const {
  if (!value_->is_array()) refuse("a list");
  std::vector<Field> result;
  for (const nlohmann::json& element : *value_) {
    result.push_back(Field({value_, &element}, fmt::format("{}[{}]", place_, result.size())));
  }
  return result;
}

std::vector<std::pair<std::string, Field>> Field::members() const {
  if (!value_->is_object()) refuse("an object");
  std::vector<std::pair<std::string, Field>> result;
  for (auto member = value_->begin(); member != value_->end(); ++member) {
    result.emplace_back(member.key(), Field({value_, &*member}, place_of(member.key())));
  }
  return result;
}

bool Field::flag() const {
  if (!value_->is_boolean()) refuse("true or false");
  return value_->get<bool>();
}

std::uint64_t Field::count() const {
  if (!value_->is_number_unsigned()) refuse("a whole number, 0 or more");
  return value_->get<std::uint64_t>();
}

int Field::integer() const {
  constexpr double limit = std::numeric_limits<int>::max();
  if (!value_->is_number_integer() || number() > limit || number() < -limit - 1) {
    refuse("a whole number that fits in 32 bits");
  }
  return value_->get<int>();
}

double Field::number() const {
  if (value_->is_number()) return value_->get<double>();
  const std::string word = value_->is_string() ? text() : "";
  if (word == "NaN") return std::numeric_limits<double>::quiet_NaN();
  if (word == "Infinity") return std::numeric_limits<double>::infinity();
  if (word == "-Infinity") return -std::numeric_limits<double>::infinity();
  refuse("a number");
}

std::string Field::text() const {
  if (!value_->is_string()) refuse("a string");
  return value_->get<std::string>();
}

std::string Field::json() const {
  return value_->dump();
}

void Field::refuse(std::string_view expected) const {
  throw std::invalid_argument(fmt::format("{} is {}; it must be {}", place_.empty() ? "the text" : place_,
                                          excerpt(json(), 40), expected));
}

}  // namespace splinecert::reports
