// The steps of grid.cpp. Each axis is summed out in turn, with 6 n roundings in a weight, one in its product
// and n in the sum.
#include <algorithm>

#include "kernels/kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/grid_kernel.cpp"
#include <hwy/foreach_target.h>

#include "kernels/basis-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace splinecert::fast::detail::HWY_NAMESPACE {
namespace {

void grid_axis(const AxisState& axis, Side side, std::span<const double> coordinates, GridAxis* result) {
  const Search& search = axis.search(coordinates.size());
  for (std::size_t start = 0; start < coordinates.size(); start += block_size) {
    const std::size_t taken = std::min(coordinates.size() - start, block_size);
    double x[block_size];
    std::int64_t* spans = result->spans.data() + start;
    take_coordinates(coordinates.data() + start, 1, taken, x);
    find_spans(axis, search, side, x, whole_vectors(taken), spans);
    write_basis(axis, 0, x, spans, whole_vectors(taken), result->basis_values.data() + start, result->stride);
  }
}

void rows_combined(const GridAxis& axis, std::size_t coordinate, const double* rows, std::size_t row_stride,
                   std::size_t length, double* result) {
  const double* b = axis.basis_values.data() + coordinate;
  for (std::size_t e = 0; e < length; e += lanes) {
    V sum = splat(b[0]) * load(rows + e);
    for (int j = 1; j <= axis.n; ++j) sum = sum + splat(b[j * axis.stride]) * load(rows + j * row_stride + e);
    store_lanes(sum, length - e, 1, result + e);
  }
}

template <int Degree>
void grid_line_of_degree(const GridAxis& axis, const double* coefficients, std::size_t width,
                         double* HWY_RESTRICT values) {
  const int n = Degree == any_degree ? axis.n : Degree;
  const double* const b = axis.basis_values.data();
  const std::int64_t* const spans = axis.spans.data();
  const std::size_t stride = axis.stride;
  const std::size_t count = axis.count;
  if (width == 1) {
    for (std::size_t p = 0; p < count; p += lanes) {
      V c[round_up_to_four(degree_capacity(Degree) + 1)];
      load_columns(Rows(coefficients, spans + p, 1), -n, n + 1, c);
      V sum = load(b + p) * c[0];
      SPLINECERT_UNROLL
      for (int j = 1; j <= n; ++j) sum = sum + load(b + j * stride + p) * c[j];
      store_lanes(sum, count - p, 1, values + p);
    }
    return;
  }
  // The vector runs along the components. What it writes past a point's end the next point overwrites, so
  // only the last point needs care.
  const Quad d;
  std::size_t p = 0;
  // Neighbours on a grid mostly share their span, and then short control points stay in registers. What
  // limits that loop is the fetching of the lines that it writes.
  constexpr std::size_t points_ahead = 96;
  while (Degree != any_degree && width <= quad_lanes && p + 1 < count) {
    const std::int64_t span = spans[p];
    hn::Vec<Quad> c[degree_capacity(Degree) + 1];
    SPLINECERT_UNROLL
    for (int j = 0; j <= n; ++j) c[j] = hn::LoadU(d, coefficients + (span - n + j) * width);
    do {
      auto sum = hn::Set(d, b[p]) * c[0];
      SPLINECERT_UNROLL
      for (int j = 1; j <= n; ++j) sum = sum + hn::Set(d, b[j * stride + p]) * c[j];
      hn::StoreU(sum, d, values + p * width);
      hwy::Prefetch(values + std::min(p + points_ahead, count - 1) * width);
      ++p;
    } while (p + 1 < count && spans[p] == span);
  }
  for (; p < count; ++p) {
    const double* c = coefficients + (spans[p] - n) * width;
    for (std::size_t e = 0; e < width; e += quad_lanes) {
      auto sum = hn::Set(d, b[p]) * hn::LoadU(d, c + e);
      SPLINECERT_UNROLL
      for (int j = 1; j <= n; ++j)
        sum = sum + hn::Set(d, b[j * stride + p]) * hn::LoadU(d, c + j * width + e);
      if (HWY_LIKELY(p + 1 < count)) {
        hn::StoreU(sum, d, values + p * width + e);
      } else {
        double buffer[quad_lanes];
        hn::StoreU(sum, d, buffer);
        std::copy_n(buffer, std::min(quad_lanes, width - e), values + p * width + e);
      }
    }
  }
}

void grid_line(const GridAxis& axis, const double* coefficients, std::size_t width, double* values) {
  SPLINECERT_WITH_DEGREE(axis.n, grid_line_of_degree<fixed>(axis, coefficients, width, values))
}

}  // namespace
}  // namespace splinecert::fast::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace splinecert::fast::detail {

HWY_EXPORT(grid_axis);
HWY_EXPORT(rows_combined);
HWY_EXPORT(grid_line);

GridAxis prepare_grid_axis(const AxisState& axis, Side side, std::span<const double> coordinates) {
  const std::size_t stride = (coordinates.size() + most_lanes - 1) / most_lanes * most_lanes;
  GridAxis result{axis.n, coordinates.size(), stride, std::vector<std::int64_t>(stride),
                  std::vector<double>(stride * (axis.n + 1))};
  HWY_DYNAMIC_DISPATCH(grid_axis)(axis, side, coordinates, &result);
  return result;
}

void combine_rows(const GridAxis& axis, std::size_t coordinate, const double* rows, std::size_t row_stride,
                  std::size_t length, double* result) {
  HWY_DYNAMIC_DISPATCH(rows_combined)(axis, coordinate, rows, row_stride, length, result);
}

void evaluate_grid_line(const GridAxis& axis, const double* coefficients, std::size_t width, double* values) {
  HWY_DYNAMIC_DISPATCH(grid_line)(axis, coefficients, width, values);
}

}  // namespace splinecert::fast::detail
#endif
