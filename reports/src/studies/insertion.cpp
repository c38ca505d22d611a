// Drift under repeated knot insertion: how far the function moves, though in exact arithmetic it would not.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "result.hpp"
#include "sample.hpp"

namespace splinecert::reports {
namespace {

constexpr int drift_degree = 5;
constexpr std::size_t insertions = 2000;
/// Each request carries the whole spline, so the traffic to a process grows with the square of this.
constexpr std::size_t insertions_if_added = 500;

/// Both splines are evaluated exactly, so all of the difference is the insertions' doing.
double drift(const SplineData& refined, const std::vector<double>& points,
             const std::vector<Target>& before) {
  const std::vector<Target> now = find_targets(refined, points);
  double worst = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    worst = std::max(worst, static_cast<double>(abs(now[i].value - before[i].value) /
                                                (unit_roundoff * before[i].normwise_scale)));
  }
  return worst;
}

/// The drift after 1, 2, 5, 10, 20, ... of the knots, for as long as the method inserts them.
Series drift_series(Method& method, SplineData spline, const std::vector<double>& knots,
                    const std::vector<double>& points) {
  const std::vector<Target> before = find_targets(spline, points);
  Series series{method.name(), method.style()};
  for (std::size_t count = 1; count <= (method.added() ? insertions_if_added : insertions); ++count) {
    std::optional<SplineData> finer = method.insert_knot(spline, knots[count - 1]);
    if (!finer) break;
    spline = *std::move(finer);
    std::size_t lead = count;
    while (lead % 10 == 0) lead /= 10;
    if (lead == 1 || lead == 2 || lead == 5) {
      series.points.push_back({static_cast<double>(count), drift(spline, points, before)});
    }
  }
  return series;
}

}  // namespace

StudyResult insertion_study(Methods& methods, const StudyOptions& options) {
  constexpr std::size_t spans = 4;
  Random random(options.seed);
  const std::vector<double> breakpoints = random_breakpoints(random, spans);
  const SplineData spline = random_spline(random, drift_degree, breakpoints);
  const std::vector<double> points = random_points(random, breakpoints, 64);
  std::vector<double> knots = random_points(random, {breakpoints.front(), breakpoints.back()}, insertions);

  StudyResult result{
      "Drift under repeated knot insertion",
      fmt::format(
          "{} random knots are inserted, one at a time, into a random spline of degree {} with {} spans. The "
          "drift is the largest difference, at {} points, between the exact values of the result and of the "
          "original. Only methods that insert knots take part.",
          insertions, drift_degree, spans, points.size())};
  result.findings_caption = "The drift, in units of u M, after the last insertion.";
  result.data = {{"order", "insertions", "method", "drift_over_uM"}};
  TextTable findings{{"method", "in random order", "from left to right"}};
  for (const Method& method : methods) findings.push_back({method.name()});
  for (const bool sorted : {false, true}) {
    if (sorted) std::sort(knots.begin(), knots.end());
    const std::string order = sorted ? "sorted" : "random";
    Plot plot{sorted ? "Knots inserted from left to right" : "Knots inserted in random order",
              {.label = "knots inserted", .logarithmic = true},
              {.label = "worst drift / (u M)", .logarithmic = true, .least = 1e-3, .most = 1e16}};
    for (std::size_t m = 0; m < methods.size(); ++m) {
      const Series series = drift_series(methods[m], spline, knots, points);
      for (const PlotPoint& point : series.points) {
        result.data.push_back({order, precise(point.x), series.name, precise(point.y)});
      }
      findings[m + 1].push_back(
          series.points.empty()
              ? "-"
              : fmt::format("{} after {:.0f}", brief(series.points.back().y), series.points.back().x));
      plot.series.push_back(series);
    }
    const double constant = tolerance_constant(drift_degree);
    plot.series.push_back(
        {"one evaluation's tolerance, C", 0, Stroke::dashed, {{1, constant}, {insertions, constant}}});
    result.figures.push_back({order, plot,
                              sorted
                                  ? "Each insertion works on the coefficients that the last one made, so "
                                    "chains of roundings are long."
                                  : "Insertions spread over the domain, so chains of roundings are short."});
  }
  std::erase_if(findings, [](const auto& row) { return row[1] == "-" && row[2] == "-"; });
  result.findings = findings;
  return result;
}

}  // namespace splinecert::reports
