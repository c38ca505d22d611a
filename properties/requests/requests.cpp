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

std::string undeclared_space(const Capabilities& subject, const SplineData& spline, bool with_degenerate) {
  for (std::size_t v = 0; v < spline.variables(); ++v) {
    const int n = spline.degree[v];
    const KnotTraits knots(spline.knots[v], n);
    if (n < subject.min_degree || n > subject.max_degree) return fmt::format("degree {}", n);
    if (knots.unclamped && !subject.unclamped) return "unclamped knots";
    if (knots.interior_multiplicity > n && !subject.jumps) return "jumps";
    if (knots.degenerate && !subject.degenerate && !with_degenerate) return "multiplicities above n + 1";
  }
  return {};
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

void validate(const Request& request) {
  const SplineData& spline = request.spline;
  const Operation operation = request.operation;
  validate(spline);
  const bool linear = operation == Operation::basis || operation == Operation::integrate ||
                      operation == Operation::differentiate || operation == Operation::antiderivative;
  require(!linear || !spline.rational(), "this operation is not for a spline with weights");
  if (!gives_values(operation)) {
    require(request.axis < spline.variables(), "the spline has no such axis");
    require(operation != Operation::differentiate || spline.degree[request.axis] > 0,
            "degree 0 has no derivative spline");
    const bool inserts = operation == Operation::insert_knot || operation == Operation::refine;
    require(inserts != request.knots.empty(),
            "insert_knot and refine take knots, and no other operation does");
    for (const double knot : request.knots) {
      check_in_domain(spline, request.axis, knot);
      require(operation != Operation::insert_knot || knot == request.knots.front(),
              "insert_knot takes one knot");
    }
    return;
  }
  require(!request.points.empty() && request.points.size() % spline.variables() == 0,
          "there must be points, each with one coordinate for each variable");
  for (std::size_t i = 0; i < request.points.size(); ++i)
    check_in_domain(spline, i % spline.variables(), request.points[i]);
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
  return request.operation == Operation::basis ? request.spline.size(0) : request.spline.components;
}

SplineData reply_space(const Request& request) {
  const SplineData& spline = request.spline;
  SplineData space{spline.degree, spline.knots, spline.components, {}};
  int& n = space.degree[request.axis];
  std::vector<double>& t = space.knots[request.axis];
  switch (request.operation) {
    case Operation::differentiate:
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
    default:
      t.insert(t.end(), request.knots.begin(), request.knots.end());
      std::stable_sort(t.begin(), t.end());
  }
  return space;
}

std::string undeclared(const Capabilities& subject, const Request& request) {
  const SplineData& spline = request.spline;
  if (std::count(subject.operations.begin(), subject.operations.end(), request.operation) == 0) {
    return fmt::format("the operation {}", to_string(request.operation));
  }
  const auto outside = [](std::size_t count, int least, int most) {
    return std::cmp_less(count, least) || std::cmp_greater(count, most);
  };
  if (outside(spline.variables(), subject.min_variables, subject.max_variables))
    return fmt::format("splines of {} variable(s)", spline.variables());
  if (outside(spline.components, subject.min_components, subject.max_components))
    return fmt::format("splines of {} component(s)", spline.components);
  if (spline.rational() && !subject.rational) return "weights";
  for (std::size_t v = 0; v < request.derivative.size(); ++v) {
    if (request.derivative[v] > subject.max_derivative)
      return fmt::format("derivatives above order {}", subject.max_derivative);
    if (request.derivative[v] > spline.degree[v] && !subject.above_degree)
      return "derivatives above the degree";
  }
  if (std::string reason = undeclared_space(subject, spline, false);
      !reason.empty() || gives_values(request.operation))
    return reason;

  // A subject need not make a spline that it would not take. A derivative across a jump is the exception: its
  // extra B-spline is zero, and the coefficient of that is the subject's own affair.
  const SplineData space = reply_space(request);
  for (const double knot : request.knots) {
    if (multiplicity(space.knots[request.axis], knot) > space.degree[request.axis] + 1)
      return "insertion above multiplicity n + 1";
  }
  const std::string reason = undeclared_space(subject, space, request.operation == Operation::differentiate);
  return reason.empty() ? reason : "a result with " + reason;
}

bool within_range(const Request& request, Format format) {
  const SplineData& spline = request.spline;
  const auto [least, most] = exponents(spline.coefficients);
  const auto [least_weight, most_weight] = exponents(spline.weights);
  if (std::max(-least, most) > format.coefficient_range() ||
      std::max(-least_weight, most_weight) > format.coefficient_range() / 2)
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
    const int up = std::max(std::ilogb(2 * (spline.degree[v] + 1) / knots.least_gap), 0) + weight_spread;
    const int down = std::max(std::ilogb(knots.width), 0);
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
  long double largest = 0;
  for (const double c : request.spline.coefficients) largest = std::max<long double>(largest, std::abs(c));
  const long double gain =
      request.operation == Operation::differentiate ? 2 * n / knots.least_gap : 2 * knots.width;
  return largest * gain < std::ldexp(1.0L, format.range() - 1);
}

}  // namespace splinecert
