// Rows of the design matrix: a derivative of each active basis function at a point, with its column.
#pragma once

#include <cstddef>
#include <span>

#include "state.hpp"

namespace splinecert::fast::detail {

/// Fills a row that Outside::sum has shortened.
template <class Index>
inline constexpr auto absent_column = static_cast<Index>(-1);

/// The axes and the weights must outlive it.
struct Design {
  /// Checks its arguments. No weights make the basis polynomial.
  Design(std::span<const Axis> given_axes, std::span<const double> given_weights, const Options& options);

  /// Writes the rows begin .. end - 1 of these arrays. Index is std::int32_t, std::int64_t or std::size_t.
  template <class Index>
  void write_rows(const double* points, std::size_t begin, std::size_t end, Index* indices,
                  double* values) const;

  std::array<const AxisState*, max_variables> axes{};
  std::size_t variables;
  std::span<const double> weights;
  Orders orders{};
  Side side;
  Outside outside;
  std::size_t columns = 1;
  std::size_t row_length = 1;
};

/// The kernel: the rows' entries without weights, and each row's first column. Returns false if a point is
/// outside the domain or NaN; such a point's results mean nothing.
bool write_design_entries(const Design& design, const double* points, std::size_t count,
                          std::int64_t* corners, double* values);

}  // namespace splinecert::fast::detail
