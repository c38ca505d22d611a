// Tensor products, at scattered points and on grids. The triangle runs once along each variable, transposed
// so that it gives the weight of each active coefficient; those weights then serve every row and component.
#include <algorithm>

#include "kernels.hpp"
#include "scratch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "tensor_kernel.cpp"
#include <hwy/cache_control.h>
#include <hwy/foreach_target.h>

#include "triangle-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace splinecert::fast::detail::HWY_NAMESPACE {
namespace {

using Quad = hn::CappedTag<double, 4>;
constexpr std::size_t quad_lanes = hn::MaxLanes(Quad());

void write_basis(const AxisState& axis, const Lookup& lookup, const double* x, const std::int64_t* spans,
                 std::size_t count, double* result, std::size_t stride) {
  SPLINECERT_WITH_DEGREE(axis.n, write_basis_of_degree<fixed>(axis, lookup, x, spans, count, result, stride))
}

/// The active coefficients of a point are `rows` runs of `length` adjacent doubles: a run for each
/// combination of indices along all axes but the last.
struct Window {
  std::size_t rows = 1;
  std::size_t length = 0;
  std::size_t basis_count = 0;  ///< the sum of the n + 1

  explicit Window(const Form& form) {
    for (std::size_t v = 0; v < form.variables; ++v) {
      rows *= std::max<std::size_t>(length, 1);
      length = form.axes[v]->n + 1;
      basis_count += length;
    }
    length *= form.width;
  }
};

void write_row_offsets(const Form& form, std::size_t* offsets) {
  std::size_t rows = 1;
  offsets[0] = 0;
  for (std::size_t v = 0; v + 1 < form.variables; ++v) {
    const std::size_t count = form.axes[v]->n + 1;
    rows *= count;
    for (std::size_t r = rows / count; r-- > 0;) {
      for (std::size_t j = count; j-- > 0;)
        offsets[r * count + j] = (offsets[r] + j) * form.axes[v + 1]->size;
    }
  }
  for (std::size_t r = 0; r < rows; ++r) offsets[r] *= form.width;
}

/// The weight of each row for one vector of points: weights[row * lanes + lane].
HWY_INLINE void write_row_weights(const Form& form, const double* basis, double* weights) {
  std::size_t rows = form.axes[0]->n + 1;
  for (std::size_t j = 0; j < rows; ++j, basis += block_size) store(load(basis), weights + j * lanes);
  for (std::size_t v = 1; v + 1 < form.variables; ++v) {
    const std::size_t count = form.axes[v]->n + 1;
    for (std::size_t r = rows; r-- > 0;) {
      const V outer = load(weights + r * lanes);
      for (std::size_t j = 0; j < count; ++j)
        store(outer * load(basis + j * block_size), weights + (r * count + j) * lanes);
    }
    rows *= count;
    basis += count * block_size;
  }
}

/// Sums each point's rows, a few doubles from `entry` on, with the vector running along the row.
template <class Tag>
HWY_INLINE void sum_rows(Tag d, const Rows& windows, const std::size_t* offsets, const double* weights,
                         std::size_t rows, std::size_t entry, double* sums, std::size_t sums_stride) {
  hn::Vec<Tag> sum[lanes];
  SPLINECERT_UNROLL
  for (std::size_t p = 0; p < lanes; ++p)
    sum[p] = hn::Set(d, weights[p]) * hn::LoadU(d, windows.start[p] + entry);
  for (std::size_t r = 1; r < rows; ++r) {
    SPLINECERT_UNROLL
    for (std::size_t p = 0; p < lanes; ++p) {
      sum[p] =
          sum[p] + hn::Set(d, weights[r * lanes + p]) * hn::LoadU(d, windows.start[p] + offsets[r] + entry);
    }
  }
  SPLINECERT_UNROLL
  for (std::size_t p = 0; p < lanes; ++p) hn::StoreU(sum[p], d, sums + p * sums_stride + entry);
}

bool tensor(const Form& form, const Lookups& lookups, Side side, const double* points, std::size_t count,
            double* values) {
  const Window window(form);
  const std::size_t length = (window.length + 3) / 4 * 4;
  const std::size_t last_count = window.length / form.width;
  Scratch<std::size_t, 256> offsets(window.rows);
  write_row_offsets(form, offsets.data());
  Scratch<double, 4096> scratch(window.basis_count * block_size + (window.rows + 2 * length) * lanes);
  double* const basis = scratch.data();
  double* const weights = basis + window.basis_count * block_size;
  double* const sums = weights + window.rows * lanes;
  double* const columns = sums + length * lanes;
  const double* const last_basis = weights - last_count * block_size;
  constexpr std::int64_t lane_numbers[8] = {0, 1, 2, 3, 4, 5, 6, 7};
  const Rows summed_rows(sums, lane_numbers, length);

  bool inside = true;
  for (std::size_t start = 0; start < count; start += block_size) {
    const std::size_t taken = std::min(count - start, block_size);
    const std::size_t padded = whole_vectors(taken);
    std::int64_t corners[block_size] = {};
    double* axis_basis = basis;
    for (std::size_t v = 0; v < form.variables; ++v) {
      const AxisState& axis = *form.axes[v];
      double x[block_size];
      std::int64_t spans[block_size];
      take_coordinates(points + start * form.variables + v, form.variables, taken, x);
      inside &= find_spans(axis, *lookups[v], side, x, padded, spans);
      write_basis(axis, *lookups[v], x, spans, padded, axis_basis, block_size);
      axis_basis += (axis.n + 1) * block_size;
      for (std::size_t p = 0; p < padded; ++p)
        corners[p] = corners[p] * static_cast<std::int64_t>(axis.size) + spans[p] - axis.n;
    }
    for (std::size_t i = 0; i < taken; i += lanes) {
      write_row_weights(form, basis + i, weights);
      const Rows windows(form.coefficients.data(), corners + i, form.width);
      std::size_t e = 0;
      for (; e + lanes <= length; e += lanes)
        sum_rows(Doubles(), windows, offsets.data(), weights, window.rows, e, sums, length);
      if (e < length) sum_rows(Quad(), windows, offsets.data(), weights, window.rows, e, sums, length);

      for (e = 0; e < length; e += 4) {
        V four[4];
        load_four(summed_rows, static_cast<std::ptrdiff_t>(e), four);
        for (std::size_t j = 0; j < 4; ++j) store(four[j], columns + (e + j) * lanes);
      }
      for (std::size_t c = 0; c < form.width; ++c) {
        V sum = load(last_basis + i) * load(columns + c * lanes);
        for (std::size_t j = 1; j < last_count; ++j) {
          sum = sum + load(last_basis + j * block_size + i) * load(columns + (j * form.width + c) * lanes);
        }
        store_lanes(sum, taken - i, form.width, values + (start + i) * form.width + c);
      }
    }
  }
  return inside;
}

void grid_axis(const AxisState& axis, Side side, std::span<const double> coordinates, GridAxis* result) {
  const Lookup& lookup = axis.lookup(coordinates.size());
  for (std::size_t start = 0; start < coordinates.size(); start += block_size) {
    const std::size_t taken = std::min(coordinates.size() - start, block_size);
    double x[block_size];
    std::int64_t* spans = result->spans.data() + start;
    take_coordinates(coordinates.data() + start, 1, taken, x);
    find_spans(axis, lookup, side, x, whole_vectors(taken), spans);
    write_basis(axis, lookup, x, spans, whole_vectors(taken), result->basis_values.data() + start,
                result->stride);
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
      V c[Triangle<Degree>::capacity];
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
  for (std::size_t p = 0; p < count; ++p) {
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

HWY_EXPORT(tensor);
HWY_EXPORT(grid_axis);
HWY_EXPORT(rows_combined);
HWY_EXPORT(grid_line);

bool evaluate_tensor(const Form& form, const Lookups& lookups, Side side, const double* points,
                     std::size_t count, double* values) {
  return HWY_DYNAMIC_DISPATCH(tensor)(form, lookups, side, points, count, values);
}

GridAxis prepare_grid_axis(const AxisState& axis, Side side, std::span<const double> coordinates) {
  const std::size_t stride = (coordinates.size() + 7) / 8 * 8;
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
