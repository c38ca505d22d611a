// Drift under repeated knot insertion: how far the function moves, though in exact arithmetic it would not.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "result.hpp"
#include "sample.hpp"

namespace splinecert::reports {
namespace {

constexpr std::size_t insertions = 2000;
/// Each request carries the whole spline, so the traffic to a process grows with the square of this.
constexpr std::size_t insertions_if_added = 500;

/// Both splines are evaluated exactly, so all of the difference is the insertions' doing.
double drift(const Problem& refined, const std::vector<Target>& before, const Precise& unit) {
  const std::vector<Target> now = find_targets(refined);
  double worst = 0;
  for (std::size_t i = 0; i < now.size(); ++i)
    worst = std::max(worst, scaled_error(before[i].error_of(now[i].exact), unit * before[i].normwise_scale));
  return worst;
}

/// The drift after 1, 2, 5, 10, 20, ... of the knots, which are the first coordinates of the points of
/// `knots`, for as long as the method inserts them.
Series drift_series(Method& method, Problem problem, Problem knots) {
  Series series = method.series();
  if (method.format().is_wide()) {
    method.leave_out("its precision: this study cannot send its results back with all their digits");
    return series;
  }
  if (!method.adopt(problem) || !method.adopt(knots)) return series;
  const std::vector<Target> before = find_targets(problem);
  SplineData& spline = problem.spline;
  for (std::size_t count = 1; count <= (method.added() ? insertions_if_added : insertions); ++count) {
    std::optional<SplineData> finer =
        method.insert_knot(spline, knots.points[(count - 1) * spline.variables()]);
    if (!finer) break;
    spline = *std::move(finer);
    std::size_t lead = count;
    while (lead % 10 == 0) lead /= 10;
    if (lead == 1 || lead == 2 || lead == 5) {
      series.points.push_back(
          {static_cast<double>(count), drift(problem, before, unit_roundoff(method.format()))});
    }
  }
  return series;
}

}  // namespace

StudyResult insertion_study(Methods& methods, const StudyOptions& options) {
  constexpr std::size_t spans = 4;
  Random random(options.seed);
  const std::vector<double> breakpoints = random_breakpoints(random, spans);
  const Shape shape = shape_of(options, common_degree(methods, options, 5));
  const Problem problem = random_problem(random, shape, breakpoints, 64);
  std::vector<double> knots = random_points(random, {breakpoints.front(), breakpoints.back()}, insertions);

  StudyResult result{
      "Drift under repeated knot insertion",
      fmt::format(
          "{} random knots are inserted, one at a time, into a random spline of degree {} with {} spans. The "
          "drift is the largest difference, at {} points, between the exact values of the result and of the "
          "original. Only methods that insert knots take part.{}",
          insertions, shape.degree, spans, problem.points.size() / shape.variables, shape.sentences())};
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
    const Problem at_knots = problem_at(random, problem.spline, knots);
    for (std::size_t m = 0; m < methods.size(); ++m) {
      const Series series = drift_series(methods[m], problem, at_knots);
      for (const PlotPoint& point : series.points) {
        result.data.push_back({order, precise(point.x), series.name, precise(point.y)});
      }
      findings[m + 1].push_back(
          series.points.empty()
              ? "-"
              : fmt::format("{} after {:.0f}", brief(series.points.back().y), series.points.back().x));
      plot.series.push_back(series);
    }
    const double constant = tolerance_constant(problem);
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
