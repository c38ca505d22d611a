// Copying and checking in one pass, which is all that building a spline costs.
#include <algorithm>
#include <cmath>
#include <limits>

#include "kernels/kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/copy_kernel.cpp"
#include <hwy/foreach_target.h>

#include "kernels/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace splinecert::fast::detail::HWY_NAMESPACE {
namespace {

double knots_copied(std::span<const double> knots, double* copy) {
  const Doubles d;
  const V most = splat(std::numeric_limits<double>::max());
  V least = most;
  auto ordered = hn::Eq(least, least);
  std::size_t i = 0;
  for (; i + lanes < knots.size(); i += lanes) {
    const V knot = load(&knots[i]);
    const V next = load(&knots[i + 1]);
    store(knot, copy + i);
    ordered = hn::And(ordered, hn::Le(knot, next));
    least = hn::Min(least, hn::IfThenElse(hn::Lt(knot, next), next - knot, most));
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
  V largest[2] = {splat(0), splat(0)};  // two, so that one need not wait for the other
  auto numbers = hn::Eq(splat(0), splat(0));
  std::size_t i = 0;
  for (; i + 2 * lanes <= coefficients.size(); i += 2 * lanes) {
    const V first = load(&coefficients[i]);
    const V second = load(&coefficients[i + lanes]);
    store(first, copy + i);
    store(second, copy + i + lanes);
    largest[0] = hn::Max(largest[0], hn::Abs(first));
    largest[1] = hn::Max(largest[1], hn::Abs(second));
    numbers = hn::And(numbers, hn::And(hn::Eq(first, first), hn::Eq(second, second)));
  }
  double result = hn::GetLane(hn::MaxOfLanes(Doubles(), hn::Max(largest[0], largest[1])));
  bool valid = hn::AllTrue(Doubles(), numbers);
  for (; i < coefficients.size(); ++i) {
    copy[i] = coefficients[i];
    valid = valid && !std::isnan(coefficients[i]);
    result = std::max(result, std::abs(coefficients[i]));
  }
  return valid ? result : std::numeric_limits<double>::quiet_NaN();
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
