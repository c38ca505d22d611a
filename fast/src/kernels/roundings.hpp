// How often each kernel rounds one term of its sum. A result is a sum of terms c_i * (a product of weights),
// and S is the sum of their absolute values; so K roundings leave an error of at most K u S, to first order.
#pragma once

#include <span>

namespace splinecert::fast::detail {

struct Roundings {
  int per_degree = 0;  ///< times n, along each axis
  int per_axis = 0;
  int per_term = 0;  ///< times the product of the n + 1

  [[nodiscard]] constexpr double count(std::span<const int> degrees) const {
    double along_axes = 0;
    double terms = 1;
    for (const double n : degrees) {
      along_axes += per_degree * n + per_axis;
      terms *= n + 1;
    }
    return along_axes + per_term * terms;
  }
};

/// A step of the triangle: the distance, the gap, its reciprocal, the weight, the product and the sum. A
/// level that differentiates takes a step's place, with fewer.
inline constexpr int step_roundings = 6;

/// triangle-inl.hpp: n steps.
inline constexpr Roundings triangle_roundings{.per_degree = step_roundings};

/// pieces.hpp: d_j once, p and q in n factors, and 2 n + 1 times in Horner's rule. It holds strictly inside a
/// span; a point on a knot has triangle_roundings.
inline constexpr Roundings piece_roundings{.per_degree = 3, .per_axis = 2};

/// window-inl.hpp: the weights, a product for each axis, and a sum for each other term.
inline constexpr Roundings window_roundings{.per_degree = step_roundings, .per_axis = 1, .per_term = 1};

/// jet_kernel.cpp: along each axis the weight, a difference, the product and n sums.
inline constexpr Roundings jet_roundings{.per_degree = step_roundings + 1, .per_axis = 2};

/// cubic_kernel.cpp: along each axis a difference, the product and two sums, and the weight.
inline constexpr Roundings cubic_roundings{.per_axis = 4 + 3 * step_roundings};

/// The same with the weights of spaced-inl.hpp. The longest is a^3 / 6: three roundings in each a, one in
/// 1 / 6, and three products.
inline constexpr Roundings spaced_roundings{.per_axis = 4 + (3 * 3 + 1 + 3)};

/// careful.cpp: as a window, but a step divides by the gap and so has no reciprocal.
inline constexpr Roundings careful_roundings{.per_degree = step_roundings - 1, .per_axis = 1, .per_term = 1};

/// At least each of the others, since the sum of the n is less than the product of the n + 1.
inline constexpr Roundings engine_roundings{.per_degree = step_roundings, .per_axis = 2, .per_term = 1};

}  // namespace splinecert::fast::detail
