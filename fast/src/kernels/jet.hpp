// Several derivatives of a tensor product in one pass over its coefficients.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "state.hpp"

namespace splinecert::fast::detail {

inline constexpr std::size_t most_cubic_variables = 4;
inline constexpr int most_cubic_order = 2;  ///< along one axis
inline constexpr std::size_t most_cubic_results = std::size_t{3} * 3 * 3 * 3;

/// Which of the compiled plans of cubic_kernel.cpp has the results. By default it is the value alone.
struct CubicPlan {
  int last_order = 0;      ///< along each axis
  bool whole_box = false;  ///< or else last_order is that over all the axes too
  std::size_t results = 1;
  /// Of each result in the box of all orders up to last_order; padded with zeros.
  std::array<std::uint8_t, round_up_to_four(most_cubic_results)> places{};
};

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
  std::optional<CubicPlan> cubic;    ///< if cubic_kernel.cpp has these orders
};

}  // namespace splinecert::fast::detail
