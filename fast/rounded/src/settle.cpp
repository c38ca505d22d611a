// No enclosure can tell an exact zero or an exact tie from its neighbours, and ordinary data is full of both:
// zero or equal coefficients, integer points on integer knots. Two arguments settle most of them cheaply.
#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>
#include <numeric>

#include "task.hpp"

namespace splinecert::fast::detail {
namespace {

constexpr int no_exponent = 1 << 20;

/// |value| = odd * 2^exponent
struct Dyadic {
  std::uint64_t odd = 0;
  int exponent = no_exponent;

  explicit Dyadic(double value) {
    if (value == 0) return;
    const auto bits = std::bit_cast<std::uint64_t>(std::abs(value));
    const auto field = static_cast<int>(bits >> 52);
    const std::uint64_t significand = field == 0 ? bits : (bits & ((1ULL << 52) - 1)) | (1ULL << 52);
    odd = significand >> std::countr_zero(significand);
    exponent = std::max(field, 1) - 1075 + std::countr_zero(significand);
  }
};

double coefficient(const ActiveWindow& window, const Orders& j, std::size_t component) {
  const Form& plain = window.spline->plain;
  return plain.coefficients.data()[window.control_point(j) * plain.width + component];
}

/// Whether the j-th active B-spline starts or ends at x so flatly that the derivative is zero there.
bool vanishes(const RoundingTask& task, const ActiveWindow& window, const double* point, const Orders& j) {
  for (std::size_t v = 0; v < task.spline->plain.variables; ++v) {
    const AxisState& axis = task.spline->axis(v);
    const double* knots = axis.t + window.spans[v] - axis.n + j[v];
    if (point[v] == knots[0] && j[v] > task.orders[v]) return true;
    if (point[v] == knots[axis.n + 1] && axis.n - j[v] > task.orders[v]) return true;
  }
  return false;
}

/// Zero because every coefficient that counts is, or because they do not change along a differentiated axis.
bool is_zero_by_structure(const RoundingTask& task, const ActiveWindow& window, const double* point,
                          std::size_t component) {
  const std::size_t variables = task.spline->plain.variables;
  const auto everywhere = [&](const auto& holds) {
    Orders j{};
    do {
      if (!holds(j, coefficient(window, j, component))) return false;
    } while (advance(j, window.degrees, variables));
    return true;
  };
  if (everywhere([&](const Orders& j, double c) { return c == 0 || vanishes(task, window, point, j); }))
    return true;
  for (std::size_t v = 0; v < variables; ++v) {
    if (task.orders[v] == 0) continue;
    const auto constant = [&](Orders j, double c) {
      j[v] = 0;
      return c == coefficient(window, task.spline->rational() ? Orders{} : j, component);
    };
    if ((task.orders[v] > window.degrees[v] && !task.spline->rational()) || everywhere(constant)) return true;
  }
  return false;
}

/// Whether the piece is a straight line along this axis, as far as exact operations on doubles can show. The
/// coefficients are multiples of 2^unit, and the knot gaps are exact.
bool is_straight(const ActiveWindow& window, std::size_t v, std::size_t component, int unit) {
  const int n = window.degrees[v];
  const double* t = window.spline->axis(v).t + window.spans[v] + 1 - n;
  const auto is_short = [](double value) {
    return Dyadic(value).odd >> 26 == 0 && std::abs(value) < 0x1p500 &&
           (value == 0 || std::abs(value) > 0x1p-500);
  };
  const double limit = std::ldexp(1.0, unit + 52);
  Orders last = window.degrees;
  last[v] = 0;
  Orders row{};
  do {
    double rise = 0;
    for (Orders j = row; j[v] < n;) {
      const double below = coefficient(window, j, component);
      const int i = j[v]++;
      const double step = coefficient(window, j, component) - below;
      if (i == 0) rise = step;
      if (!(std::abs(step) < limit) || !is_short(step) || !is_short(t[n + i] - t[i]) ||
          step * (t[n] - t[0]) != rise * (t[n + i] - t[i]))
        return false;
    }
  } while (advance(row, last, window.spline->plain.variables));
  return true;
}

/// The exact value is a whole multiple of 2^exponent / divisor.
struct Lattice {
  int exponent = no_exponent;
  double divisor = 1;
};

/// Each level of the triangle multiplies by distances, which are multiples of the lowest bit of x and the
/// knots, or by a whole number, and divides by one of its knot gaps. Nothing if those have too many bits.
/// On a straight line the higher powers of x cancel, so its lowest bit counts once.
std::optional<Lattice> find_lattice(const RoundingTask& task, const ActiveWindow& window, const double* point,
                                    std::size_t component) {
  Lattice lattice;
  Orders index{};
  do {
    lattice.exponent = std::min(lattice.exponent, Dyadic(coefficient(window, index, component)).exponent);
  } while (advance(index, window.degrees, task.spline->plain.variables));
  const int coefficient_unit = lattice.exponent;

  for (std::size_t v = 0; v < task.spline->plain.variables; ++v) {
    const int n = window.degrees[v];
    const double* t = task.spline->axis(v).t + window.spans[v] + 1 - n;
    int knot_unit = no_exponent;
    for (int i = 0; i < 2 * n; ++i) knot_unit = std::min(knot_unit, Dyadic(t[i]).exponent);
    if (n > 0 && !(t[2 * n - 1] - t[0] < std::ldexp(1.0, knot_unit + 52)))
      return std::nullopt;  // gaps are exact
    const int point_unit = std::min(knot_unit, Dyadic(point[v]).exponent);
    const int true_degree =
        n > 1 && point_unit < knot_unit && is_straight(window, v, component, coefficient_unit) ? 1 : n;
    for (int k = 1; k <= n; ++k) {
      std::uint64_t multiple = 1;
      int twos = -no_exponent;
      for (int j = 0; j < k; ++j) {
        const Dyadic gap(t[n + j] - t[n - k + j]);
        if (gap.odd >> 30 != 0 || multiple >> 30 != 0) return std::nullopt;
        if (gap.odd != multiple) multiple = std::lcm(multiple, gap.odd);
        twos = std::max(twos, gap.exponent);
      }
      lattice.divisor *= static_cast<double>(multiple);
      lattice.exponent -= twos;
      if (k <= n - task.orders[v])
        lattice.exponent += k <= true_degree - task.orders[v] ? point_unit : knot_unit;
    }
  }
  return lattice;
}

}  // namespace

std::optional<double> settle(const RoundingTask& task, const double* point, std::size_t component,
                             const Enclosure& enclosure) {
  const ActiveWindow window(task, point);
  if (!(std::abs(enclosure.high) > 2 * enclosure.radius) &&
      is_zero_by_structure(task, window, point, component))
    return 0.0;
  if (task.spline->rational()) return std::nullopt;
  const std::optional<Lattice> lattice = find_lattice(task, window, point, component);
  if (!lattice) return std::nullopt;

  // The exact value is less than four radii from zero, or from the midpoint of two doubles. If any other
  // multiple would be farther off, it is that very number.
  const auto isolated = [&](int exponent) {
    return 8 * enclosure.radius * lattice->divisor <
           std::ldexp(1.0, std::min({lattice->exponent, exponent, 1023}));
  };
  if (std::abs(enclosure.high) <= 2 * enclosure.radius)
    return isolated(no_exponent) ? std::optional(0.0) : std::nullopt;
  const double below = enclosure.high + (enclosure.low - enclosure.radius);
  const double above = enclosure.high + (enclosure.low + enclosure.radius);
  const bool neighbours =
      std::isfinite(above - below) && below < above && std::nextafter(below, above) == above;
  if (!neighbours || !isolated(std::ilogb(above - below) - 1)) return std::nullopt;
  return std::bit_cast<std::uint64_t>(below) % 2 == 0 ? below : above;
}

}  // namespace splinecert::fast::detail
