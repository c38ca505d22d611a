// Double-double arithmetic, one number in each lane. Compiled once for each target.
//
// A Number stands for high + low, and `size` is the same computation on absolute values: the scale S. Low
// parts are not renormalised, so after k steps |low| <= L u size with L <= 6 k + 1. A weight has |low| <= 4 u
// |high| and a relative error under 24 u^2. In one step, combine(), the products and the sum of the high
// parts are exact, and the error added, in units of u^2 size, is at most 24 for the weights, 4 L for the
// product of low parts that is left out, and 7 (L + 6) for rounding the low part. Over k steps that is under
// 33 k^2 + 44 k; evaluate.cpp takes it from there.
#if defined(SPLINECERT_DOUBLE_DOUBLE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SPLINECERT_DOUBLE_DOUBLE_INL
#undef SPLINECERT_DOUBLE_DOUBLE_INL
#else
#define SPLINECERT_DOUBLE_DOUBLE_INL
#endif

#include "lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace splinecert::fast::detail::HWY_NAMESPACE {

struct Pair {
  V high;
  V low;
};

struct Number {
  V high;
  V low;
  V size;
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

/// a b, exactly unless it underflows. An overflow gives NaN, which decides nothing.
HWY_INLINE Pair exact_product(V a, V b) {
  const V product = a * b;
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX2 && !defined(HWY_DISABLE_BMI2_FMA)
  return {product, hn::MulSub(a, b, product)};
#else
  // Highway's MulSub need not be fused here, so the factors are split in halves (Dekker).
  const V a_scaled = a * splat(0x1p27 + 1);
  const V b_scaled = b * splat(0x1p27 + 1);
  const V a_high = a_scaled - (a_scaled - a);
  const V b_high = b_scaled - (b_scaled - b);
  const V a_low = a - a_high;
  const V b_low = b - b_high;
  return {product, ((a_high * b_high - product) + a_high * b_low + a_low * b_high) + a_low * b_low};
#endif
}

HWY_INLINE Pair product(Pair a, Pair b) {
  const Pair leading = exact_product(a.high, b.high);
  return {leading.high, hn::MulAdd(a.high, b.low, hn::MulAdd(a.low, b.high, leading.low))};
}

/// 1 / a, where a is normalised.
HWY_INLINE Pair reciprocal(Pair a) {
  const V high = splat(1) / a.high;
  const Pair one = exact_product(high, a.high);
  return {high, high * hn::NegMulAdd(high, a.low, (splat(1) - one.high) - one.low)};
}

/// p a + q b, where the weights p and q have these sizes.
HWY_INLINE Number combine(Pair p, V p_size, const Number& a, Pair q, V q_size, const Number& b) {
  const Pair first = product(p, {a.high, a.low});
  const Pair second = product(q, {b.high, b.low});
  const Pair sum = exact_sum(first.high, second.high);
  return {sum.high, sum.low + (first.low + second.low), hn::MulAdd(p_size, a.size, q_size * b.size)};
}

HWY_INLINE Pair negated(Pair a) {
  return {hn::Neg(a.high), hn::Neg(a.low)};
}

/// a / w, where w is positive.
HWY_INLINE Number quotient(const Number& a, const Number& w) {
  const Pair inverse = reciprocal(exact_sum(w.high, w.low));
  const Pair result = product(exact_sum(a.high, a.low), inverse);
  return {result.high, result.low, a.size * inverse.high};
}

}  // namespace splinecert::fast::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
