// What the operations along one axis have in common.
#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <stdexcept>

#include "arguments.hpp"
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

inline void check_knot_inside(const AxisState& axis, double knot) {
  if (!axis.contains(knot)) {
    throw std::invalid_argument("the knot " + text(knot) + " is outside the domain [" + text(axis.lower) +
                                ", " + text(axis.upper) + "]");
  }
}

[[noreturn]] inline void throw_overflow() {
  throw std::overflow_error("a coefficient of the result is too large for a double");
}

/// The knots with the first and the last once more.
inline std::vector<double> with_ends_repeated(std::span<const double> knots) {
  std::vector<double> longer{knots.front()};
  longer.insert(longer.end(), knots.begin(), knots.end());
  longer.push_back(knots.back());
  return longer;
}

/// A spline like the given one, with another axis in this one's place and new numbers.
inline Spline with_axis(const Spline& like, std::size_t axis, Axis replacement,
                        std::span<const double> coefficients, std::span<const double> weights = {}) {
  if (std::any_of(coefficients.begin(), coefficients.end(), [](double c) { return std::isinf(c); }))
    throw_overflow();
  std::vector<Axis> axes = like.axes();
  axes[axis] = std::move(replacement);
  return {std::move(axes), coefficients, like.components(), weights};
}

}  // namespace splinecert::fast::detail
