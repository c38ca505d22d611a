// Double-double arithmetic, one number in each lane. Compiled once for each target.
//
// A Pair stands for high + low. Let `size` be the same computation on absolute values: the scale S. Low parts
// are not renormalised, so after k steps |low| <= L u size with L <= 6 k + 1. A weight has |low| <= 4 u
// |high| and a relative error under 24 u^2. In one step, weighted_sum(), the products and the sum of the high
// parts are exact, and the error added, in units of u^2 size, is at most 24 for the weights, 4 L for the
// product of low parts that is left out, and 7 (L + 6) for rounding the low part. Over k steps that is under
// 33 k^2 + 44 k. A sum alone is at most a step. The product of the results of j and of k steps counts as
// j + k + 1: it leaves out (6 j + 1) (6 k + 1), and the square has 66 j k to spare.
#if defined(SPLINECERT_DOUBLE_DOUBLE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SPLINECERT_DOUBLE_DOUBLE_INL
#undef SPLINECERT_DOUBLE_DOUBLE_INL
#else
#define SPLINECERT_DOUBLE_DOUBLE_INL
#endif

#include <cmath>

#include "kernels/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace splinecert::fast::detail::HWY_NAMESPACE {

/// Whether the low parts may differ from one target to the next, as they do if only some fuse operations.
enum class Bits : std::uint8_t { may_differ, same_everywhere };

struct Pair {
  V high;
  V low;
};

/// a + b, exactly (Knuth).
HWY_INLINE Pair exact_sum(V a, V b) {
  const V sum = a + b;
  const V taken = sum - a;
  return {sum, (a - (sum - taken)) + (b - taken)};
}

HWY_INLINE Pair exact_difference(V a, V b) {
  const V difference = a - b;
  const V taken = a - difference;
  return {difference, (a - (difference + taken)) + (taken - b)};
}

/// a b, exactly unless it underflows. An overflow gives NaN.
template <Bits B = Bits::may_differ>
HWY_INLINE Pair exact_product(V a, V b) {
  const V product = a * b;
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX2 && !defined(HWY_DISABLE_BMI2_FMA)
  return {product, hn::MulSub(a, b, product)};
#else
  // Highway's MulSub need not be fused here, so the factors are split in halves (Dekker). Where that would
  // underflow it rounds otherwise than a fused operation, and the C library steps in.
  if constexpr (B == Bits::same_everywhere) {
    const auto tiny = hn::Lt(hn::Abs(product), splat(0x1p-900));
    const auto zero = hn::Or(hn::Eq(a, splat(0)), hn::Eq(b, splat(0)));
    if (HWY_UNLIKELY(!hn::AllFalse(Doubles(), hn::AndNot(zero, tiny)))) {
      double x[lanes];
      double y[lanes];
      store(a, x);
      store(b, y);
      for (std::size_t i = 0; i < lanes; ++i) x[i] = std::fma(x[i], y[i], -(x[i] * y[i]));
      return {product, load(x)};
    }
  }
  const V a_scaled = a * splat(0x1p27 + 1);
  const V b_scaled = b * splat(0x1p27 + 1);
  const V a_high = a_scaled - (a_scaled - a);
  const V b_high = b_scaled - (b_scaled - b);
  const V a_low = a - a_high;
  const V b_low = b - b_high;
  return {product, ((a_high * b_high - product) + a_high * b_low + a_low * b_high) + a_low * b_low};
#endif
}

template <Bits B>
HWY_INLINE V multiply_add(V a, V b, V c) {
  return B == Bits::same_everywhere ? a * b + c : hn::MulAdd(a, b, c);
}

template <Bits B = Bits::may_differ>
HWY_INLINE Pair product(Pair a, Pair b) {
  const Pair leading = exact_product<B>(a.high, b.high);
  return {leading.high, multiply_add<B>(a.high, b.low, multiply_add<B>(a.low, b.high, leading.low))};
}

/// 1 / a, where a is normalised.
template <Bits B = Bits::may_differ>
HWY_INLINE Pair reciprocal(Pair a) {
  const V high = splat(1) / a.high;
  const Pair one = exact_product<B>(high, a.high);
  return {high, high * multiply_add<B>(hn::Neg(high), a.low, (splat(1) - one.high) - one.low)};
}

/// p a + q b
template <Bits B = Bits::may_differ>
HWY_INLINE Pair weighted_sum(Pair p, Pair a, Pair q, Pair b) {
  const Pair first = product<B>(p, a);
  const Pair second = product<B>(q, b);
  const Pair sum = exact_sum(first.high, second.high);
  return {sum.high, sum.low + (first.low + second.low)};
}

/// The weights of one step of de Boor's triangle, and 1 / (hi - lo) for when it differentiates instead.
struct Step {
  Pair falling;
  Pair rising;
  Pair inverse;
};

template <Bits B = Bits::may_differ>
HWY_INLINE Step make_step(V lo, V hi, V x) {
  const Pair inverse = reciprocal<B>(exact_difference(hi, lo));
  return {product<B>(exact_difference(hi, x), inverse), product<B>(exact_difference(x, lo), inverse),
          inverse};
}

template <Bits B = Bits::may_differ>
HWY_INLINE Pair take_step(const Step& step, Pair a, Pair b) {
  return weighted_sum<B>(step.falling, a, step.rising, b);
}

}  // namespace splinecert::fast::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
