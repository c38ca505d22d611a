// Several derivatives of a tensor product in one pass over its coefficients.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "state.hpp"

namespace splinecert::fast::detail {

/// Which partial sums are needed. The axes are summed out from the last to the first, and each sum over the
/// later axes gives rise to one for each order along the next, from 0 up.
struct JetPlan {
  /// The results are these derivatives, in this order.
  JetPlan(const Form& form, std::span<const Orders> wanted);

  /// Of a result whose order is above the degree.
  static constexpr std::size_t zero = SIZE_MAX;

  struct Level {
    int last_order = 0;
    std::size_t sums = 0;            ///< how many there are once this axis is summed out
    std::vector<int> last_orders{};  ///< for each sum over the later axes
  };
  std::array<Level, max_variables> levels{};
  std::vector<std::size_t> sources;  ///< for each result, its place among the sums over all axes
};

/// Writes results[point][result][component] for a form of several variables that fits the kernels. Returns
/// false if a point is outside the domain or NaN. See SplineState::least_trusted() for what may underflow.
bool evaluate_jet(const Form& form, const JetPlan& plan, Side side, const double* points, std::size_t count,
                  double* results);

}  // namespace splinecert::fast::detail
