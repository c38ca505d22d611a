// Requests and replies as JSON.
#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cmath>

#include "certifier/protocol.hpp"
#include "certifier/requests.hpp"
#include "text/refuse.hpp"

namespace splinecert {
namespace {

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

/// A JSON number, or a string that holds one.
double read_number(const Json& entry) {
  if (!entry.is_string()) return entry.number();
  const std::optional<double> nearest = entry.read_with(nearest_double, entry.text());
  return nearest ? *nearest : entry.number();
}

std::vector<double> read_rows(const Json& rows, std::size_t width, const auto& read) {
  std::vector<double> flat;
  for (const Json row : rows.list()) {
    if (!row.is_list() || row.size() != width)
      row.refuse(fmt::format("a row, which is a list of {} number(s)", width));
    for (const Json entry : row) flat.push_back(read(entry));
  }
  return flat;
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

std::string excerpt(std::string_view line) {
  constexpr std::size_t longest = 200;
  return fmt::format("'{}{}'", line.substr(0, longest), line.size() > longest ? "..." : "");
}

const char* side_name(Side side) {
  return side == Side::left ? "left" : "right";
}

Side read_side(const Json& name) {
  if (name.text() != "right" && name.text() != "left") name.refuse("right or left");
  return name.text() == "left" ? Side::left : Side::right;
}

bool is_meant_as_result(std::string_view line) {
  const std::optional<JsonTree> tree = parse_object(line);
  return tree && (Json(*tree).find("values") || Json(*tree).find("spline") || Json(*tree).find("splines"));
}

Reply parse_reply(std::string_view line, const Request& request) {
  const std::optional<JsonTree> tree = parse_object(line);
  if (!tree)
    return {.mishap = Mishap::noise, .message = "it wrote " + excerpt(line) + ", which is not a JSON object"};
  const Json reply(*tree);
  const auto words = [&](Json why, std::size_t longest) {
    return why.is_string() ? std::string(why.text().substr(0, longest)) : excerpt(line);
  };
  if (const auto why = reply.find("error")) return {.mishap = Mishap::refusal, .message = words(*why, 1000)};
  if (const auto why = reply.find("unsupported"); why && why->text() != "false")
    return {.unsupported = words(*why, 200)};
  try {
    Reply result;
    const bool is_wide = Format(request.precision).is_wide();
    const auto number = [&](const Json& entry) {
      if (is_wide) result.digits.emplace_back(entry.text());
      if (is_wide && entry.is_number()) entry.read_with(nearest_double, entry.text());  // for its limits
      return read_number(entry);
    };
    const auto spline = [&](const Json& object) { return read_spline_with(object, number); };
    const Fields::Reply form = fields_of(request.operation).reply;
    if (form == Fields::Reply::values)
      result.values = read_rows(reply["values"], reply_width(request), number);
    if (form == Fields::Reply::spline) result.spline = spline(reply["spline"]);
    if (form == Fields::Reply::splines) result.splines = reply["splines"].list_of(spline);
    return result;
  } catch (const std::invalid_argument& error) {
    return {.mishap = Mishap::wrong_shape, .message = fmt::format("{} in {}", error.what(), excerpt(line))};
  }
}

JsonText request_json(const Request& request) {
  constexpr WholeNumbers style = WholeNumbers::with_point;
  const Fields& fields = fields_of(request.operation);
  std::vector<JsonMember> members{{"op", to_string(request.operation)}};
  if (!request.routine.empty()) members.push_back({"routine", request.routine});
  const Precision precision = request.precision;
  const bool is_wide = Format(precision).is_wide();
  if (is_wide) members.push_back({"precision", to_string(precision)});
  // One more bit than a double's is too few to widen into, so each double is then written as it is.
  const Precision written =
      is_wide && meaning_of(request.operation).unwidened ? precision_of_bits(54) : precision;
  members.push_back({"spline", spline_json(request.spline, style, written)});
  if (fields.derivative != Fields::Orders::none)
    members.push_back({"derivative", JsonText::list(request.derivative, Layout::tight)});
  if (fields.side) members.push_back({"side", side_name(request.side)});
  if (fields.points != Fields::Points::none) {
    const std::size_t width = request.spline.variables();
    members.push_back({"points", request.integer_points
                                     ? JsonText::rows(request.points, width, WholeNumbers::bare)
                                     : rows_json(request.points, width, style, written)});
    // A file may be written with bare whole numbers for any points, so a saved request says which it means.
    if (request.integer_points) members.push_back({"integer_points", true});
  }
  if (fields.axis) members.push_back({"axis", request.axis});
  if (fields.times) members.push_back({"times", request.times});
  if (fields.knots == Fields::Knots::list) {
    members.push_back({"knots", numbers_json(request.knots, style, written)});
  } else if (fields.knots != Fields::Knots::none && !request.knots.empty()) {
    const double knot = request.knots.front();
    members.push_back({"knot", is_wide ? JsonText(number_text(knot, written)) : JsonText(knot, style)});
    if (fields.knots == Fields::Knots::repeated) members.push_back({"times", request.knots.size()});
  }
  return JsonText::object(members, Layout::tight);
}

// A saved request may have been written by hand, and a misspelt key would change it in silence.
Request read_request(const Json& object) {
  const std::optional<Operation> operation = find_operation(object["op"].string());
  if (!operation) object["op"].refuse("an operation of the protocol");
  const Fields& fields = fields_of(*operation);
  Request request{.operation = *operation, .spline = {}};
  object.read_if_given("precision", request.precision, by_name(parse_precision));
  const auto number = [&](const Json& entry) {
    if (!Format(request.precision).is_wide()) return entry.number();
    const double nearest = read_number(entry);
    if (entry.is_string() && std::isfinite(nearest) &&
        !stands_for(nearest, entry.text(), widening_of(request)))
      entry.refuse(
          "a number as splinecert wrote it, or a JSON number, which it fills out with further digits");
    return nearest;
  };
  request.spline = read_spline_with(object["spline"], number);
  object.require_keys_among({"op", "spline", "derivative", "points", "integer_points", "side", "axis", "knot",
                             "times", "knots", "routine", "precision"});
  object.read_if_given("routine", request.routine, &Json::string);
  object["spline"].require_keys_among(
      {"degree", "knots", "components", "coefficients", "weights", "periodic"});
  if (fields.points != Fields::Points::none) {
    request.points = read_rows(object["points"], request.spline.variables(), number);
    object.read_if_given("integer_points", request.integer_points, &Json::flag);
  }
  if (fields.derivative != Fields::Orders::none)
    request.derivative = object["derivative"].list_of(&Json::whole);
  if (fields.side) request.side = read_side(object["side"]);
  if (fields.axis) request.axis = object["axis"].whole();
  if (fields.times) request.times = object["times"].whole();
  if (fields.knots == Fields::Knots::list) {
    request.knots = object["knots"].list_of(number);
  } else if (fields.knots != Fields::Knots::none) {
    const int times = fields.knots == Fields::Knots::one ? 1 : object["times"].whole();
    if (times > 4096) object["times"].refuse("at most 4096");
    request.knots.assign(times, number(object["knot"]));
  }
  object.read_with([](const Request& whole) { validate(whole); }, request);
  return request;
}

std::string to_json(const Request& request) {
  return request_json(request).str();
}

Request parse_request(std::string_view json) {
  const std::optional<JsonTree> tree = parse_object(json);
  if (!tree) refuse("the request is not a JSON object");
  return read_request(Json(*tree));
}

}  // namespace splinecert
