// The scales carry over: inserting knots into the |c_i| leaves S as it was, and differentiating them gives
// the S of order 1. Integration and removal have scales of their own.
#include "judge/target.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include <splinecert/reference/transform.hpp>

#include "requests/knot_runs.hpp"

namespace splinecert {
namespace {

using reference::Rational;

std::size_t control_points_after(const ExactSpline& spline, std::size_t axis) {
  std::size_t count = 1;
  for (std::size_t v = axis + 1; v < spline.variables(); ++v) count *= spline.axes()[v].size();
  return count;
}

/// With G the antiderivative of the |c_i| from the first knot on, the scale is G(x) + G(lower end).
Scaler antiderivative_scaler(const ExactSpline& spline, std::size_t axis) {
  std::vector<Rational> sizes = spline.coefficients();
  for (Rational& size : sizes) size = abs(size);
  const ExactSpline absolute =
      reference::antiderivative(ExactSpline(spline.axes(), sizes, spline.components()), axis);
  const std::size_t inner = control_points_after(absolute, axis) * absolute.components();
  const std::size_t count = absolute.axes()[axis].size();
  sizes = absolute.coefficients();  // those of G(x) - G(lower end), and so -G(lower end) first
  for (std::size_t i = 0; i < sizes.size(); ++i)
    sizes[i] -= 2 * absolute.coefficients()[i - i / inner % count * inner];
  return Scaler(ExactSpline(absolute.axes(), sizes, absolute.components()));
}

/// The largest entry within `radius` along the middle index of an array [outer][count][inner].
std::vector<Wide> local_maxima(const std::vector<Wide>& values, std::size_t count, std::size_t inner,
                               std::size_t radius) {
  std::vector<Wide> maxima = values;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const std::size_t index = i / inner % count;
    for (std::size_t j = index - std::min(index, radius); j < std::min(count, index + radius + 1); ++j)
      maxima[i] = std::max(maxima[i], values[i - index * inner + j * inner]);
  }
  return maxima;
}

// Removal solves insertion's equations, which mixes signs, so each coefficient is as good as its neighbours
// are large. The usual way solves from both ends to the middle, and each step divides by one of insertion's
// weights.
Scaler removal_scaler(const ExactSpline& result, std::size_t axis, double knot, std::size_t times) {
  Scaler scaler(result);
  const int n = scaler.degree[axis];
  const std::size_t count = result.axes()[axis].size();
  const std::size_t inner = control_points_after(result, axis);
  scaler.sizes = local_maxima(scaler.sizes, count, inner * scaler.components, n + 1);
  const std::vector<Wide> heaviest = local_maxima(scaler.weights, count, inner, n + 1);
  for (std::size_t i = 0; i < scaler.sizes.size() && result.rational(); ++i)
    scaler.sizes[i] *= heaviest[i / scaler.components] / scaler.weights[i / scaler.components];

  std::vector<double> t = scaler.knots[axis];
  for (std::size_t step = 0; step < times; ++step) {
    const auto [lowest, above] = std::equal_range(t.begin(), t.end(), knot);
    const std::ptrdiff_t first = above - t.begin() - n;
    const std::ptrdiff_t last = lowest - t.begin() - 1;
    Wide from_left = 1;
    Wide from_right = 1;
    for (std::ptrdiff_t i = first, j = last; i < j; ++i, --j) {
      from_left *= 2 * (Wide(t[i + n]) - t[i]) / (Wide(knot) - t[i]);
      from_right *= 2 * (Wide(t[j + n]) - t[j]) / (Wide(t[j + n]) - knot);
    }
    scaler.amplification *= std::max(from_left, from_right);
    t.insert(above, knot);
  }
  return scaler;
}

std::optional<ExactSpline> on_knots_of(ExactSpline spline, const SplineData& like) {
  for (std::size_t v = 0; v < like.variables(); ++v) {
    const std::vector<Rational> wanted = reference::to_rationals(like.knots[v]);
    const reference::Axis<Rational> has = spline.axes()[v];
    std::vector<Rational> missing;
    std::vector<Rational> surplus;
    std::ranges::set_difference(wanted, has.knots(), std::back_inserter(missing));
    std::ranges::set_difference(has.knots(), wanted, std::back_inserter(surplus));
    if (!missing.empty() && (missing.front() < has.lower() || missing.back() > has.upper()))
      return std::nullopt;
    if (!missing.empty()) spline = reference::refine(spline, missing, v);
    for (const Rational& knot : surplus) {
      if (reference::removable(spline, knot, v) == 0) return std::nullopt;
      spline = reference::remove_knot(spline, knot, 1, v);
    }
  }
  return spline;
}

ExactSpline transformed(const Request& request, const ExactSpline& spline, std::size_t axis,
                        std::size_t part = 0) {
  const std::vector<Rational> knots = reference::to_rationals(request.knots);
  switch (request.operation) {
    case Operation::differentiate:
      return reference::differentiate(spline, axis);
    case Operation::antiderivative:
      return reference::antiderivative(spline, axis);
    case Operation::extract_bezier:
      return reference::extract_bezier(spline, axis);
    case Operation::elevate_degree:
      return reference::elevate_degree(spline, axis);
    case Operation::remove_knot:
      return reference::remove_knot(spline, knots[0], static_cast<int>(knots.size()), axis);
    case Operation::reverse:
      return reference::reverse(spline, axis);
    case Operation::split: {
      auto [lower, upper] = reference::split(spline, knots[0], axis);
      return std::move(part == 0 ? lower : upper);
    }
    default:
      return reference::refine(spline, knots, axis);
  }
}

}  // namespace

Target target_of(const Request& request, const ExactSpline& spline, std::size_t axis, double allowance,
                 Format format) {
  const Operation operation = request.operation;
  std::vector<int> derivative(spline.variables());
  derivative[axis] = operation == Operation::differentiate ? 1 : 0;
  const bool is_other = operation == Operation::antiderivative || operation == Operation::remove_knot ||
                        operation == Operation::reverse;
  ExactSpline function = is_other ? transformed(request, spline, axis) : spline;
  Scaler scaler = operation == Operation::antiderivative ? antiderivative_scaler(spline, axis)
                  : operation == Operation::remove_knot
                      ? removal_scaler(function, axis, request.knots[0], request.knots.size())
                      : Scaler(function);
  return {Oracle(std::move(function), std::move(scaler), allowance, format), std::move(derivative)};
}

std::optional<ExactSpline> exact_reply(const Request& request, std::size_t part, const SplineData& like) {
  return on_knots_of(transformed(request, to_exact(request.spline), request.axis, part), like);
}

// The Greville abscissae of one span are at least 1/n of it apart, so they stay apart when each is moved by
// less than 1/(4n) of it to a short binary fraction. By Schoenberg and Whitney, they then still determine a
// spline.
std::vector<Rational> telling_coordinates(const std::vector<double>& a, const std::vector<double>& b,
                                          int degree, bool with_midpoints) {
  const int n = degree;
  const double lower = a[n];
  const double upper = a[a.size() - 1 - n];
  std::vector<double> both;
  std::ranges::set_union(a, b, std::back_inserter(both));
  std::vector<double> t(n + 1, lower);
  for (const double knot : both) {
    if (lower < knot && knot < upper && knot != t[t.size() - 1 - n]) t.push_back(knot);
  }
  t.insert(t.end(), n + 1, upper);

  const auto parts = static_cast<int>(std::bit_ceil(8U * (n + 1)));
  std::vector<std::pair<std::size_t, int>> places;  // a span, and how many of its parts
  for (std::size_t i = 0; i + n + 1 < t.size(); ++i) {
    if (t[i] < t[i + 1] && (with_midpoints || n == 0)) places.emplace_back(i, parts / 2);
    if (n == 0) continue;
    Wide offset;  // of the abscissa from t_{i+1}
    for (int j = 2; j <= n; ++j) offset += (Wide(t[i + j]) - t[i + 1]) / n;
    std::size_t span = i;
    while (span < i + n && (t[span] == t[span + 1] || Wide(t[span + 1]) - t[i + 1] < offset)) ++span;
    const Wide fraction = (offset - (Wide(t[span]) - t[i + 1])) / (Wide(t[span + 1]) - t[span]);
    places.emplace_back(
        span, static_cast<int>(std::clamp(std::round(fraction.narrow() * parts), 1.0, parts - 1.0)));
  }
  std::sort(places.begin(), places.end());
  places.erase(std::unique(places.begin(), places.end()), places.end());
  std::vector<Rational> coordinates;
  for (const auto& [span, part] : places) {
    const Rational start = reference::to_rational(t[span]);
    coordinates.push_back(start + (reference::to_rational(t[span + 1]) - start) * part / parts);
  }
  return coordinates;
}

}  // namespace splinecert
