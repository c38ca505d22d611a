// The vectorised loops. Each call goes to the best SIMD target, and gives the same bits on every target.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "state.hpp"

namespace splinecert::fast::detail {

/// Copies knots. Returns a little less than the least gap between distinct ones; or 0 if it cannot vouch that
/// they are finite and in order.
double copy_knots(std::span<const double> knots, double* copy);

/// Copies coefficients. Returns a little more than the largest in size; or infinity if one is not finite.
double copy_coefficients(std::span<const double> coefficients, double* copy);

/// How far a wrapped point may be from the exact one: 2 u times the larger end in size.
inline double wrapping_error(const AxisState& axis) {
  return 0x1p-52 * std::max(-axis.lower, axis.upper);
}

/// Brings coordinates that lie `stride` apart into the period, and writes them as far apart. Those strictly
/// inside it stay as they are, and an infinite one becomes NaN.
void wrap_coordinates(const AxisState& axis, Side side, const double* x, std::size_t stride,
                      std::size_t count, double* wrapped);

/// So many points are evaluated before their results are looked over, while those are still in the cache.
inline constexpr std::size_t points_per_pass = 4096;

/// Up to this many points, nothing is worth arranging beforehand.
inline constexpr std::size_t short_batch = 64;

struct JetPlan;

/// What a kernel is to do, and all that the choice of one may depend on.
struct Job {
  const Form& form;
  std::size_t points;
  Side side;
  const JetPlan* plan = nullptr;  ///< for several derivatives at once; or else it is the form's value
};

/// Writes results[point][derivative][component], extending the end pieces. Returns false if a point is
/// outside the domain or NaN. With a plan, see SplineState::least_trusted() for what may underflow.
using Kernel = bool(const Job& job, const double* points, double* results);

/// paths.cpp says which jobs each one takes.
Kernel evaluate_binned, evaluate_spaced, evaluate_cubic, evaluate_jet, evaluate_single, evaluate_pieces,
    evaluate_triangles, evaluate_tensor, evaluate_components;

/// One axis of a grid: the active B-splines at each of its coordinates.
struct GridAxis {
  int n = 0;
  std::size_t count = 0;
  std::size_t stride = 0;            ///< the count, rounded up to whole vectors
  std::vector<std::int64_t> spans;   ///< [coordinate]
  std::vector<double> basis_values;  ///< [j * stride + coordinate]
};

GridAxis prepare_grid_axis(const AxisState& axis, Side side, std::span<const double> coordinates);

/// result[e] = the sum over j of B_j(coordinate) rows[j * row_stride + e], for e < length.
void combine_rows(const GridAxis& axis, std::size_t coordinate, const double* rows, std::size_t row_stride,
                  std::size_t length, double* result);

/// The values at all of the axis's coordinates of the curve with these padded coefficients.
void evaluate_grid_line(const GridAxis& axis, const double* coefficients, std::size_t width, double* values);

}  // namespace splinecert::fast::detail
