#include "subjects/messages.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "requests/json_text.hpp"
#include "requests/requests.hpp"
#include "subjects/fields.hpp"
#include "text/refuse.hpp"

namespace splinecert {
namespace {

constexpr std::size_t longest_name = 200;

/// Reads the hello's fields, and remembers their names.
class HelloReader {
 public:
  explicit HelloReader(Json hello) : hello_(hello) {}

  std::optional<Json> take(std::string_view name) {
    known_.push_back(name);
    return fields::given(hello_, name);
  }
  [[nodiscard]] std::vector<std::string> rest() const { return fields::unknown_keys(hello_, known_); }

 private:
  Json hello_;
  std::vector<std::string_view> known_{"name", "error"};
};

void read_limits(HelloReader& hello, Capabilities& subject) {
  using C = Capabilities;
  for (const auto& [name, member] : {std::pair{"min_degree", &C::min_degree},
                                     {"max_degree", &C::max_degree},
                                     {"min_variables", &C::min_variables},
                                     {"max_variables", &C::max_variables},
                                     {"min_components", &C::min_components},
                                     {"max_components", &C::max_components},
                                     {"max_derivative", &C::max_derivative},
                                     {"protocol", &C::protocol}}) {
    if (const auto value = hello.take(name)) subject.*member = fields::whole(*value, name);
  }
  for (const auto& [name, member] : {std::pair{"above_degree", &C::above_degree},
                                     {"unclamped", &C::unclamped},
                                     {"jumps", &C::jumps},
                                     {"degenerate", &C::degenerate},
                                     {"rational", &C::rational},
                                     {"batch_independent", &C::batch_independent}}) {
    if (const auto value = hello.take(name)) subject.*member = fields::flag(*value, name);
  }
  if (const auto value = hello.take("side")) subject.side = fields::side(*value);
  if (const auto value = hello.take("precision"))
    subject.precision = parse_precision(fields::text(*value, "precision"));
}

void read_scope(HelloReader& hello, Capabilities& subject) {
  if (const auto value = hello.take("knots")) subject.knots = parse_knots(fields::text(*value, "knots"));
  if (const auto value = hello.take("outside"))
    subject.outside = parse_outside(fields::text(*value, "outside"));
  if (const auto value = hello.take("domain")) {
    const std::vector<double> ends = fields::numbers(*value, "domain");
    if (ends.size() != 2) fields::reject("domain", "a list of its two ends");
    subject.domain = {ends[0], ends[1]};
  }
  const auto excludes = hello.take("excludes");
  if (!excludes) return;
  for (const Json condition : fields::list(*excludes, "excludes")) {
    if (!condition.is_list())
      fields::reject("excludes", R"(a list of lists of terms, such as [["weights", "degree>5"]])");
    subject.excludes.emplace_back();
    for (const Json term : condition)
      subject.excludes.back().emplace_back(fields::text(term, "each term of excludes"));
  }
}

/// A saved request may have been written by hand, and a misspelt key would change it in silence.
void require_known_keys(Json object, const std::vector<std::string_view>& known) {
  for (const std::string& key : fields::unknown_keys(object, known))
    refuse("the key {} is unknown; the keys are {}", excerpt(key), fmt::join(known, ", "));
}

bool takes_one_knot(Operation operation) {
  return operation == Operation::insert_knot || operation == Operation::remove_knot ||
         operation == Operation::split;
}

}  // namespace

std::string excerpt(std::string_view line) {
  constexpr std::size_t longest = 200;
  return fmt::format("'{}{}'", line.substr(0, longest), line.size() > longest ? "..." : "");
}

Hello parse_hello(std::string_view line) {
  const std::optional<JsonTree> tree = fields::parse_object(line);
  if (!tree) refuse("it wrote {}, which is not a JSON object", excerpt(line));
  if (fields::given(Json(*tree), "error")) refuse("it answered {}", excerpt(line));
  Hello result;
  Capabilities& subject = result.capabilities;
  subject.name = fields::text(fields::required(Json(*tree), "name"), "name").substr(0, longest_name);
  HelloReader hello{Json(*tree)};
  if (const auto version = hello.take("version"))
    subject.version =
        (version->is_number() ? version->text() : fields::text(*version, "version")).substr(0, longest_name);
  if (const auto operations = hello.take("operations")) {
    subject.operations.clear();
    for (const Json name : fields::list(*operations, "operations")) {
      if (const auto operation = find_operation(fields::text(name, "each operation"))) {
        subject.operations.push_back(*operation);
      } else {
        subject.unknown.push_back(fmt::format("the operation {}", excerpt(name.text())));
      }
    }
  }
  read_limits(hello, subject);
  read_scope(hello, subject);
  if (const auto value = hello.take("reproduce")) result.reproduces = fields::flag(*value, "reproduce");
  for (const std::string& key : hello.rest())
    subject.unknown.push_back(fmt::format("the field {}", excerpt(key)));
  for (const Condition& condition : subject.excludes) within("excludes", [&] { check_condition(condition); });
  return result;
}

bool is_meant_as_result(std::string_view line) {
  const std::optional<JsonTree> tree = fields::parse_object(line);
  return tree && std::ranges::any_of(std::array{"values", "spline", "splines"}, [&](const char* key) {
           return fields::given(Json(*tree), key).has_value();
         });
}

Reply parse_reply(std::string_view line, const Request& request) {
  const std::optional<JsonTree> tree = fields::parse_object(line);
  if (!tree)
    return {.mishap = Mishap::noise, .message = "it wrote " + excerpt(line) + ", which is not a JSON object"};
  const Json reply(*tree);
  const auto words = [&](Json why, std::size_t longest) {
    return why.is_string() ? std::string(why.text().substr(0, longest)) : excerpt(line);
  };
  if (const auto why = fields::given(reply, "error"))
    return {.mishap = Mishap::refusal, .message = words(*why, 1000)};
  if (const auto why = fields::given(reply, "unsupported"); why && why->text() != "false")
    return {.unsupported = words(*why, longest_name)};
  try {
    if (gives_values(request.operation))
      return {.values = fields::rows(fields::required(reply, "values"), "values", reply_width(request))};
    if (request.operation != Operation::split)
      return {.spline = fields::spline(fields::required(reply, "spline"))};
    Reply parts;
    for (const Json part : fields::list(fields::required(reply, "splines"), "splines"))
      parts.splines.push_back(fields::spline(part));
    return parts;
  } catch (const std::invalid_argument& error) {
    return {.mishap = Mishap::wrong_shape, .message = fmt::format("{} in {}", error.what(), excerpt(line))};
  }
}

Snippet parse_snippet(std::string_view line) {
  const std::optional<JsonTree> tree = fields::parse_object(line);
  const auto text = [&](std::string_view name) {
    const std::optional<Json> value = tree ? Json(*tree).find(name) : std::nullopt;
    return std::string(value && value->is_string() ? value->text() : "");
  };
  return {text("code"), text("language").substr(0, 32)};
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
    append_rows(json, request.points, request.spline.variables(),
                request.integer_points ? WholeNumbers::bare : style);
    // A file may be written with bare whole numbers for any points, so a saved request says which it means.
    return json + (request.integer_points ? R"(,"integer_points":true})" : "}");
  }
  json += fmt::format(R"(,"axis":{})", request.axis);
  if (takes_one_knot(request.operation) && !request.knots.empty()) {
    json += R"(,"knot":)";
    append_number(json, request.knots.front(), style);
    if (request.operation != Operation::split) json += fmt::format(R"(,"times":{})", request.knots.size());
  } else if (request.operation == Operation::refine) {
    json += R"(,"knots":)";
    append_list(json, request.knots, style);
  }
  return json + '}';
}

Request parse_request(std::string_view json) {
  const std::optional<JsonTree> tree = fields::parse_object(json);
  if (!tree) refuse("the request is not a JSON object");
  const Json object(*tree);
  const auto field = [&](std::string_view name) { return fields::required(object, name); };
  const std::optional<Operation> operation = find_operation(fields::text(field("op"), "op"));
  if (!operation) fields::reject("op", "an operation of the protocol");
  Request request{.operation = *operation, .spline = fields::spline(field("spline"))};
  require_known_keys(object, {"op", "spline", "derivative", "points", "integer_points", "side", "axis",
                              "knot", "times", "knots"});
  require_known_keys(field("spline"), {"degree", "knots", "components", "coefficients", "weights"});
  if (gives_values(*operation)) {
    request.points = fields::rows(field("points"), "points", request.spline.variables());
    if (*operation != Operation::integrate)
      request.derivative = fields::wholes(field("derivative"), "derivative");
    if (*operation == Operation::evaluate_limit) request.side = fields::side(field("side"));
    if (const auto value = object.find("integer_points"))
      request.integer_points = fields::flag(*value, "integer_points");
  } else {
    request.axis = fields::whole(field("axis"), "axis");
    if (*operation == Operation::refine) request.knots = fields::numbers(field("knots"), "knots");
    if (takes_one_knot(*operation)) {
      const int times = *operation == Operation::split ? 1 : fields::whole(field("times"), "times");
      if (times > 4096) fields::reject("times", "at most 4096");
      request.knots.assign(times, fields::number(field("knot"), "knot"));
    }
  }
  validate(request);
  return request;
}

}  // namespace splinecert
