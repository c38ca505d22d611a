// Tensor products, at scattered points and on grids. The triangle runs once along each variable, transposed
// so that it gives the weight of each active coefficient; those weights then serve every row and component.
#include <algorithm>

#include "kernels/kernels.hpp"
#include "scratch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/tensor_kernel.cpp"
#include <hwy/cache_control.h>
#include <hwy/foreach_target.h>

#include "kernels/triangle-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace splinecert::fast::detail::HWY_NAMESPACE {
namespace {

using Quad = hn::CappedTag<double, 4>;
constexpr std::size_t quad_lanes = hn::MaxLanes(Quad());

void write_basis(const AxisState& axis, const double* x, const std::int64_t* spans, std::size_t count,
                 double* result, std::size_t stride) {
  const double* geometry = axis.geometry(count);
  SPLINECERT_WITH_DEGREE(axis.n,
                         write_basis_of_degree<fixed>(axis, geometry, x, spans, count, result, stride))
}

/// The active coefficients of a point are rows() runs of length() adjacent doubles: a run for each
/// combination of indices along all axes but the last. With CubicAxes above 0, that is the number of
/// variables and all are cubic, so that the loops unroll.
template <std::size_t CubicAxes>
class Window {
 public:
  explicit Window(const Form& form) : form_(&form) {
    for (std::size_t v = 0; v + 1 < variables(); ++v) rows_ *= active(v);
  }

  [[nodiscard]] HWY_INLINE std::size_t variables() const {
    return CubicAxes > 0 ? CubicAxes : form_->variables;
  }
  [[nodiscard]] HWY_INLINE std::size_t active(std::size_t v) const {
    return CubicAxes > 0 ? 4 : form_->axes[v]->n + 1;
  }
  [[nodiscard]] HWY_INLINE std::size_t rows() const {
    return CubicAxes > 0 ? (1 << 2 * CubicAxes) / 4 : rows_;
  }
  [[nodiscard]] HWY_INLINE std::size_t length() const {
    return (active(variables() - 1) * form_->width + 3) / 4 * 4;
  }

  [[nodiscard]] std::size_t basis_count() const {
    std::size_t count = 0;
    for (std::size_t v = 0; v < variables(); ++v) count += active(v);
    return count;
  }

  void write_row_offsets(std::size_t* offsets) const {
    std::size_t rows = 1;
    offsets[0] = 0;
    for (std::size_t v = 0; v + 1 < variables(); rows *= active(v++)) {
      for (std::size_t r = rows; r-- > 0;) {
        for (std::size_t j = active(v); j-- > 0;)
          offsets[r * active(v) + j] = (offsets[r] + j) * form_->axes[v + 1]->size;
      }
    }
    for (std::size_t r = 0; r < rows; ++r) offsets[r] *= form_->width;
  }

  /// The weight of each row for one vector of points: weights[row * lanes + lane].
  HWY_INLINE void write_row_weights(const double* HWY_RESTRICT basis, double* HWY_RESTRICT weights) const {
    std::size_t rows = active(0);
    SPLINECERT_UNROLL
    for (std::size_t j = 0; j < rows; ++j) store(load(basis + j * block_size), weights + j * lanes);
    basis += rows * block_size;
    for (std::size_t v = 1; v + 1 < variables(); ++v) {
      const std::size_t count = active(v);
      for (std::size_t r = rows; r-- > 0;) {
        const V outer = load(weights + r * lanes);
        for (std::size_t j = 0; j < count; ++j)
          store(outer * load(basis + j * block_size), weights + (r * count + j) * lanes);
      }
      rows *= count;
      basis += count * block_size;
    }
  }

 private:
  const Form* form_;
  std::size_t rows_ = 1;
};

/// Sums each point's rows at four doubles from `entry` on, with the vector running along the row. Then
/// columns[j * lanes + lane] gets the sum at entry + j.
HWY_INLINE void sum_rows(const Rows& windows, const std::size_t* HWY_RESTRICT offsets,
                         const double* HWY_RESTRICT weights, std::size_t rows, std::size_t entry,
                         double* HWY_RESTRICT columns) {
  const Quad d;
  double sums[4 * lanes];
  for (std::size_t e = 0; e < 4; e += quad_lanes) {
    hn::Vec<Quad> sum[lanes];
    SPLINECERT_UNROLL
    for (std::size_t p = 0; p < lanes; ++p)
      sum[p] = hn::Set(d, weights[p]) * hn::LoadU(d, windows.start[p] + entry + e);
    _Pragma("GCC unroll 4") for (std::size_t r = 1; r < rows; ++r) {
      const std::size_t offset = offsets[r] + entry + e;
      SPLINECERT_UNROLL
      for (std::size_t p = 0; p < lanes; ++p)
        sum[p] = sum[p] + hn::Set(d, weights[r * lanes + p]) * hn::LoadU(d, windows.start[p] + offset);
    }
    SPLINECERT_UNROLL
    for (std::size_t p = 0; p < lanes; ++p) hn::StoreU(sum[p], d, sums + 4 * p + e);
  }
  V four[4];
  load_four(Rows(sums, block_places.data(), 4), 0, four);
  SPLINECERT_UNROLL
  for (std::size_t j = 0; j < 4; ++j) store(four[j], columns + j * lanes);
}

template <std::size_t CubicAxes>
bool tensor_of_shape(const Form& form, Side side, const double* points, std::size_t count, double* values) {
  const Window<CubicAxes> window(form);
  const std::size_t variables = window.variables();
  const std::size_t width = form.width;
  const std::size_t length = window.length();
  const std::size_t last_count = window.active(variables - 1);
  Scratch<std::size_t, 256> offsets(window.rows());
  window.write_row_offsets(offsets.data());
  Scratch<double, 4096> scratch(window.basis_count() * block_size + (window.rows() + length) * lanes);
  double* const basis = scratch.data();
  double* const weights = basis + window.basis_count() * block_size;
  double* const columns = weights + window.rows() * lanes;
  const double* const last_basis = weights - last_count * block_size;

  bool inside = true;
  for (std::size_t start = 0; start < count; start += block_size) {
    const std::size_t taken = std::min(count - start, block_size);
    const std::size_t padded = whole_vectors(taken);
    std::int64_t corners[block_size];
    double* axis_basis = basis;
    for (std::size_t v = 0; v < variables; ++v) {
      const AxisState& axis = *form.axes[v];
      double x[block_size];
      std::int64_t spans[block_size];
      take_coordinates(points + start * variables + v, variables, taken, x);
      inside &= find_spans(axis, axis.search(taken), side, x, padded, spans);
      write_basis(axis, x, spans, padded, axis_basis, block_size);
      axis_basis += window.active(v) * block_size;
      for (std::size_t p = 0; p < padded; ++p)
        corners[p] = (v == 0 ? 0 : corners[p] * static_cast<std::int64_t>(axis.size)) + spans[p] - axis.n;
    }
    for (std::size_t i = 0; i < taken; i += lanes) {
      for (std::size_t e = 0; e < lanes * variables && start + block_size + i + lanes <= count; e += 8)
        hwy::Prefetch(points + (start + block_size + i) * variables + e);
      window.write_row_weights(basis + i, weights);
      const Rows windows(form.coefficients.data(), corners + i, width);
      for (std::size_t e = 0; e < length; e += 4)
        sum_rows(windows, offsets.data(), weights, window.rows(), e, columns + e * lanes);
      for (std::size_t c = 0; c < width; ++c) {
        V sum = load(last_basis + i) * load(columns + c * lanes);
        SPLINECERT_UNROLL
        for (std::size_t j = 1; j < last_count; ++j)
          sum = sum + load(last_basis + j * block_size + i) * load(columns + (j * width + c) * lanes);
        store_lanes(sum, taken - i, width, values + (start + i) * width + c);
      }
    }
  }
  return inside;
}

bool tensor(const Form& form, Side side, const double* points, std::size_t count, double* values) {
  const bool cubic =
      std::all_of(form.axes.begin(), form.axes.begin() + static_cast<std::ptrdiff_t>(form.variables),
                  [](const AxisState* axis) { return axis->n == 3; });
  if (cubic && form.variables == 2) return tensor_of_shape<2>(form, side, points, count, values);
  if (cubic && form.variables == 3) return tensor_of_shape<3>(form, side, points, count, values);
  return tensor_of_shape<0>(form, side, points, count, values);
}

void grid_axis(const AxisState& axis, Side side, std::span<const double> coordinates, GridAxis* result) {
  const Search& search = axis.search(coordinates.size());
  for (std::size_t start = 0; start < coordinates.size(); start += block_size) {
    const std::size_t taken = std::min(coordinates.size() - start, block_size);
    double x[block_size];
    std::int64_t* spans = result->spans.data() + start;
    take_coordinates(coordinates.data() + start, 1, taken, x);
    find_spans(axis, search, side, x, whole_vectors(taken), spans);
    write_basis(axis, x, spans, whole_vectors(taken), result->basis_values.data() + start, result->stride);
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

bool evaluate_tensor(const Form& form, Side side, const double* points, std::size_t count, double* values) {
  return HWY_DYNAMIC_DISPATCH(tensor)(form, side, points, count, values);
}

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
