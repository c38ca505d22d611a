// Digits lost against working precision: the textbook algorithms in MPFR, and the other methods at their own.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include <splinecert/properties/exact.hpp>
#include <splinecert/reference/batch.hpp>

#include "result.hpp"
#include "sample.hpp"

namespace splinecert::reports {
namespace {

using reference::Rational;
using reference::Real;

constexpr int algorithm_count = static_cast<int>(Algorithm::divided_differences) + 1;

/// The numbers times 1 - 2^-50 / 3, rounded to the working precision. That fills each significand: on short
/// inputs a high precision would make some steps exact, which flatters an unstable algorithm.
std::vector<Real> full_length(const std::vector<double>& numbers) {
  const Rational factor = 1 - reference::to_rational(0x1p-50) / 3;
  std::vector<Real> result;
  for (const double number : numbers)
    result.push_back(reference::to_real(reference::to_rational(number) * factor));
  return result;
}

std::vector<Rational> exactly(const std::vector<Real>& numbers) {
  std::vector<Rational> result;
  for (const Real& number : numbers) result.push_back(reference::to_rational(number));
  return result;
}

/// Each algorithm's worst error over u S at the working precision, which has this many bits.
std::array<double, algorithm_count> worst_in_mpfr(const std::vector<Solved>& problems, int bits) {
  std::array<double, algorithm_count> worst{};
  for (const Solved& each : problems) {
    const SplineData& spline = each.problem.spline;
    const int degree = spline.degree[0];
    const Curve<Real> curve{static_cast<std::size_t>(degree), full_length(spline.knots[0]),
                            full_length(spline.coefficients)};
    const std::vector<Real> points = full_length(each.problem.points);
    const std::vector<reference::Unreduced> exact = reference::evaluate_unreduced(
        ExactSpline({{degree, exactly(curve.t)}}, exactly(curve.c)), exactly(points));
    for (std::size_t i = 0; i < points.size(); ++i) {
      for (int a = 0; a < algorithm_count; ++a) {
        const Rational got = reference::to_rational(evaluate_by(static_cast<Algorithm>(a), curve, points[i]));
        const reference::Unreduced error{
            (numerator(got) * exact[i].denominator - exact[i].numerator * denominator(got)) << bits,
            denominator(got) * exact[i].denominator};
        worst[a] = std::max(worst[a], std::abs(reference::nearest(error)) /
                                          static_cast<double>(each.targets[i].componentwise_scale));
      }
    }
  }
  return worst;
}

std::vector<Series> losses_in_mpfr(const std::vector<Solved>& problems) {
  std::vector<Series> losses;
  for (int a = 0; a < algorithm_count; ++a) {
    losses.push_back({std::string(name_of(static_cast<Algorithm>(a))), style_of(static_cast<Algorithm>(a))});
  }
  for (const unsigned digits : {5, 7, 11, 21, 33, 50, 80, 120, 190, 300}) {
    const reference::WorkingPrecision precision(digits);
    const auto bits = static_cast<int>(precision.bits());
    const std::array<double, algorithm_count> worst = worst_in_mpfr(problems, bits);
    for (int a = 0; a < algorithm_count; ++a) {
      losses[a].points.push_back({1.0 * bits, std::log10(worst[a])});
    }
  }
  return losses;
}

/// Exact arithmetic has no place on the plot's axis.
Series loss_of(Method& method, const std::vector<Solved>& problems) {
  Series series = method.series(Stroke::markers);
  if (method.format().precision == Precision::float64) series.name += ", in doubles";
  if (method.format().is_exact()) {
    method.leave_out("its exact arithmetic, which has no number of bits");
    return series;
  }
  Errors errors;
  for (const Solved& each : problems) errors.add(method.measure(each.problem));
  if (errors.values > 0)
    series.points = {{1.0 * method.format().bits(), std::log10(errors.worst_componentwise)}};
  return series;
}

}  // namespace

StudyResult precision_study(Methods& methods, const StudyOptions& options) {
  const int degree = common_degree(methods, options, 9);
  Random random(options.seed);
  std::vector<Solved> problems(4);
  for (Solved& each : problems) {
    each.problem = random_problem(random, {degree}, random_breakpoints(random, 7, 0, 10), 4);
    each.targets = find_targets(each.problem);
  }

  Plot plot{"Digits lost against working precision",
            {.label = "working precision p, in bits", .logarithmic = true},
            {.label = "decimal digits lost: log₁₀ of error / (u S)", .least = 0},
            losses_in_mpfr(problems)};
  for (Method& method : methods) {
    if (!method.textbook()) plot.series.push_back(loss_of(method, problems));
  }

  StudyResult result{
      plot.title,
      fmt::format(
          "Each algorithm runs in MPFR on the same {} random splines of degree {}, at {} points each. About "
          "half of the knot gaps are 10 times narrower than the others. Inputs are rounded to p bits, and "
          "here u is 2 to the power −p. Each marker is the worst of the values.",
          problems.size(), degree, problems[0].problem.points.size())};
  result.findings_caption = "The decimal digits lost, over all of the precisions.";
  result.findings = {{"method", "least", "most"}};
  result.data = {{"method", "bits", "digits_lost"}};
  for (const Series& series : plot.series) {
    if (series.points.empty()) continue;
    const auto [least, most] = std::minmax_element(series.points.begin(), series.points.end(),
                                                   [](PlotPoint a, PlotPoint b) { return a.y < b.y; });
    result.findings.push_back({series.name, fmt::format("{:.1f}", least->y), fmt::format("{:.1f}", most->y)});
    for (const PlotPoint& point : series.points)
      result.data.push_back({series.name, precise(point.x), precise(point.y)});
  }
  const double allowed = std::log10(tolerance_constant(problems[0].problem));
  const std::vector<PlotPoint>& first = plot.series[0].points;
  Series tolerance{
      "tolerance, log₁₀ C", 0, Stroke::dashed, {{first.front().x, allowed}, {first.back().x, allowed}}};
  plot.series.push_back(std::move(tolerance));
  result.figures = {
      {"loss", plot,
       "A level line means that an algorithm loses a fixed number of digits, so that many more digits of "
       "working precision make up for it."}};
  return result;
}

}  // namespace splinecert::reports
