// The one source of the C++ adapters that parses the JSON library; its object file serves all of them.
#include "protocol.hpp"

#include <cmath>
#include <iostream>
#include <nlohmann/json.hpp>
#include <stdexcept>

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

Spline read_spline(const json& data) {
  Spline spline{data.at("degree"), data.at("knots"), data.at("components"), data.at("coefficients")};
  if (data.contains("weights")) data.at("weights").get_to(spline.weights);
  return spline;
}

json spline_reply(const Spline& spline) {
  json data{{"degree", spline.degree}, {"components", spline.components}};
  for (const Numbers& knots : spline.knots) data["knots"].push_back(list(knots));
  data["coefficients"] = list(spline.coefficients);
  if (!spline.weights.empty()) data["weights"] = list(spline.weights);
  return {{"spline", data}};
}

json hello_reply(const Library& library) {
  json reply{{"name", library.name}, {"version", library.version}, {"operations", json::array({"evaluate"})}};
  if (library.insert_knot) reply["operations"].push_back("insert_knot");
  if (library.differentiate) reply["operations"].push_back("differentiate");
  for (const auto& limit : library.limits) {
    std::visit([&](auto value) { reply[limit.first] = value; }, limit.second);
  }
  return reply;
}

json values_reply(const Library& library, const Spline& spline, const json& request) {
  Numbers points;
  for (const json& point : request.at("points")) {
    for (const json& coordinate : point) points.push_back(coordinate);
  }
  const Numbers values = library.evaluate(spline, request.at("derivative"), points);
  json reply{{"values", json::array()}};
  json& rows = reply["values"];
  for (std::size_t i = 0; i < values.size(); i += spline.components) {
    rows.push_back(list(&values[i], spline.components));
  }
  return reply;
}

json answer(const Library& library, const json& request) {
  const std::string operation = request.at("op");
  if (operation == "hello") return hello_reply(library);
  const Spline spline = read_spline(request.at("spline"));
  if (operation == "evaluate") return values_reply(library, spline, request);
  if (operation == "insert_knot" && library.insert_knot) {
    return spline_reply(
        library.insert_knot(spline, request.at("axis"), request.at("knot"), request.at("times")));
  }
  if (operation == "differentiate" && library.differentiate) {
    return spline_reply(library.differentiate(spline, request.at("axis")));
  }
  throw std::invalid_argument("this adapter does not offer " + operation);
}

}  // namespace

void serve(const Library& library) {
  std::ios::sync_with_stdio(false);
  for (std::string line; std::getline(std::cin, line);) {
    json reply;
    try {
      reply = answer(library, json::parse(line));
    } catch (const std::exception& error) {
      reply = {{"error", error.what()}};
    }
    std::cout << reply.dump(-1, ' ', true, json::error_handler_t::replace) << '\n' << std::flush;
  }
}

}  // namespace adapter
