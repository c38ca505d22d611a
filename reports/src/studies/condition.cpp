// Relative error against condition number, as x nears the root of (x - a)^n.
//
// The condition number is S / |s(x)|, so the componentwise tolerance C u S bounds the relative error by
// C u times it. By Marsden's identity the coefficients are (t_{i+1} - a) ... (t_{i+n} - a).
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "result.hpp"
#include "sample.hpp"

namespace splinecert::reports {
namespace {

constexpr int root_degree = 5;
constexpr int last_decade = 20;

/// Knots and root are multiples of 1/256 in [0, 1], so that the coefficients are exact and the root stays
/// whole.
SplineData multiple_root(Random& random, double root) {
  SplineData spline = random_spline(random, root_degree, {0, 0.125, 0.3125, 0.6875, 0.8125, 1});
  for (std::size_t i = 0; i < spline.size(0); ++i) {
    spline.coefficients[i] = 1;
    for (int k = 1; k <= root_degree; ++k) spline.coefficients[i] *= spline.knots[0][i + k] - root;
  }
  return spline;
}

/// For each decade of the condition number, the value with the largest relative error.
using WorstByDecade = std::map<int, PlotPoint>;

}  // namespace

StudyResult condition_study(Methods& methods, const StudyOptions& options) {
  constexpr int roots = 8;
  constexpr int points_each = 250;
  Random random(options.seed);
  std::vector<WorstByDecade> worst(methods.size());
  std::vector<Errors> errors(methods.size());
  for (int k = 0; k < roots; ++k) {
    const double root = static_cast<double>(112 + random.index(32)) / 256;
    const SplineData spline = multiple_root(random, root);
    std::vector<double> points;
    for (int i = 0; i < points_each; ++i) {
      const double distance = random.between(0.2, 0.4);
      points.push_back(root + (i % 2 == 0 ? distance : -distance) * random.small(14));
    }
    const std::vector<Target> targets = find_targets(spline, points);
    for (std::size_t m = 0; m < methods.size(); ++m) {
      const auto got = methods[m].evaluate(spline, points);
      if (!got) continue;
      errors[m].add(*got, targets);
      for (std::size_t i = 0; i < points.size(); ++i) {
        const Precise size = abs(targets[i].value);
        const PlotPoint point{static_cast<double>(targets[i].componentwise_scale / size),
                              scaled_error((*got)[i], targets[i], size)};
        const auto decade = static_cast<int>(std::log10(point.x));
        if (decade < last_decade && point.y >= worst[m][decade].y) worst[m][decade] = point;
      }
    }
  }

  const double constant = tolerance_constant(root_degree);
  StudyResult result{
      "Error against condition number, beside a multiple root",
      fmt::format(
          "The spline is exactly (x − a)ⁿ with n = {}, on five spans of [0, 1]. As x nears a, the value "
          "vanishes but its terms do not, so the condition number S / |s(x)| grows without bound. There are "
          "{} "
          "random roots, with {} points around each.",
          root_degree, roots, points_each)};
  Plot plot{"Relative error beside a multiple root",
            {.label = "condition number, S / |s(x)|", .logarithmic = true},
            {.label = "relative error", .logarithmic = true, .least = 1e-18, .most = 1e9}};
  result.findings_caption =
      fmt::format("The worst relative error over u times the condition number; C is {}.", brief(constant));
  result.findings = {{"method", "relative error / (u cond)"}};
  result.data = {{"method", "condition_number", "relative_error", "envelope"}};
  for (std::size_t m = 0; m < methods.size(); ++m) {
    plot.series.push_back({methods[m].name(), methods[m].style()});
    for (const auto& [decade, point] : worst[m]) {
      plot.series.back().points.push_back(point);
      result.data.push_back({methods[m].name(), precise(point.x), precise(point.y),
                             precise(constant * unit_roundoff * point.x)});
    }
    result.findings.push_back(
        {methods[m].name(), errors[m].values > 0 ? brief(errors[m].worst_componentwise) : "-"});
  }
  const double end = std::pow(10.0, last_decade);
  plot.series.push_back({"envelope, C u cond",
                         0,
                         Stroke::dashed,
                         {{1, constant * unit_roundoff}, {end, constant * unit_roundoff * end}}});
  plot.series.push_back({"no digit is right", 0, Stroke::dotted, {{1, 1}, {end, 1}}});
  result.figures = {
      {"error", plot,
       "Each marker is the worst value in a decade of the condition number. Under the envelope, lost "
       "digits are the problem's doing and not the method's."}};
  return result;
}

}  // namespace splinecert::reports
