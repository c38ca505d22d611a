// What the operations along one axis have in common.
#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <stdexcept>

#include "arguments.hpp"
#include "periodic.hpp"
#include "state.hpp"

namespace splinecert::fast::detail {

/// The control points as an array [outer][size][inner], with the axis in the middle.
struct Layout {
  std::size_t outer = 1;
  std::size_t size;
  std::size_t inner = 1;

  Layout(const SplineState& spline, std::size_t axis) : size(spline.axis(axis).size) {
    for (std::size_t v = 0; v < spline.plain.variables; ++v) {
      if (v != axis) (v < axis ? outer : inner) *= spline.axis(v).size;
    }
  }

  /// `count` slices along the axis, of which the i-th is the source(i)-th of `values`: coefficients or
  /// weights.
  template <class Source>
  [[nodiscard]] std::vector<double> select(std::span<const double> values, std::size_t count,
                                           const Source& source) const {
    const std::size_t slice = values.size() / (outer * size);
    std::vector<double> result(outer * count * slice);
    for (std::size_t o = 0; o < outer; ++o) {
      for (std::size_t i = 0; i < count; ++i)
        std::copy_n(values.data() + (o * size + source(i)) * slice, slice,
                    result.data() + (o * count + i) * slice);
    }
    return result;
  }
};

[[noreturn]] inline void throw_knot_outside(const AxisState& axis, double knot) {
  throw std::invalid_argument("the knot " + text(knot) + " is outside the domain [" + text(axis.lower) +
                              ", " + text(axis.upper) + "]");
}

inline void check_knot_inside(const AxisState& axis, double knot) {
  if (!axis.contains(knot)) throw_knot_outside(axis, knot);
}

/// A knot to insert or remove, as one of the domain or, rounded, of the period.
inline double checked_knot(const AxisState& axis, double knot) {
  if (axis.contains(knot)) return knot;
  if (!axis.admits(knot)) throw_knot_outside(axis, knot);
  return wrap(axis, knot, Side::right).value;
}

/// t_first .. t_last of a periodic axis, each rounded.
inline std::vector<double> checked_shifts(const AxisState& axis, std::ptrdiff_t first, std::ptrdiff_t last) {
  std::vector<double> knots = rounded_knots(axis, first, last);
  if (std::isinf(knots.front()) || std::isinf(knots.back()))
    throw std::overflow_error("a knot that is moved by a period is too large for a double");
  return knots;
}

[[noreturn]] inline void throw_overflow() {
  throw std::overflow_error("a coefficient of the result is too large for a double");
}

inline void check_no_overflow(std::span<const double> coefficients) {
  if (std::any_of(coefficients.begin(), coefficients.end(), [](double c) { return std::isinf(c); }))
    throw_overflow();
}

/// The knots with the first and the last once more.
inline std::vector<double> with_ends_repeated(std::span<const double> knots) {
  std::vector<double> longer(knots.size() + 2, knots.back());
  longer.front() = knots.front();
  std::copy(knots.begin(), knots.end(), longer.begin() + 1);
  return longer;
}

/// A spline like the given one, with another axis in this one's place and new numbers.
inline Spline with_axis(const Spline& like, std::size_t axis, Axis replacement,
                        std::span<const double> coefficients, std::span<const double> weights = {}) {
  std::vector<Axis> axes = like.axes();
  axes[axis] = std::move(replacement);
  return {std::move(axes), coefficients, like.components(), weights};
}

/// The spline on `replacement` whose i-th slice along the axis is the given one's source(i)-th.
template <class Source>
Spline rearranged(const Spline& spline, std::size_t axis, const Axis& replacement, const Source& source) {
  const Layout layout(Access::state(spline), axis);
  return with_axis(spline, axis, replacement,
                   layout.select(spline.coefficients(), replacement.size(), source),
                   layout.select(spline.weights(), replacement.size(), source));
}

}  // namespace splinecert::fast::detail
