#include "arguments.hpp"

#include <charconv>
#include <cmath>
#include <functional>
#include <new>
#include <stdexcept>

namespace splinecert::fast::detail {

using std::to_string;

std::string text(double value) {
  std::array<char, 32> buffer{};
  return {buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), value).ptr};
}

void check_knots(std::span<const double> knots) {
  const auto entry = [&](std::size_t i) { return "knots[" + to_string(i) + "] = " + text(knots[i]); };
  for (std::size_t i = 0; i < knots.size(); ++i) {
    if (!std::isfinite(knots[i])) throw std::invalid_argument(entry(i) + "; knots must be finite");
    if (i > 0 && knots[i - 1] > knots[i]) {
      throw std::invalid_argument(entry(i) + " is less than " + entry(i - 1) + "; knots must not decrease");
    }
  }
}

void check_period(int degree, std::span<const double> knots) {
  if (degree > 4096) {  // nothing else bounds it, as the knots may be few
    throw std::invalid_argument("a periodic axis has degree at most 4096, not " + to_string(degree));
  }
  if (knots.size() < 2) {
    throw std::invalid_argument("a periodic axis needs at least 2 knots, the ends of its period, not " +
                                to_string(knots.size()));
  }
  if (knots.front() != knots.back()) return;
  check_knots(knots);
  throw std::invalid_argument("the period is zero: the first and the last knot are both " +
                              text(knots.front()));
}

void check_variables(std::size_t variables) {
  if (variables == 0 || variables > max_variables) {
    throw std::invalid_argument("a spline has 1 to " + to_string(max_variables) + " variables, not " +
                                to_string(variables));
  }
}

void check_weights(std::span<const double> weights, double control_points) {
  if (control_points != static_cast<double>(weights.size())) {
    throw std::invalid_argument("there are " + text(control_points) + " control points but " +
                                to_string(weights.size()) + " weights");
  }
  for (std::size_t i = 0; i < weights.size(); ++i) {
    if (!(weights[i] > 0) || std::isinf(weights[i])) {
      throw std::invalid_argument("weights[" + to_string(i) + "] = " + text(weights[i]) +
                                  "; weights must be positive and finite");
    }
  }
}

void check_order(int order) {
  if (order < 0) throw std::invalid_argument("a derivative's order must not be negative");
}

Orders checked_orders(const Options& options, std::size_t variables, bool whole_box) {
  if (options.threads < 0) throw std::invalid_argument("the number of threads must not be negative");
  Orders orders{};
  if (options.derivative.empty()) return orders;
  if (options.derivative.size() != variables) {
    throw std::invalid_argument("the derivative has " + to_string(options.derivative.size()) +
                                " orders, but the spline has " + to_string(variables) + " variables");
  }
  double box = 1;
  for (std::size_t v = 0; v < variables; ++v) {
    orders[v] = options.derivative[v];
    check_order(orders[v]);
    box *= orders[v] + 1.0;
  }
  if (whole_box && box > 1024) {  // Leibniz's rule costs the square of this
    throw std::invalid_argument("this derivative needs all lower ones, and there are more than 1024 of them");
  }
  return orders;
}

std::size_t checked_point_count(std::span<const double> points, std::size_t variables) {
  if (variables == 1) return points.size();
  if (points.size() % variables != 0) {
    throw std::invalid_argument(to_string(points.size()) + " coordinates do not make whole points of " +
                                to_string(variables) + " variables");
  }
  return points.size() / variables;
}

std::size_t checked_product(std::size_t a, std::size_t b) {
  std::size_t product = 0;
  if (__builtin_mul_overflow(a, b, &product) || product > PTRDIFF_MAX / sizeof(double)) {
    throw std::length_error(to_string(a) + " times " + to_string(b) + " values are too many to address");
  }
  return product;
}

void check_room(std::span<const double> values, std::size_t points, std::size_t components) {
  if (values.size() != checked_product(points, components)) {
    throw std::invalid_argument(to_string(points) + " points give " + to_string(points * components) +
                                " values, but there is room for " + to_string(values.size()));
  }
}

void check_apart(std::span<const double> a, std::span<const double> b, const char* message) {
  const std::less<> before;
  if (before(a.data(), b.data() + b.size()) && before(b.data(), a.data() + a.size()))
    throw std::invalid_argument(message);
}

std::size_t checked_batch(const SplineState& spline, std::span<const double> points,
                          std::span<const double> values) {
  const std::size_t count = checked_point_count(points, spline.plain.variables);
  check_room(values, count, spline.plain.width);
  check_apart(values, points, "the values must not overlap the points");
  return count;
}

std::vector<double> allocate_values(std::size_t count) {
  // A system that overcommits memory would grant far more than it has, and kill the process on first use.
  constexpr std::size_t most = std::size_t{1} << 31;
  if (count > most) {
    throw std::length_error(to_string(count) +
                            " values are more than the 2^31 that one call allocates; pass your own array, or "
                            "evaluate in parts");
  }
  try {
    return std::vector<double>(count);
  } catch (const std::bad_alloc&) {
    throw std::length_error("there is no memory for " + to_string(count) + " values");
  }
}

const AxisState& checked_axis(const SplineState& spline, std::size_t axis) {
  if (axis >= spline.plain.variables) {
    throw std::invalid_argument("there is no axis " + to_string(axis) + "; the spline has " +
                                to_string(spline.plain.variables) + ", counted from 0");
  }
  return spline.axis(axis);
}

void check_no_weights(const SplineState& spline, const std::string& what) {
  if (spline.rational()) throw std::invalid_argument(what + " is not defined for a spline with weights");
}

void throw_outside(const AxisState& axis, double x, const std::string& what) {
  throw std::domain_error(what + ": " + text(x) + " is outside the domain [" + text(axis.lower) + ", " +
                          text(axis.upper) + "]");
}

}  // namespace splinecert::fast::detail
