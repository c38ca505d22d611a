#include "subjects/messages.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <limits>
#include <nlohmann/json.hpp>
#include <stdexcept>

#include "requests/json_text.hpp"
#include "requests/requests.hpp"

namespace splinecert {
namespace {

using Json = nlohmann::json;

/// NaN or an infinity, in any usual spelling.
std::optional<double> non_finite(std::string_view text) {
  const double sign = text.starts_with('-') ? -1 : 1;
  std::string word(text.substr(text.starts_with('-') || text.starts_with('+') ? 1 : 0));
  for (char& letter : word) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  if (word == "nan") return std::numeric_limits<double>::quiet_NaN();
  if (word == "inf" || word == "infinity") return sign * std::numeric_limits<double>::infinity();
  return std::nullopt;
}

/// JSON, and the bare NaN and Infinity that Python writes. Discarded if it is neither.
Json parse_json(std::string_view line) {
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
  if (strict.find('\0') != std::string::npos) return Json::value_t::discarded;  // the parser would stop there
  return Json::parse(strict, nullptr, false);
}

[[noreturn]] void reject(std::string_view name, std::string_view should_be) {
  throw std::invalid_argument(fmt::format("'{}' must be {}", name, should_be));
}

const Json& field(const Json& object, const char* name) {
  if (!object.is_object() || !object.contains(name))
    throw std::invalid_argument(fmt::format("'{}' is missing", name));
  return object[name];
}

/// A saved request may have been written by hand, and a misspelt key would change it in silence.
void require_known_keys(const Json& object, std::initializer_list<std::string_view> known) {
  for (const auto& member : object.items()) {
    if (std::find(known.begin(), known.end(), member.key()) != known.end()) continue;
    throw std::invalid_argument(
        fmt::format("the key {} is unknown; the keys are {}", excerpt(member.key()), fmt::join(known, ", ")));
  }
}

double number(const Json& value, std::string_view name) {
  if (value.is_number()) return value.get<double>();
  if (value.is_null()) return std::numeric_limits<double>::quiet_NaN();
  const std::optional<double> special =
      value.is_string() ? non_finite(value.get_ref<const std::string&>()) : std::nullopt;
  if (!special) reject(name, "made of numbers");
  return *special;
}

int whole(const Json& value, std::string_view name) {
  const double x = value.is_number() ? value.get<double>() : -1;
  if (x < 0 || x != std::floor(x)) reject(name, "a whole number, not negative");
  return static_cast<int>(std::min<double>(x, Capabilities::unlimited));
}

const Json::array_t& list(const Json& value, std::string_view name) {
  if (!value.is_array()) reject(name, "a list");
  return value.get_ref<const Json::array_t&>();
}

std::vector<double> numbers(const Json& value, std::string_view name) {
  std::vector<double> result;
  for (const Json& entry : list(value, name)) result.push_back(number(entry, name));
  return result;
}

std::vector<int> wholes(const Json& value, std::string_view name) {
  std::vector<int> result;
  for (const Json& entry : list(value, name)) result.push_back(whole(entry, name));
  return result;
}

std::vector<double> rows(const Json& value, std::string_view name, std::size_t width) {
  std::vector<double> flat;
  for (const Json& row : list(value, name)) {
    if (!row.is_array() || row.size() != width)
      reject(name, fmt::format("a list of rows, each a list of {} number(s)", width));
    for (const Json& entry : row) flat.push_back(number(entry, name));
  }
  return flat;
}

const std::string& text(const Json& value, std::string_view name) {
  if (!value.is_string()) reject(name, "a string");
  return value.get_ref<const std::string&>();
}

Side side(const Json& value) {
  if (value != "right" && value != "left") reject("side", R"("right" or "left")");
  return value == "left" ? Side::left : Side::right;
}

SplineData spline(const Json& value) {
  SplineData result{
      wholes(field(value, "degree"), "degree"), {}, 1, numbers(field(value, "coefficients"), "coefficients")};
  for (const Json& knots : list(field(value, "knots"), "knots"))
    result.knots.push_back(numbers(knots, "each axis's knots"));
  if (value.contains("components")) result.components = whole(value["components"], "components");
  if (value.contains("weights") && !value["weights"].is_null())
    result.weights = numbers(value["weights"], "weights");
  return result;
}

void read_limits(const Json& hello, Capabilities& subject) {
  const auto given = [&](const char* name) { return hello.contains(name) && !hello[name].is_null(); };
  using C = Capabilities;
  for (const auto& [name, member] : {std::pair{"min_degree", &C::min_degree},
                                     {"max_degree", &C::max_degree},
                                     {"min_variables", &C::min_variables},
                                     {"max_variables", &C::max_variables},
                                     {"min_components", &C::min_components},
                                     {"max_components", &C::max_components},
                                     {"max_derivative", &C::max_derivative}}) {
    if (given(name)) subject.*member = whole(hello[name], name);
  }
  for (const auto& [name, member] : {std::pair{"above_degree", &C::above_degree},
                                     {"unclamped", &C::unclamped},
                                     {"jumps", &C::jumps},
                                     {"degenerate", &C::degenerate},
                                     {"rational", &C::rational},
                                     {"batch_independent", &C::batch_independent}}) {
    if (given(name) && !hello[name].is_boolean()) reject(name, "true or false");
    if (given(name)) subject.*member = hello[name].get<bool>();
  }
  if (given("side")) subject.side = side(hello["side"]);
  if (given("precision")) subject.precision = parse_precision(text(hello["precision"], "precision"));
}

}  // namespace

std::string excerpt(std::string_view line) {
  constexpr std::size_t longest = 200;
  return fmt::format("'{}{}'", line.substr(0, longest), line.size() > longest ? "..." : "");
}

Capabilities parse_hello(std::string_view line) {
  const Json hello = parse_json(line);
  if (!hello.is_object())
    throw std::invalid_argument("it wrote " + excerpt(line) + ", which is not a JSON object");
  if (hello.contains("error") && !hello["error"].is_null())
    throw std::invalid_argument("it answered " + excerpt(line));
  constexpr std::size_t longest_name = 200;
  Capabilities subject;
  subject.name = text(field(hello, "name"), "name").substr(0, longest_name);
  if (hello.contains("version") && !hello["version"].is_null()) {
    subject.version = hello["version"].is_number()
                          ? hello["version"].dump()
                          : text(hello["version"], "version").substr(0, longest_name);
  }
  if (hello.contains("operations")) {
    subject.operations.clear();
    for (const Json& name : list(hello["operations"], "operations")) {
      if (const auto operation = find_operation(text(name, "each operation")))
        subject.operations.push_back(*operation);
    }
  }
  read_limits(hello, subject);
  return subject;
}

Reply parse_reply(std::string_view line, const Request& request) {
  const Json reply = parse_json(line);
  if (!reply.is_object())
    return {.mishap = Mishap::noise, .message = "it wrote " + excerpt(line) + ", which is not a JSON object"};
  if (reply.contains("error") && !reply["error"].is_null()) {
    constexpr std::size_t longest = 1000;
    return {.mishap = Mishap::refusal,
            .message = reply["error"].is_string() ? text(reply["error"], "error").substr(0, longest)
                                                  : excerpt(line)};
  }
  try {
    if (!gives_values(request.operation)) return {.spline = spline(field(reply, "spline"))};
    return {.values = rows(field(reply, "values"), "values", reply_width(request))};
  } catch (const std::invalid_argument& error) {
    return {.mishap = Mishap::wrong_shape, .message = fmt::format("{} in {}", error.what(), excerpt(line))};
  }
}

std::string to_json(const Request& request) {
  constexpr WholeNumbers style = WholeNumbers::with_point;
  std::string json = fmt::format(R"({{"op":"{}","spline":)", to_string(request.operation));
  append_spline(json, request.spline, style);
  if (gives_values(request.operation)) {
    if (request.operation != Operation::integrate)
      json += fmt::format(R"(,"derivative":[{}])", fmt::join(request.derivative, ","));
    if (request.operation == Operation::evaluate_limit)
      json += request.side == Side::left ? R"(,"side":"left")" : R"(,"side":"right")";
    json += R"(,"points":)";
    append_rows(json, request.points, request.spline.variables(), style);
    return json + '}';
  }
  json += fmt::format(R"(,"axis":{})", request.axis);
  if (request.operation == Operation::insert_knot && !request.knots.empty()) {
    json += R"(,"knot":)";
    append_number(json, request.knots.front(), style);
    json += fmt::format(R"(,"times":{})", request.knots.size());
  } else if (request.operation == Operation::refine) {
    json += R"(,"knots":)";
    append_list(json, request.knots, style);
  }
  return json + '}';
}

Request parse_request(std::string_view json) {
  const Json object = parse_json(json);
  if (!object.is_object()) throw std::invalid_argument("the request is not a JSON object");
  const std::optional<Operation> operation = find_operation(text(field(object, "op"), "op"));
  if (!operation) reject("op", "an operation of the protocol");
  Request request{.operation = *operation, .spline = spline(field(object, "spline"))};
  require_known_keys(object,
                     {"op", "spline", "derivative", "points", "side", "axis", "knot", "times", "knots"});
  require_known_keys(object["spline"], {"degree", "knots", "components", "coefficients", "weights"});
  if (gives_values(*operation)) {
    request.points = rows(field(object, "points"), "points", request.spline.variables());
    if (*operation != Operation::integrate)
      request.derivative = wholes(field(object, "derivative"), "derivative");
    if (*operation == Operation::evaluate_limit) request.side = side(field(object, "side"));
  } else {
    request.axis = whole(field(object, "axis"), "axis");
    if (*operation == Operation::refine) request.knots = numbers(field(object, "knots"), "knots");
    if (*operation == Operation::insert_knot) {
      const int times = whole(field(object, "times"), "times");
      if (times > 4096) reject("times", "at most 4096");
      request.knots.assign(times, number(field(object, "knot"), "knot"));
    }
  }
  validate(request);
  return request;
}

}  // namespace splinecert
