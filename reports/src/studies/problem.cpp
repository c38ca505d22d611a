#include "problem.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "algorithms.hpp"

namespace splinecert::reports {
namespace {

bool equally_spaced(const std::vector<double>& t) {
  return std::adjacent_find(t.begin(), t.end(), [&](double a, double b) { return b - a != t[1] - t[0]; }) ==
         t.end();
}

/// The knots along an axis that the subject would take in place of the problem's.
std::vector<double> knots_for(const Problem& problem, std::size_t axis, const Capabilities& subject) {
  const SplineData& spline = problem.spline;
  std::vector<double> t = spline.knots[axis];
  const bool keeps_gaps = axis == 0 && problem.keeps_gaps;
  const bool keeps_place = axis == 0 && problem.keeps_place;
  if (problem.is_given || (keeps_place && subject.domain)) return t;
  if (subject.knots == Knots::simple) {
    const std::size_t n = spline.degree[axis];
    const std::size_t m = spline.size(axis);
    for (std::size_t i = 1; i <= n; ++i) {
      t[n - i] = t[n - i + 1] - (t[n + 1] - t[n]);
      t[m + i] = t[m + i - 1] + (t[m] - t[m - 1]);
    }
  }
  const bool spaced = equally_spaced(t);
  const bool needs_spacing = subject.knots != Knots::any && subject.knots != Knots::simple;
  const bool respaces = spaced ? subject.knots == Knots::integer : needs_spacing && !keeps_gaps;
  if (respaces) {
    const double start = keeps_place ? std::round(spline.lower(axis)) : 0;
    for (std::size_t i = 0; i < t.size(); ++i) t[i] = start + static_cast<double>(i) - spline.degree[axis];
  }
  if (subject.domain) {
    const double lower = t[spline.degree[axis]];
    const double length = t[spline.size(axis)] - lower;
    for (double& knot : t)
      knot = std::lerp((*subject.domain)[0], (*subject.domain)[1], (knot - lower) / length);
  }
  return t;
}

/// Each point keeps its place within its span.
void move_knots(Problem& problem, std::size_t axis, std::vector<double> to) {
  SplineData& spline = problem.spline;
  if (to == spline.knots[axis]) return;
  const Curve<double> from{0, spline.knots[axis], std::vector<double>(spline.size(axis))};
  for (std::size_t i = axis; i < problem.points.size(); i += spline.variables()) {
    double& x = problem.points[i];
    const std::size_t l = from.span(x);
    x = std::lerp(to[l], to[l + 1], (x - from.t[l]) / (from.t[l + 1] - from.t[l]));
  }
  spline.knots[axis] = std::move(to);
}

/// A subject with integer knots may add a number of up to 64 to a point, and that sum must be exact.
void shorten_points(Problem& problem, std::size_t axis, int bits) {
  const std::vector<double>& t = problem.spline.knots[axis];
  const int last_place = std::ilogb(std::max(-t.front(), t.back()) + 64) + 2 - bits;
  for (std::size_t i = axis; i < problem.points.size(); i += problem.spline.variables())
    problem.points[i] = std::ldexp(std::round(std::ldexp(problem.points[i], -last_place)), last_place);
}

}  // namespace

std::string format_name(Format format) {
  const std::string text(to_string(format.precision));
  return text == std::to_string(format.bits()) ? text + " bits" : text;
}

std::string fit(Problem& problem, const Capabilities& subject) {
  const Format format(subject.precision);
  SplineData& spline = problem.spline;
  const auto round_all = [&](std::vector<double>& numbers) {
    for (double& x : numbers) x = format.round(x);
    return std::ranges::all_of(numbers, [](double x) { return std::isfinite(x); });
  };
  std::string too_large = fmt::format("a wider range than {} has", format_name(format));
  for (std::size_t v = 0; v < spline.variables(); ++v) {
    const std::vector<double> before = spline.knots[v];
    move_knots(problem, v, knots_for(problem, v, subject));
    if (subject.knots == Knots::integer) shorten_points(problem, v, format.digits());
    const std::vector<double> wanted = spline.knots[v];
    std::vector<double>& t = spline.knots[v];
    if (!round_all(t)) return too_large;
    for (std::size_t i = 1; i < t.size(); ++i) {
      const double gap = wanted[i] - wanted[i - 1];
      if (std::abs(t[i] - t[i - 1] - gap) > gap / 2 || (gap == 0 && before[i] > before[i - 1]))
        return fmt::format("knots closer together than {} can hold", format_name(format));
    }
  }
  const bool held = round_all(spline.coefficients) && round_all(spline.weights) && round_all(problem.points);
  if (!held || std::ranges::count(spline.weights, 0.0) > 0) return too_large;
  return {};
}

}  // namespace splinecert::reports
