#include "certifier/requests.hpp"

#include <algorithm>
#include <cmath>

#include "requests/knot_runs.hpp"

namespace splinecert {
namespace {

/// The least and greatest binary exponents of the numbers that are not zero.
std::pair<int, int> exponents(const std::vector<double>& values) {
  double least = 1;
  double most = 1;
  for (const double value : values) {
    if (value != 0) least = std::min(least, std::abs(value));
    most = std::max(most, std::abs(value));
  }
  return {std::ilogb(least), std::ilogb(most)};
}

}  // namespace

bool is_same(const Request& a, const Request& b) {
  return has_nan_point(a) ? to_json(a) == to_json(b) : a == b;
}

std::vector<std::vector<double>> grid_coordinates(const Request& request) {
  std::vector<std::vector<double>> coordinates(request.spline.variables());
  for (std::size_t i = 0; i < request.points.size(); ++i)
    coordinates[i % coordinates.size()].push_back(request.points[i]);
  return coordinates;
}

std::vector<double> reply_points(const Request& request) {
  if (fields_of(request.operation).points != Fields::Points::grid) return request.points;
  const std::vector<std::vector<double>> coordinates = grid_coordinates(request);
  std::vector<double> points(reply_rows(request) * coordinates.size());
  for (std::size_t row = 0; row < reply_rows(request); ++row) {
    for (std::size_t v = coordinates.size(), rest = row; v-- > 0; rest /= coordinates[v].size())
      points[row * coordinates.size() + v] = coordinates[v][rest % coordinates[v].size()];
  }
  return points;
}

bool has_outside_point(const Request& request) {
  for (std::size_t i = 0; i < request.points.size(); ++i) {
    const std::size_t v = i % request.spline.variables();
    if (request.spline.is_periodic(v)) continue;
    if (request.points[i] < request.spline.lower(v) || request.points[i] > request.spline.upper(v))
      return true;
  }
  return false;
}

bool has_nan_point(const Request& request) {
  return std::ranges::any_of(request.points, [](double x) { return std::isnan(x); });
}

std::vector<std::vector<int>> reply_orders(const Request& request) {
  if (fields_of(request.operation).derivative != Fields::Orders::all_up_to) return {request.derivative};
  std::vector<std::vector<int>> all{{}};
  for (const int top : request.derivative) {
    std::vector<std::vector<int>> longer;
    for (const std::vector<int>& start : all) {
      for (int order = 0; order <= top; ++order) longer.emplace_back(start).push_back(order);
    }
    all = std::move(longer);
  }
  return all;
}

std::size_t slice_size(const SplineData& spline, std::size_t axis) {
  std::size_t size = 1;
  for (std::size_t v = axis + 1; v < spline.variables(); ++v) size *= spline.size(v);
  return size;
}

bool is_periodic(const SplineData& spline) {
  for (std::size_t v = 0; v < spline.variables(); ++v) {
    if (spline.is_periodic(v)) continue;
    const std::vector<double>& t = spline.knots[v];
    const std::size_t period = spline.size(v) - spline.degree[v];
    for (std::size_t i = period; i < t.size(); ++i) {
      if (t[i] - t[i - period] != spline.upper(v) - spline.lower(v)) return false;
    }
    const auto wraps = [&](const std::vector<double>& numbers, std::size_t slice) {
      for (std::size_t i = 0; i < numbers.size(); ++i) {
        if (i / slice % spline.size(v) >= period && numbers[i] != numbers[i - period * slice]) return false;
      }
      return true;
    };
    const std::size_t slice = slice_size(spline, v);
    if (!wraps(spline.coefficients, slice * spline.components) || !wraps(spline.weights, slice)) return false;
  }
  return true;
}

SplineData with_absolute_values(SplineData spline) {
  for (double& c : spline.coefficients) c = std::abs(c);
  return spline;
}

SplineData rounded_to(SplineData spline, Format format) {
  const auto round = [&](std::vector<double>& numbers) {
    for (double& number : numbers) number = format.round(number);
  };
  std::for_each(spline.knots.begin(), spline.knots.end(), round);
  round(spline.coefficients);
  round(spline.weights);
  return spline;
}

bool within_range(const Request& request, Format format) {
  const SplineData& spline = request.spline;
  const auto [least, most] = exponents(spline.coefficients);
  const auto [least_weight, most_weight] = exponents(spline.weights);
  if (std::max(-least, most) > format.coefficient_range() ||
      std::max(-least_weight, most_weight) > format.weight_range())
    return false;
  const auto [lightest, heaviest] = std::minmax_element(spline.weights.begin(), spline.weights.end());
  const int weight_spread = spline.rational() ? std::ilogb(*heaviest) - std::ilogb(*lightest) + 2 : 0;
  int growth = most_weight;
  int decay = -least_weight;
  for (std::size_t v = 0; v < spline.variables(); ++v) {
    const KnotTraits knots(spline, v);
    int steps = request.derivative.empty() ? 0 : request.derivative[v];
    if (!spline.rational()) steps = std::min(steps, spline.degree[v]);
    if (is_over_box(request.operation) || (fields_of(request.operation).axis && v == request.axis)) steps = 1;
    const auto octaves = [](Wide x) { return static_cast<int>(std::max<std::int64_t>(x.exponent(), 0)); };
    const int up = octaves(Wide(2 * (spline.degree[v] + 1)) / knots.least_gap) + weight_spread;
    const int down = octaves(knots.width);
    double beyond = 0;  // an end piece grows as the n-th power of the distance
    for (std::size_t i = v; i < request.points.size() && !spline.is_periodic(v); i += spline.variables())
      beyond = std::max({beyond, spline.lower(v) - request.points[i], request.points[i] - spline.upper(v)});
    if (std::isinf(beyond)) return false;
    if (beyond > 0) growth += spline.degree[v] * octaves(4 * Wide(beyond) / knots.least_gap + 2);
    if (std::max(up, down) > format.gain_range()) return false;
    growth += steps * up;
    decay += steps * down;
  }
  return std::max(growth, decay) <= format.gain_range();
}

}  // namespace splinecert
