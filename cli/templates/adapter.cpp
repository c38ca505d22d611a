// An adapter for splinecert. Call your library in value(), and then run
//
//   c++ -std=c++17 -O2 adapter.cpp -o adapter
//   splinecert certify --command ./adapter
//
// It needs nlohmann/json (on Debian, nlohmann-json3-dev), which reads and writes doubles exactly.
// docs/protocol.md says how to offer derivatives, surfaces, weights and more operations.
#include <algorithm>
#include <iostream>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

using nlohmann::json;

// The curve of degree n with the knots t and the coefficients c, at x. Replace this with your library.
double value(int n, const std::vector<double>& t, const std::vector<double>& c, double x) {
  const auto above =
      x < t[c.size()] ? std::upper_bound(t.begin(), t.end(), x) : std::lower_bound(t.begin(), t.end(), x);
  const auto span = above - t.begin() - 1;
  std::vector<double> a(c.begin() + span - n, c.begin() + span + 1);
  for (int q = n; q > 0; --q) {
    for (int i = 0; i < q; ++i) {
      const double lo = t[span - q + 1 + i];
      const double hi = t[span + 1 + i];
      a[i] = (hi - x) / (hi - lo) * a[i] + (x - lo) / (hi - lo) * a[i + 1];
    }
  }
  return a[0];
}

json answer(const json& request) {
  if (request.at("op") == "hello") {
    return {{"name", "mylib"},
            {"version", "1"},
            {"operations", json::array({"evaluate"})},
            {"max_components", 1},
            {"max_derivative", 0}};
  }
  if (request.at("op") != "evaluate") return {{"unsupported", request.at("op")}};
  const json& spline = request.at("spline");
  const auto n = spline.at("degree").at(0).get<int>();
  const auto t = spline.at("knots").at(0).get<std::vector<double>>();
  const auto c = spline.at("coefficients").get<std::vector<double>>();
  json rows = json::array();
  for (const json& point : request.at("points")) {
    rows.push_back(json::array({value(n, t, c, point.at(0).get<double>())}));
  }
  return {{"values", rows}};
}

int main() try {
  for (std::string line; std::getline(std::cin, line);) {
    json reply;
    try {
      reply = answer(json::parse(line));
    } catch (const std::exception& error) {
      reply = {{"error", error.what()}};
    }
    std::cout << reply.dump() << '\n' << std::flush;
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
