// Tensor products of one component. All axes but the last are summed out point by point, with the vector
// along the last (window-inl.hpp, which counts the roundings); then the last, with a point in each lane.
#include <algorithm>

#include "kernels/kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/tensor_kernel.cpp"
#include <hwy/foreach_target.h>

#include "kernels/window-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace splinecert::fast::detail::HWY_NAMESPACE {
namespace {

/// rows[p * length + j] gets the coefficients of the curve along the last axis that point p is left with.
template <int Degree>
HWY_NOINLINE void sum_to_rows(Windows& windows, std::size_t count, std::size_t length,
                              double* HWY_RESTRICT rows) {
  const Quad d;
  constexpr std::size_t vectors = 4 / quad_lanes;
  Windows::Summer<Degree> summer(windows);
  for (std::size_t i = 0; i < count; i += lanes) {
    summer.prepare(i);
    for (std::size_t entry = 0; entry < length; entry += 4) {
      for (std::size_t p = i; p < i + lanes; ++p) {
        hn::Vec<Quad> sums[vectors];
        summer.template sum<vectors>(d, p, entry, sums);
        for (std::size_t e = 0; e < vectors; ++e)
          hn::StoreU(sums[e], d, rows + p * length + entry + e * quad_lanes);
      }
    }
  }
}

template <int Degree>
HWY_NOINLINE void sum_rows(int degree, const double* HWY_RESTRICT basis, const double* HWY_RESTRICT rows,
                           std::size_t count, double* HWY_RESTRICT values) {
  const int n = Degree == any_degree ? degree : Degree;
  const std::size_t length = round_up_to_four(n + 1);
  for (std::size_t i = 0; i < count; i += lanes) {
    V c[round_up_to_four(degree_capacity(Degree) + 1)];
    load_columns(Rows(rows + i * length, block_places.data(), length), 0, n + 1, c);
    V sum = load(basis + i) * c[0];
    SPLINECERT_UNROLL
    for (int j = 1; j <= n; ++j) sum = sum + load(basis + j * block_size + i) * c[j];
    store_lanes(sum, count - i, 1, values + i);
  }
}

bool tensor(const Form& form, Side side, const double* points, std::size_t count, double* values) {
  const std::size_t last = form.variables - 1;
  const int n = form.axes[last]->n;
  Windows windows(form, last - 1);
  alignas(64) double rows[block_size * round_up_to_four(max_kernel_degree + 1)];
  bool inside = true;
  for (std::size_t start = 0; start < count; start += block_size) {
    const std::size_t taken = std::min(count - start, block_size);
    inside &= windows.move_to(side, points + start * form.variables, taken);
    prefetch_next_block(points, form.variables, start, count);
    SPLINECERT_WITH_DEGREE(form.axes[last - 1]->n,
                           sum_to_rows<fixed>(windows, taken, round_up_to_four(n + 1), rows))
    SPLINECERT_WITH_DEGREE(n, sum_rows<fixed>(n, windows.basis(last), rows, taken, values + start))
  }
  return inside;
}

}  // namespace
}  // namespace splinecert::fast::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace splinecert::fast::detail {

HWY_EXPORT(tensor);

bool evaluate_tensor(const Job& job, const double* points, double* results) {
  return HWY_DYNAMIC_DISPATCH(tensor)(job.form, job.side, points, job.points, results);
}

}  // namespace splinecert::fast::detail
#endif
