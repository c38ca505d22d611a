// A tensor-product spline seen as a spline in one variable, whose coefficients are whole slices. Weights are
// multiplied in and become one more component, so every linear operation carries over to NURBS.
#pragma once

#include <utility>
#include <vector>

#include "support.hpp"

namespace splinecert::reference::detail {

template <class Number>
using Slice = std::vector<Number>;

/// The number of control points between neighbours along the axis.
template <class Number>
std::size_t stride(const Spline<Number>& spline, std::size_t axis) {
  std::size_t result = 1;
  for (std::size_t v = axis + 1; v < spline.variables(); ++v) result *= spline.axes()[v].size();
  return result;
}

template <class Number>
std::vector<Slice<Number>> slices(const Spline<Number>& spline, std::size_t axis) {
  std::vector<Slice<Number>> result(checked_axis(spline, axis).size());
  const std::size_t step = stride(spline, axis);
  const std::size_t components = spline.components();
  for (std::size_t i = 0; i < spline.coefficients().size() / components; ++i) {
    Slice<Number>& slice = result[i / step % result.size()];
    for (std::size_t c = 0; c < components; ++c) {
      slice.push_back(spline.coefficients()[i * components + c]);
      if (spline.rational()) slice.back() *= spline.weights()[i];
    }
    if (spline.rational()) slice.push_back(spline.weights()[i]);
  }
  return result;
}

/// The inverse of slices(), with `replacement` in place of the axis.
template <class Number>
Spline<Number> from_slices(const Spline<Number>& like, std::size_t axis, Axis<Number> replacement,
                           const std::vector<Slice<Number>>& parts) {
  const std::size_t step = stride(like, axis);
  const std::size_t components = like.components();
  const std::size_t width = components + (like.rational() ? 1 : 0);
  std::vector<Number> coefficients;
  std::vector<Number> weights;
  for (std::size_t i = 0; i < parts.size() * parts.front().size() / width; ++i) {
    const Number* point =
        &parts[i / step % parts.size()][(i / step / parts.size() * step + i % step) * width];
    for (std::size_t c = 0; c < components; ++c) {
      coefficients.push_back(like.rational() ? Number(point[c] / point[components]) : point[c]);
    }
    if (like.rational()) weights.push_back(point[components]);
  }
  std::vector<Axis<Number>> axes = like.axes();
  axes[axis] = std::move(replacement);
  return {std::move(axes), std::move(coefficients), components, std::move(weights)};
}

/// The slices, on the axis `to`, of the function that has the slices c on `from`. It must lie in the space of
/// `to` on that axis's domain.
template <class Number>
std::vector<Slice<Number>> change_basis(const Axis<Number>& from, const std::vector<Slice<Number>>& c,
                                        const Axis<Number>& to);

/// The same function with `to` in place of the axis.
template <class Number>
Spline<Number> change_basis(const Spline<Number>& spline, std::size_t axis, const Axis<Number>& to) {
  return from_slices(spline, axis, to, change_basis(spline.axes()[axis], slices(spline, axis), to));
}

/// The spline on `replacement` whose i-th slice is the given one's source(i)-th, modulo their number.
template <class Number, class Source>
Spline<Number> rearranged(const Spline<Number>& spline, std::size_t axis, const Axis<Number>& replacement,
                          const Source& source) {
  const std::vector<Slice<Number>> old = slices(spline, axis);
  std::vector<Slice<Number>> c;
  for (std::size_t i = 0; i < replacement.size(); ++i) c.push_back(old[source(i) % old.size()]);
  return from_slices(spline, axis, replacement, c);
}

/// alpha a + beta b
template <class Number>
Slice<Number> combine(const Number& alpha, Slice<Number> a, const Number& beta, const Slice<Number>& b) {
  for (std::size_t e = 0; e < a.size(); ++e) a[e] = alpha * a[e] + beta * b[e];
  return a;
}

}  // namespace splinecert::reference::detail
