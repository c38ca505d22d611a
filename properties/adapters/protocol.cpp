// The one source of the C++ adapters that parses the JSON library; its object file serves all of them.
#include "protocol.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <iostream>
#include <limits>
#include <nlohmann/json.hpp>

namespace adapter {
namespace {

using nlohmann::json;

json list(const Numbers& values) {
  json result = json::array();
  for (const double value : values) {
    if (std::isinf(value)) {
      result.push_back(value > 0 ? "Infinity" : "-Infinity");
    } else {
      result.push_back(value);  // NaN is written as null
    }
  }
  return result;
}

/// Each is a JSON number, or a string that holds one.
Numbers read_numbers(const json& entries) {
  Numbers numbers;
  for (const json& x : entries)
    numbers.push_back(x.is_string() ? std::strtod(x.get<std::string>().c_str(), nullptr) : x.get<double>());
  return numbers;
}

void append_texts(Texts& texts, const json& entries) {
  for (const json& x : entries) texts.push_back(x.is_string() ? x.get<std::string>() : x.dump());
}

/// Moves the further copies of a period's first knot to its end, and gives their number.
std::ptrdiff_t put_seam_last(Numbers& knots) {
  const std::ptrdiff_t moved = std::count(knots.begin(), knots.end(), knots.front()) - 1;
  const double end = knots.back();
  knots.erase(knots.begin(), knots.begin() + moved);
  knots.insert(knots.end(), moved, end);
  return moved;
}

Spline read_spline(const json& data) {
  Spline spline{data.at("degree"),
                {},
                data.at("components"),
                read_numbers(data.at("coefficients")),
                read_numbers(data.value("weights", json::array())),
                data.value("periodic", std::vector<bool>())};
  for (const json& knots : data.at("knots")) spline.knots.push_back(read_numbers(knots));
  std::ptrdiff_t blocks = 1;
  for (std::size_t v = 0; v < spline.knots.size(); blocks *= spline.size(v++)) {
    if (!spline.is_periodic(v)) continue;
    const std::ptrdiff_t moved = put_seam_last(spline.knots[v]);
    for (Numbers* numbers : {&spline.coefficients, &spline.weights}) {
      const std::ptrdiff_t block = std::ssize(*numbers) / blocks;
      for (auto first = numbers->begin(); first != numbers->end(); first += block)
        std::rotate(first, first + block / spline.size(v) * moved, first + block);
    }
  }
  return spline;
}

Digits read_digits(const json& fields) {
  Digits digits;
  append_texts(digits.knots, fields.at("spline").at("knots").at(0));
  append_texts(digits.coefficients, fields.at("spline").at("coefficients"));
  for (const json& point : fields.at("points")) append_texts(digits.points, point);
  return digits;
}

Request read_request(const json& fields) {
  Request request{fields.at("op"), read_spline(fields.at("spline"))};
  request.derivative = fields.value("derivative", std::vector<int>());
  if (fields.contains("points")) {
    for (const json& point : fields["points"]) {
      for (const double x : read_numbers(point)) request.points.push_back(x);
    }
  }
  request.from_left = fields.value("side", "right") == "left";
  request.routine = fields.value("routine", "");
  request.axis = fields.value("axis", 0);
  request.times = fields.value("times", 1);
  request.knots = fields.contains("knot") ? Numbers(request.times, fields["knot"].get<double>())
                                          : fields.value("knots", Numbers());
  std::sort(request.knots.begin(), request.knots.end());
  return request;
}

/// The knots of s(-x), from those of a library that gives the reversed spline another interval. No such map
/// is exact in doubles. So knots that land on the negated ones to within its roundings become them.
Numbers mirrored(const Numbers& got, const Spline& original, std::size_t axis) {
  Numbers wanted(original.knots[axis].rbegin(), original.knots[axis].rend());
  for (double& knot : wanted) knot = -knot;
  if (original.is_periodic(axis)) put_seam_last(wanted);
  const int start = original.is_periodic(axis) ? 0 : original.degree[axis];
  const double shift = wanted[start] - got.at(start);
  const double size =
      std::abs(got.front()) + std::abs(got.back()) + std::abs(wanted.front()) + std::abs(wanted.back());
  const double slack = static_cast<double>(8 + got.size()) * std::numeric_limits<double>::epsilon() * size;
  Numbers mapped = got;
  for (double& knot : mapped) knot += shift;
  const auto close = [&](double a, double b) { return std::abs(a - b) <= slack; };
  return std::equal(mapped.begin(), mapped.end(), wanted.begin(), wanted.end(), close) ? wanted : mapped;
}

json splines_reply(const Request& request, const std::vector<Numbers>& rows) {
  const Spline& original = request.spline;
  const std::size_t variables = original.degree.size();
  json splines = json::array();
  for (std::size_t row = 0; row < rows.size(); row += variables + 3) {
    const auto flags = rows[row].begin() + std::ssize(original.degree);
    json spline{{"degree", std::vector<int>(rows[row].begin(), flags)},
                {"components", original.components},
                {"coefficients", list(rows.at(row + variables + 1))}};
    for (std::size_t v = 0; v < variables; ++v) {
      const Numbers& knots = rows[row + 1 + v];
      const bool reversed = request.operation == "reverse" && std::cmp_equal(v, request.axis);
      spline["knots"].push_back(list(reversed ? mirrored(knots, original, v) : knots));
    }
    if (std::count(flags, rows[row].end(), 1) > 0)
      spline["periodic"] = std::vector<bool>(flags, rows[row].end());
    if (!original.weights.empty()) spline["weights"] = list(rows.at(row + variables + 2));
    splines.push_back(std::move(spline));
  }
  return request.operation == "split" ? json{{"splines", splines}} : json{{"spline", splines.at(0)}};
}

json values_reply(const Request& request, const Script& script) {
  const bool of_basis = request.operation == "basis" || request.operation == "gram";
  std::size_t width = of_basis ? request.spline.size(0) : request.spline.components;
  if (request.operation == "pieces") width *= request.spline.degree[0] + 1;
  if (request.operation == "derivatives") {
    for (const int order : request.derivative) width *= order + 1;
  }
  json rows = json::array();
  const auto append = [&](json value) {
    if (rows.empty() || rows.back().size() == width) rows.push_back(json::array());
    rows.back().push_back(std::move(value));
  };
  for (const Numbers& row : script.rows()) {
    for (json& value : list(row)) append(std::move(value));
  }
  for (const std::string& text : script.texts()) append(text.ends_with("nan") ? "NaN" : text);
  return {{"values", std::move(rows)}};
}

json hello_reply(const Library& library) {
  json reply = json::parse(library.limits);
  reply.update({{"name", library.name}, {"version", library.version}, {"protocol", 2}, {"reproduce", true}});
  for (const auto& operation : library.operations) reply["operations"].push_back(operation.first);
  return reply;
}

json answer(const Library& library, const json& message) {
  if (message.at("op") == "hello") return hello_reply(library);
  const bool showing = message["op"] == "reproduce";
  const json& fields = showing ? message.at("request") : message;
  Request request = read_request(fields);
  for (const auto& [name, operation] : library.operations) {
    if (name != request.operation) continue;
    if (library.limits.find("\"precision\"") != std::string::npos) request.digits = read_digits(fields);
    Script script(showing ? Script::Purpose::show : Script::Purpose::run);
    operation(script, request);
    if (showing) return {{"code", script.text(library.preamble)}, {"language", "cpp"}};
    const bool has_rows =
        request.operation == "pieces" || request.operation == "gram" || request.operation == "roots";
    return request.points.empty() && !has_rows ? splines_reply(request, script.rows())
                                               : values_reply(request, script);
  }
  throw std::invalid_argument("this adapter does not offer " + request.operation);
}

}  // namespace

void serve(const Library& library) {
  std::ios::sync_with_stdio(false);
  std::ostream replies(std::cout.rdbuf(std::cerr.rdbuf()));  // what a library prints is not a reply
  for (std::string line; std::getline(std::cin, line);) {
    json reply;
    try {
      reply = answer(library, json::parse(line));
    } catch (const Unsupported& limit) {
      reply = {{"unsupported", limit.what()}};
    } catch (const std::exception& error) {
      reply = {{"error", error.what()}};
    }
    replies << reply.dump(-1, ' ', true, json::error_handler_t::replace) << '\n' << std::flush;
  }
}

}  // namespace adapter
