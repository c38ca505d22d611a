// Points and knots that are whole periods away from a double, and so need not be doubles.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "state.hpp"
#include "wide.hpp"

namespace splinecert::fast::detail {

/// The number value + rest + periods * (upper - lower) on an axis. The value lies in the domain, and no
/// double lies between it and value + rest.
struct Position {
  const AxisState* axis;
  double value;
  std::ptrdiff_t periods = 0;
  Wide rest{};
};

/// Rounded once, however much cancels.
Wide operator-(const Position& a, const Position& b);

/// Infinite beyond the range of doubles.
double nearest(const Position& position);

/// t_i, where a periodic axis has one for every i.
Position knot_at(const AxisState& axis, std::ptrdiff_t i);

/// t_first .. t_last, each rounded.
std::vector<double> rounded_knots(const AxisState& axis, std::ptrdiff_t first, std::ptrdiff_t last);

/// The knots around a span as blossom_weights() reads them, with the span at place n.
struct KnotsAround {
  using value_type = Position;  // NOLINT(readability-identifier-naming): as in a container

  const AxisState* axis;
  std::ptrdiff_t span;

  Position operator[](std::ptrdiff_t i) const { return knot_at(*axis, span - axis->n + i); }
  [[nodiscard]] std::size_t size() const { return 2 * static_cast<std::size_t>(axis->n) + 2; }
};

/// The span of a position in the domain.
std::size_t span_at(const Position& position, Side side);

/// The point of the domain that is a whole number of periods from the finite x. It is found exactly, however
/// far away x is. The seam is the lower end for the limit from the right, and the upper for that from the
/// left.
Position wrap(const AxisState& axis, double x, Side side);

/// wrap_coordinates() along each periodic axis, for points with the variable fastest. Other coordinates are
/// copied.
void wrap_points(std::span<const AxisState* const> axes, Side side, const double* points, std::size_t count,
                 double* wrapped);

/// Whether that may have rounded x across a knot at which this derivative jumps.
bool may_cross_jump(const AxisState& axis, int order, double x, double wrapped);

/// A point reflected in the ends until it is in the domain.
struct Image {
  Position position;
  bool reversed;  ///< by an odd number of reflections, which exchange the sides
};
Image reflect(const AxisState& axis, double x, Side side);

}  // namespace splinecert::fast::detail
