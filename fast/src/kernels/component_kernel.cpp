// Several components, with the components in the lanes: every axis is summed out point by point
// (window-inl.hpp, which counts the roundings), so nothing is transposed and each weight serves many vectors.
#include <algorithm>

#include "kernels/kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/component_kernel.cpp"
#include <hwy/foreach_target.h>

#include "kernels/window-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace splinecert::fast::detail::HWY_NAMESPACE {
namespace {

/// As many sums as stay in registers beside a cubic's weights.
constexpr std::size_t vectors_at_once = 8;

template <std::size_t Count, int Degree, class D>
HWY_INLINE void write_sums(D d, const Windows::Summer<Degree>& summer, std::size_t p, std::size_t entry,
                           double* HWY_RESTRICT to) {
  hn::Vec<D> sums[Count];
  summer.template sum<Count>(d, p, entry, sums);
  SPLINECERT_UNROLL
  for (std::size_t e = 0; e < Count; ++e) hn::StoreU(sums[e], d, to + entry + e * hn::MaxLanes(d));
}

/// For fewer components than vectors_at_once would take. What a point writes past its end, the next
/// overwrites.
template <int Degree>
HWY_NOINLINE void sum_few(Windows& windows, std::size_t width, std::size_t count,
                          double* HWY_RESTRICT values) {
  Windows::Summer<Degree> summer(windows);
  double last[vectors_at_once * lanes];
  for (std::size_t p = 0; p < count; ++p) {
    if (p % lanes == 0) summer.prepare(p);
    double* to = p + 1 < count ? values + p * width : last;
    for (std::size_t entry = 0; entry < width; entry += quad_lanes)
      write_sums<1>(Quad(), summer, p, entry, to);
  }
  std::copy_n(last, width, values + (count - 1) * width);
}

/// The last vectors of a point end at its last component, and so may overlap those before.
template <int Degree>
HWY_NOINLINE void sum_many(Windows& windows, std::size_t width, std::size_t count,
                           double* HWY_RESTRICT values) {
  constexpr std::size_t at_once = vectors_at_once * lanes;
  Windows::Summer<Degree> summer(windows);
  for (std::size_t p = 0; p < count; ++p) {
    if (p % lanes == 0) summer.prepare(p);
    double* to = values + p * width;
    std::size_t entry = 0;
    for (; entry + at_once <= width; entry += at_once)
      write_sums<vectors_at_once>(Doubles(), summer, p, entry, to);
    for (; entry < width; entry += lanes)
      write_sums<1>(Doubles(), summer, p, std::min(entry, width - lanes), to);
  }
}

bool components(const Form& form, Side side, const double* points, std::size_t count, double* values) {
  const int n = form.axes[form.variables - 1]->n;
  auto sum = n == 3 ? sum_many<3> : sum_many<any_degree>;
  if (form.width < vectors_at_once * lanes) SPLINECERT_WITH_DEGREE(n, sum = sum_few<fixed>)
  Windows windows(form, form.variables - 1);
  bool inside = true;
  for (std::size_t start = 0; start < count; start += block_size) {
    const std::size_t taken = std::min(count - start, block_size);
    inside &= windows.move_to(side, points + start * form.variables, taken);
    prefetch_next_block(points, form.variables, start, count);
    sum(windows, form.width, taken, values + start * form.width);
  }
  return inside;
}

}  // namespace
}  // namespace splinecert::fast::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace splinecert::fast::detail {

HWY_EXPORT(components);

bool evaluate_components(const Job& job, const double* points, double* results) {
  return HWY_DYNAMIC_DISPATCH(components)(job.form, job.side, points, job.points, results);
}

}  // namespace splinecert::fast::detail
#endif
