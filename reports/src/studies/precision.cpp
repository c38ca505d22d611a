// Digits lost against working precision: the textbook algorithms in MPFR, and the other methods at 53 bits.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include <splinecert/properties/exact.hpp>

#include "result.hpp"
#include "sample.hpp"

namespace splinecert::reports {
namespace {

using reference::Rational;
using reference::Real;

struct Problem {
  SplineData spline;
  std::vector<double> points;
  std::vector<Truth> truths{};
  std::vector<Rational> exact{};
};

/// Every input is a multiple of 2^-16 below 16, so that the lowest precision holds it exactly.
Problem short_problem(Random& random, int degree) {
  const auto shorten = [](std::vector<double>& numbers) {
    for (double& number : numbers) number = std::ldexp(std::floor(std::ldexp(number, 16)), -16);
  };
  std::vector<double> breakpoints = random_breakpoints(random, 7, 0, 100);
  shorten(breakpoints);
  Problem problem{random_spline(random, degree, breakpoints), random_points(random, breakpoints, 4)};
  shorten(problem.spline.coefficients);
  shorten(problem.points);
  problem.truths = Judge(problem.spline).truths(problem.points);
  const ExactSpline exact = to_exact(problem.spline);
  for (const double x : problem.points) {
    problem.exact.push_back(reference::evaluate(exact, {reference::to_rational(x)})[0]);
  }
  return problem;
}

/// The worst error over S at the working precision.
long double worst_in_mpfr(Algorithm algorithm, const std::vector<Problem>& problems) {
  const auto reals = [](const std::vector<double>& numbers) {
    std::vector<Real> result;
    for (const double number : numbers) result.push_back(reference::to_real(reference::to_rational(number)));
    return result;
  };
  long double worst = 0;
  for (const Problem& problem : problems) {
    const SplineData& spline = problem.spline;
    const Curve<Real> curve{static_cast<std::size_t>(spline.degree[0]), reals(spline.knots[0]),
                            reals(spline.coefficients)};
    const std::vector<Real> points = reals(problem.points);
    for (std::size_t i = 0; i < points.size(); ++i) {
      const Rational error =
          reference::to_rational(evaluate_by(algorithm, curve, points[i])) - problem.exact[i];
      worst = std::max(
          worst, std::abs(reference::nearest<long double>(error)) / problem.truths[i].componentwise_scale);
    }
  }
  return worst;
}

Series losses_in_mpfr(Algorithm algorithm, const std::vector<Problem>& problems) {
  Series series{std::string(name_of(algorithm)), style_of(algorithm)};
  for (const unsigned digits : {7, 11, 15, 23, 33, 50, 75, 110, 170, 250}) {
    const reference::WorkingPrecision precision(digits);
    const long double in_roundoffs =
        std::ldexp(worst_in_mpfr(algorithm, problems), static_cast<int>(precision.bits()));
    series.points.push_back({static_cast<long double>(precision.bits()), std::log10(in_roundoffs)});
  }
  return series;
}

Series loss_in_doubles(Method& method, const std::vector<Problem>& problems) {
  Errors errors;
  for (const Problem& problem : problems) {
    if (const auto got = method.evaluate(problem.spline, problem.points)) errors.add(*got, problem.truths);
  }
  Series series{method.name() + ", in doubles", method.style(), Stroke::markers};
  if (errors.values > 0) series.points = {{53, std::log10(errors.worst_componentwise)}};
  return series;
}

}  // namespace

StudyResult precision_study(Methods& methods, const StudyOptions& options) {
  constexpr int degree = 9;
  Random random(options.seed);
  std::vector<Problem> problems;
  for (int i = 0; i < 6; ++i) problems.push_back(short_problem(random, degree));

  Plot plot{"Digits lost against working precision",
            {.label = "working precision p, in bits", .logarithmic = true},
            {.label = "decimal digits lost, log₁₀(worst error / (2⁻ᵖ S))"}};
  for (int i = 0; i <= static_cast<int>(Algorithm::divided_differences); ++i) {
    plot.series.push_back(losses_in_mpfr(static_cast<Algorithm>(i), problems));
  }
  for (Method& method : methods) {
    if (!method.textbook()) plot.series.push_back(loss_in_doubles(method, problems));
  }

  StudyResult result{
      plot.title,
      fmt::format(
          "Each algorithm runs in MPFR on the same {} random splines of degree {}, at {} points each. About "
          "half "
          "of the knot gaps are 100 times narrower than the others. Every input is exact at every precision.",
          problems.size(), degree, problems[0].points.size())};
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
  const long double allowed = std::log10(tolerance_constant(degree));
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
