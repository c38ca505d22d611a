// The one source of the C++ adapters that parses the JSON library; its object file serves all of them.
#include "protocol.hpp"

#include <algorithm>
#include <cmath>
#include <iostream>
#include <limits>
#include <nlohmann/json.hpp>

namespace adapter {
namespace {

using nlohmann::json;

json list(const double* first, std::size_t count) {
  json result = json::array();
  for (const double* value = first; value != first + count; ++value) {
    if (std::isinf(*value)) {
      result.push_back(*value > 0 ? "Infinity" : "-Infinity");
    } else {
      result.push_back(*value);  // NaN is written as null
    }
  }
  return result;
}

json list(const Numbers& values) {
  return list(values.data(), values.size());
}

Request read_request(const json& fields) {
  const json& data = fields.at("spline");
  Request request{fields.at("op"),
                  {data.at("degree"), data.at("knots"), data.at("components"), data.at("coefficients"),
                   data.value("weights", Numbers())}};
  request.derivative = fields.value("derivative", std::vector<int>());
  if (fields.contains("points")) {
    for (const json& point : fields["points"]) {
      for (const json& x : point) request.points.push_back(x.is_string() ? std::nan("") : x.get<double>());
    }
  }
  request.from_left = fields.value("side", "right") == "left";
  request.routine = fields.value("routine", "");
  request.axis = fields.value("axis", 0);
  request.knots = fields.contains("knot") ? Numbers(fields.value("times", 1), fields["knot"].get<double>())
                                          : fields.value("knots", Numbers());
  std::sort(request.knots.begin(), request.knots.end());
  return request;
}

/// The knots of s(-x), from those of a library that gives the reversed spline another interval. No such map
/// is exact in doubles. So knots that land on the negated ones to within its roundings become them.
Numbers mirrored(const Numbers& got, const Numbers& original, int degree) {
  Numbers wanted;
  for (auto knot = original.rbegin(); knot != original.rend(); ++knot) wanted.push_back(-*knot);
  const double shift = wanted[degree] - got.at(degree);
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
    json spline{{"degree", std::vector<int>(rows[row].begin(), rows[row].end())},
                {"components", original.components},
                {"coefficients", list(rows.at(row + variables + 1))}};
    for (std::size_t v = 0; v < variables; ++v) {
      const Numbers& knots = rows[row + 1 + v];
      const bool reversed = request.operation == "reverse" && std::cmp_equal(v, request.axis);
      spline["knots"].push_back(
          list(reversed ? mirrored(knots, original.knots[v], original.degree[v]) : knots));
    }
    if (!original.weights.empty()) spline["weights"] = list(rows.at(row + variables + 2));
    splines.push_back(std::move(spline));
  }
  return request.operation == "split" ? json{{"splines", splines}} : json{{"spline", splines.at(0)}};
}

json values_reply(const Request& request, const std::vector<Numbers>& printed) {
  const bool of_basis = request.operation == "basis" || request.operation == "gram";
  std::size_t width = of_basis ? request.spline.size(0) : request.spline.components;
  if (request.operation == "pieces") width *= request.spline.degree[0] + 1;
  if (request.operation == "derivatives") {
    for (const int order : request.derivative) width *= order + 1;
  }
  Numbers values;
  for (const Numbers& row : printed) values.insert(values.end(), row.begin(), row.end());
  json rows = json::array();
  for (std::size_t i = 0; i < values.size(); i += width) {
    rows.push_back(list(&values[i], std::min(width, values.size() - i)));
  }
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
  const Request request = read_request(showing ? message.at("request") : message);
  for (const auto& [name, operation] : library.operations) {
    if (name != request.operation) continue;
    Script script(showing ? Script::Purpose::show : Script::Purpose::run);
    operation(script, request);
    if (showing) return {{"code", script.text(library.preamble)}, {"language", "cpp"}};
    const bool has_rows =
        request.operation == "pieces" || request.operation == "gram" || request.operation == "roots";
    return request.points.empty() && !has_rows ? splines_reply(request, script.rows())
                                               : values_reply(request, script.rows());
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
