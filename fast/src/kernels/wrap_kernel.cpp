// x - k P, for the period P and the whole number k that brings x into it. With P = P_high + P_low exactly,
// the product k P_high and its difference from x are exact as pairs. The three low parts are each at most u
// |k| P, and |k| is below 2^40, so adding them up loses less than u R / 500, where R is the larger end in
// size. The last rounding loses at most u R. A point that is further away, or does not land strictly inside,
// is wrapped exactly.
#include <limits>

#include "kernels/kernels.hpp"
#include "periodic.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/wrap_kernel.cpp"
#include <hwy/foreach_target.h>

#include "kernels/double_double-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace splinecert::fast::detail::HWY_NAMESPACE {
namespace {

HWY_NOINLINE void wrap_the_rest(const AxisState& axis, Side side, const double* x, double* wrapped) {
  for (std::size_t p = 0; p < lanes; ++p) {
    if (std::isnan(wrapped[p]) && std::isfinite(x[p])) wrapped[p] = wrap(axis, x[p], side).value;
  }
}

void coordinates_wrapped(const AxisState& axis, Side side, const double* points, std::size_t stride,
                         std::size_t count, double* results) {
  const V lower = splat(axis.lower);
  const V upper = splat(axis.upper);
  const Pair period = exact_difference(upper, lower);
  const V per_unit = splat(1) / period.high;
  const double length = axis.upper - axis.lower;
  const V most_periods = splat(length > 1 / double_double_limit && length < double_double_limit ? 0x1p40 : 0);
  const V shift = splat(whole_number_shift);
  const auto is_inside = [&](V x) HWY_ATTR { return hn::And(hn::Gt(x, lower), hn::Lt(x, upper)); };
  const auto wrap_vector = [&](const double* from, double* to) HWY_ATTR {
    const V x = load(from);
    const V k = (((x - lower) * per_unit - splat(0.5)) + shift) - shift;
    const Pair whole = exact_product(k, period.high);
    const Pair rest = exact_difference(x, whole.high);
    const V moved = rest.high + ((rest.low - whole.low) - k * period.low);
    const auto landed = hn::And(is_inside(moved), hn::Lt(hn::Abs(k), most_periods));
    const V result = hn::IfThenElse(
        is_inside(x), x, hn::IfThenElse(landed, moved, splat(std::numeric_limits<double>::quiet_NaN())));
    store(result, to);
    if (HWY_UNLIKELY(!hn::AllTrue(Doubles(), hn::Eq(result, result)))) wrap_the_rest(axis, side, from, to);
  };
  std::size_t i = 0;
  for (; stride == 1 && i + lanes <= count; i += lanes) wrap_vector(points + i, results + i);
  for (; i < count; i += block_size) {
    const std::size_t taken = std::min(count - i, block_size);
    double x[block_size];
    double wrapped[block_size];
    take_coordinates(points + i * stride, stride, taken, x);
    for (std::size_t p = 0; p < taken; p += lanes) wrap_vector(x + p, wrapped + p);
    for (std::size_t p = 0; p < taken; ++p) results[(i + p) * stride] = wrapped[p];
  }
}

}  // namespace
}  // namespace splinecert::fast::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace splinecert::fast::detail {

HWY_EXPORT(coordinates_wrapped);

void wrap_coordinates(const AxisState& axis, Side side, const double* x, std::size_t stride,
                      std::size_t count, double* wrapped) {
  HWY_DYNAMIC_DISPATCH(coordinates_wrapped)(axis, side, x, stride, count, wrapped);
}

}  // namespace splinecert::fast::detail
#endif
