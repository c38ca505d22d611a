// Copying and checking in one pass, which is most of what building a spline costs. Doubles that are not
// negative are ordered as their bits are, with the infinity, the NaNs and all negative ones after the finite.
// So the least and the greatest of the upper 32 bits say all that is needed, in one quick step for each.
#include <algorithm>
#include <bit>
#include <limits>

#include "kernels/kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/copy_kernel.cpp"
#include <hwy/foreach_target.h>

#include "kernels/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace splinecert::fast::detail::HWY_NAMESPACE {
namespace {

constexpr std::uint64_t lower_half = 0xffffffff;
constexpr std::uint64_t sign_bit = std::uint64_t{1} << 63;
constexpr auto infinite_bits = std::bit_cast<std::uint64_t>(std::numeric_limits<double>::infinity());

using Whole = hn::RebindToUnsigned<Doubles>;
#if HWY_TARGET == HWY_SCALAR  // whose one lane cannot be cut in two
using Halves = Whole;
#else
using Halves = hn::Repartition<std::uint32_t, Doubles>;
#endif
constexpr std::size_t copied_at_once = 4 * lanes;

double knots_copied(std::span<const double> knots, double* copy) {
  const Whole dw;
  const Halves dh;
  auto lows = hn::BitCast(dh, hn::Set(dw, infinite_bits - 1));
  auto highs = hn::Zero(dh);
  std::size_t i = 0;
  for (; i + copied_at_once < knots.size(); i += copied_at_once) {
    SPLINECERT_UNROLL
    for (std::size_t e = 0; e < copied_at_once; e += lanes) {
      const V knot = load(&knots[i + e]);
      const auto gap = hn::BitCast(dw, load(&knots[i + e + 1]) - knot);
      store(knot, copy + i + e);
      lows = hn::Min(lows, hn::BitCast(dh, gap - hn::Set(dw, 1)));  // which puts a gap of 0 last
      highs = hn::Max(highs, hn::BitCast(dh, gap));
    }
  }
  std::uint64_t least = hn::GetLane(hn::MinOfLanes(dw, hn::BitCast(dw, lows)));
  std::uint64_t most = hn::GetLane(hn::MaxOfLanes(dw, hn::BitCast(dw, highs)));
  for (; i + 1 < knots.size(); ++i) {
    copy[i] = knots[i];
    const auto gap = std::bit_cast<std::uint64_t>(knots[i + 1] - knots[i]);
    least = std::min(least, gap - 1);
    most = std::max(most, gap);
  }
  copy[i] = knots[i];
  return most < infinite_bits ? std::bit_cast<double>(least & ~lower_half) : 0;
}

double coefficients_copied(std::span<const double> coefficients, double* copy) {
  const Whole dw;
  const Halves dh;
  auto highs = hn::Zero(dh);
  std::size_t i = 0;
  for (; i + copied_at_once <= coefficients.size(); i += copied_at_once) {
    SPLINECERT_UNROLL
    for (std::size_t e = 0; e < copied_at_once; e += lanes) {
      const V coefficient = load(&coefficients[i + e]);
      store(coefficient, copy + i + e);
      highs = hn::Max(highs, hn::BitCast(dh, hn::Abs(coefficient)));
    }
  }
  std::uint64_t most = hn::GetLane(hn::MaxOfLanes(dw, hn::BitCast(dw, highs)));
  for (; i < coefficients.size(); ++i) {
    copy[i] = coefficients[i];
    most = std::max(most, std::bit_cast<std::uint64_t>(coefficients[i]) & ~sign_bit);
  }
  return std::bit_cast<double>(most < infinite_bits ? most | lower_half : infinite_bits);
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
