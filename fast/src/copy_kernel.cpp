// Copying and checking in one pass, which is all that building a spline costs.
#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

#include "kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "copy_kernel.cpp"
#include <hwy/foreach_target.h>

#include "lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace splinecert::fast::detail::HWY_NAMESPACE {
namespace {

double knots_copied(std::span<const double> knots, double* copy) {
  const Doubles d;
  V least = splat(std::numeric_limits<double>::max());
  auto ordered = hn::Eq(least, least);
  std::size_t i = 0;
  for (; i + lanes < knots.size(); i += lanes) {
    const V knot = load(&knots[i]);
    const V next = load(&knots[i + 1]);
    store(knot, copy + i);
    ordered = hn::And(ordered, hn::Le(knot, next));
    least = hn::Min(
        least, hn::IfThenElse(hn::Lt(knot, next), next - knot, splat(std::numeric_limits<double>::max())));
  }
  double gap = hn::GetLane(hn::MinOfLanes(d, least));
  bool valid = hn::AllTrue(d, ordered);
  for (; i + 1 < knots.size(); ++i) {
    copy[i] = knots[i];
    valid = valid && knots[i] <= knots[i + 1];
    if (knots[i] < knots[i + 1]) gap = std::min(gap, knots[i + 1] - knots[i]);
  }
  copy[i] = knots[i];
  return valid ? gap : std::numeric_limits<double>::quiet_NaN();
}

double coefficients_copied(std::span<const double> coefficients, double* copy) {
  // As integers, the bits of absolute values are in the same order, with infinity and NaN on top.
  const Indices di;
  auto largest = hn::Zero(di);
  std::size_t i = 0;
  for (; i + lanes <= coefficients.size(); i += lanes) {
    const V coefficient = load(&coefficients[i]);
    store(coefficient, copy + i);
    largest = hn::Max(largest, hn::BitCast(di, hn::Abs(coefficient)));
  }
  std::int64_t bits = hn::GetLane(hn::MaxOfLanes(di, largest));
  for (; i < coefficients.size(); ++i) {
    copy[i] = coefficients[i];
    bits = std::max(bits, std::bit_cast<std::int64_t>(std::abs(coefficients[i])));
  }
  return std::bit_cast<double>(bits);
}

}  // namespace
}  // namespace splinecert::fast::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace splinecert::fast::detail {

HWY_EXPORT(knots_copied);
HWY_EXPORT(coefficients_copied);

double copy_knots(std::span<const double> knots, double* copy) {
  return HWY_DYNAMIC_DISPATCH(knots_copied)(knots, copy);
}

double copy_coefficients(std::span<const double> coefficients, double* copy) {
  return HWY_DYNAMIC_DISPATCH(coefficients_copied)(coefficients, copy);
}

}  // namespace splinecert::fast::detail
#endif
