// The engine's error bound: a result is within roundings(...) * u * S of the exact one, underflow apart.
#pragma once

#include "kernels/roundings.hpp"
#include "leibniz.hpp"
#include "state.hpp"

namespace splinecert::fast::detail {

inline double roundings(const SplineState& spline, const Orders& orders) {
  Orders degrees{};
  double total_order = 0;
  double clamping = 0;  // see change_basis()
  for (std::size_t v = 0; v < spline.plain.variables; ++v) {
    degrees[v] = spline.axis(v).n;
    total_order += orders[v];
    if (!spline.axis(v).shifts_exactly) clamping += 6 * degrees[v] + 1;
  }
  const double count = 1 + clamping + engine_roundings.count({degrees.data(), spline.plain.variables});
  if (!spline.rational()) return count;

  // With weights, each order of Leibniz's rule adds the errors of A and w, one rounding for each of its
  // terms, those of a binomial coefficient, and five for w_i c_i, the two products and the quotient.
  return (total_order + 1) * (2 * count + static_cast<double>(box_size(orders)) + 2 * total_order + 5);
}

inline constexpr double unit_roundoff = 0x1p-53;

/// A result is within relative * S + absolute of the exact one, where S is as the engine computes it.
struct ErrorBound {
  double relative;
  double absolute;
};

inline ErrorBound error_bound(const SplineState& spline, const Orders& orders) {
  // With K roundings, the terms of second order and the error of S itself are each about K u of the bound,
  // and K u is far below this.
  constexpr double second_order = 0x1p-10;
  // Each underflow is an error below 2^-1074, which at most a coefficient and the gain multiply, and there
  // are far fewer than 2^52 of them.
  constexpr double underflows = 0x1p-1022;
  return {roundings(spline, orders) * unit_roundoff * (1 + second_order),
          underflows * std::max(1.0, spline.largest_coefficient) * spline.gain(orders)};
}

}  // namespace splinecert::fast::detail
