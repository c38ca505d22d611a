#include "requests/requests.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "requests/knot_runs.hpp"

namespace splinecert {
namespace {

void require(bool holds, std::string_view message) {
  if (!holds) throw std::invalid_argument(std::string(message));
}

void check_in_domain(const SplineData& spline, std::size_t axis, double x) {
  if (!(spline.lower(axis) <= x && x <= spline.upper(axis))) {
    throw std::invalid_argument(
        fmt::format("{} is outside the domain [{}, {}]", x, spline.lower(axis), spline.upper(axis)));
  }
}

/// The domain's knots with both ends `degree` + 1 times, and the others `extra` more times than before.
std::vector<double> clamped_knots(const SplineData& spline, std::size_t axis, int degree, int extra) {
  std::vector<double> knots;
  for (const double knot : breakpoints(spline, axis)) {
    const bool end = knot == spline.lower(axis) || knot == spline.upper(axis);
    knots.insert(knots.end(),
                 end ? degree + 1 : std::min(multiplicity(spline.knots[axis], knot) + extra, degree + 1),
                 knot);
  }
  return knots;
}

void validate_transform(const Request& request) {
  const SplineData& spline = request.spline;
  const Operation operation = request.operation;
  require(request.axis < spline.variables(), "the spline has no such axis");
  const bool cuts = operation == Operation::remove_knot || operation == Operation::split;
  require((inserts_knots(operation) || cuts) != request.knots.empty(),
          "insert_knot, refine, remove_knot and split take knots, and no other operation does");
  for (const double knot : request.knots) {
    check_in_domain(spline, request.axis, knot);
    require(operation == Operation::refine || knot == request.knots.front(), "this operation takes one knot");
    require(!cuts || (knot != spline.lower(request.axis) && knot != spline.upper(request.axis)),
            "the knot must not be an end of the domain");
  }
  require(operation != Operation::split || request.knots.size() == 1, "split takes one knot");
  require(operation != Operation::remove_knot ||
              std::ssize(request.knots) <= multiplicity(spline.knots[request.axis], request.knots.front()),
          "the knot is not there as many times as it is to be removed");
}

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

void validate(const Request& request) {
  const SplineData& spline = request.spline;
  const Operation operation = request.operation;
  validate(spline);
  const bool linear = operation == Operation::integrate || operation == Operation::differentiate ||
                      operation == Operation::antiderivative;
  require(!linear || !spline.rational(), "this operation is not for a spline with weights");
  if (!gives_values(operation)) {
    validate_transform(request);
    return;
  }
  require(!request.points.empty() && request.points.size() % spline.variables() == 0,
          "there must be points, each with one coordinate for each variable");
  for (std::size_t i = 0; i < request.points.size(); ++i) {
    const double x = request.points[i];
    if (!is_pointwise(operation) || std::isinf(x)) check_in_domain(spline, i % spline.variables(), x);
    require(!request.integer_points || (x == std::floor(x) && std::abs(x) < 0x1p53),
            "integer points must be whole numbers");
  }
  if (operation == Operation::integrate) {
    require(request.points.size() == 2 * spline.variables(), "an integral takes two corners");
    return;
  }
  require(request.derivative.size() == spline.variables(),
          "the derivative must have one order for each variable");
  double box = 1;
  for (const int order : request.derivative) {
    require(order >= 0, "a derivative's order must not be negative");
    box *= order + 1.0;
  }
  require(box <= 1024 || !spline.rational(), "the derivative's order is too high for a spline with weights");
  require(box <= 1024 || operation != Operation::derivatives, "there would be more than 1024 derivatives");
  require(operation != Operation::basis || (spline.variables() == 1 && spline.size(0) <= 2048),
          "basis is for one variable and at most 2048 B-splines");
  require(reply_rows(request) <= (std::size_t{1} << 24) / reply_width(request),
          "the reply would have more than 2^24 numbers");
}

std::vector<std::vector<double>> grid_coordinates(const Request& request) {
  std::vector<std::vector<double>> coordinates(request.spline.variables());
  for (std::size_t i = 0; i < request.points.size(); ++i)
    coordinates[i % coordinates.size()].push_back(request.points[i]);
  return coordinates;
}

std::size_t reply_rows(const Request& request) {
  const std::size_t count = request.points.size() / request.spline.variables();
  if (request.operation == Operation::integrate) return 1;
  if (request.operation != Operation::evaluate_grid) return count;
  std::size_t rows = 1;
  for (std::size_t v = 0; v < request.spline.variables(); ++v)
    rows = std::min<std::size_t>(rows * count, 1U << 31);
  return rows;
}

std::size_t reply_width(const Request& request) {
  if (request.operation == Operation::basis) return request.spline.size(0);
  std::size_t width = request.spline.components;
  for (const int order : request.derivative)
    width *= request.operation == Operation::derivatives ? order + 1 : 1;
  return width;
}

std::vector<double> reply_points(const Request& request) {
  if (request.operation != Operation::evaluate_grid) return request.points;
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
    if (request.points[i] < request.spline.lower(v) || request.points[i] > request.spline.upper(v))
      return true;
  }
  return false;
}

bool has_nan_point(const Request& request) {
  return std::ranges::any_of(request.points, [](double x) { return std::isnan(x); });
}

std::vector<std::vector<int>> reply_orders(const Request& request) {
  if (request.operation != Operation::derivatives) return {request.derivative};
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

std::vector<SplineData> reply_spaces(const Request& request) {
  const SplineData& spline = request.spline;
  SplineData space{spline.degree, spline.knots, spline.components, {}};
  int& n = space.degree[request.axis];
  std::vector<double>& t = space.knots[request.axis];
  switch (request.operation) {
    case Operation::differentiate:
      if (n == 0) break;
      --n;
      t = std::vector<double>(t.begin() + 1, t.end() - 1);
      break;
    case Operation::antiderivative:
      ++n;
      t.insert(t.begin(), spline.knots[request.axis].front());
      t.push_back(spline.knots[request.axis].back());
      break;
    case Operation::extract_bezier:
      t = clamped_knots(spline, request.axis, n, n);
      break;
    case Operation::elevate_degree:
      t = clamped_knots(spline, request.axis, ++n, 1);
      break;
    case Operation::remove_knot: {
      const auto first = std::lower_bound(t.begin(), t.end(), request.knots.front());
      t.erase(first, first + std::ssize(request.knots));
      break;
    }
    case Operation::reverse:
      std::reverse(t.begin(), t.end());
      for (double& knot : t) knot = 0 - knot;
      break;
    case Operation::split: {
      SplineData upper = space;
      const double knot = request.knots.front();
      std::vector<double>& above = upper.knots[request.axis];
      above.erase(above.begin(), std::upper_bound(above.begin(), above.end(), knot));
      above.insert(above.begin(), n + 1, knot);
      t.erase(std::lower_bound(t.begin(), t.end(), knot), t.end());
      t.insert(t.end(), n + 1, knot);
      return {std::move(space), std::move(upper)};
    }
    default:
      t.insert(t.end(), request.knots.begin(), request.knots.end());
      std::stable_sort(t.begin(), t.end());
  }
  return {std::move(space)};
}

std::size_t slice_size(const SplineData& spline, std::size_t axis) {
  std::size_t size = 1;
  for (std::size_t v = axis + 1; v < spline.variables(); ++v) size *= spline.size(v);
  return size;
}

bool is_periodic(const SplineData& spline) {
  for (std::size_t v = 0; v < spline.variables(); ++v) {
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
    const KnotTraits knots(spline.knots[v], spline.degree[v]);
    int steps = request.derivative.empty() ? 0 : request.derivative[v];
    if (!spline.rational()) steps = std::min(steps, spline.degree[v]);
    if (request.operation == Operation::integrate || (!gives_values(request.operation) && v == request.axis))
      steps = 1;
    const auto octaves = [](Wide x) { return static_cast<int>(std::max<std::int64_t>(x.exponent(), 0)); };
    const int up = octaves(Wide(2 * (spline.degree[v] + 1)) / knots.least_gap) + weight_spread;
    const int down = octaves(knots.width);
    double beyond = 0;  // an end piece grows as the n-th power of the distance
    for (std::size_t i = v; i < request.points.size(); i += spline.variables())
      beyond = std::max({beyond, spline.lower(v) - request.points[i], request.points[i] - spline.upper(v)});
    if (std::isinf(beyond)) return false;
    if (beyond > 0) growth += spline.degree[v] * octaves(4 * Wide(beyond) / knots.least_gap + 2);
    if (std::max(up, down) > format.gain_range()) return false;
    growth += steps * up;
    decay += steps * down;
  }
  return std::max(growth, decay) <= format.gain_range();
}

bool reply_is_finite(const Request& request, Format format) {
  if (request.operation != Operation::differentiate && request.operation != Operation::antiderivative)
    return true;
  const int n = request.spline.degree[request.axis];
  const KnotTraits knots(request.spline.knots[request.axis], n);
  double largest = 0;
  for (const double c : request.spline.coefficients) largest = std::max(largest, std::abs(c));
  const Wide gain =
      request.operation == Operation::differentiate ? Wide(2 * n) / knots.least_gap : 2 * knots.width;
  return largest * gain < Wide::scaled(1, format.range() - 1);
}

}  // namespace splinecert
