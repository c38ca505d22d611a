// Double-doubles that carry their scale S, one in each lane. double_double-inl.hpp says what a step is and
// what it costs in error. Compiled once for each target.
#if defined(SPLINECERT_NUMBER_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SPLINECERT_NUMBER_INL
#undef SPLINECERT_NUMBER_INL
#else
#define SPLINECERT_NUMBER_INL
#endif

#include "kernels/double_double-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace splinecert::fast::detail::HWY_NAMESPACE {

/// A double-double, and `size`: the same computation on absolute values, which is the scale S.
struct Number {
  V high;
  V low;
  V size;
};

/// p a + q b, where the weights p and q have these sizes.
HWY_INLINE Number combine(Pair p, V p_size, const Number& a, Pair q, V q_size, const Number& b) {
  const Pair sum = weighted_sum(p, {a.high, a.low}, q, {b.high, b.low});
  return {sum.high, sum.low, hn::MulAdd(p_size, a.size, q_size * b.size)};
}

HWY_INLINE Number interpolate(const Step& step, const Number& a, const Number& b) {
  return combine(step.falling, step.falling.high, a, step.rising, step.rising.high, b);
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

HWY_INLINE Number exactly(V value) {
  return {value, splat(0), hn::Abs(value)};
}

HWY_INLINE Number times(const Number& a, const Number& b) {
  const Pair result = product({a.high, a.low}, {b.high, b.low});
  return {result.high, result.low, a.size * b.size};
}

/// The same where b is a plain double.
HWY_INLINE Number times(const Number& a, V b) {
  const Pair leading = exact_product(a.high, b);
  return {leading.high, hn::MulAdd(a.low, b, leading.low), a.size * hn::Abs(b)};
}

HWY_INLINE Number plus(const Number& a, const Number& b) {
  const Pair sum = exact_sum(a.high, b.high);
  return {sum.high, sum.low + (a.low + b.low), a.size + b.size};
}

/// Adds a b to `sum`, which is over three times its size, and returns what the rounding left out. The two
/// sums are within a factor of two of each other, so their difference is exact.
HWY_INLINE V accumulate(V a, V b, V& sum) {
  const V before = sum;
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX2 && !defined(HWY_DISABLE_BMI2_FMA)
  sum = hn::MulAdd(a, b, before);
  return hn::MulSub(a, b, sum - before);
#else
  const Pair term = exact_product(a, b);
  sum = before + term.high;
  return (term.high - (sum - before)) + term.low;
#endif
}

HWY_INLINE V size_of(V c) {
  return hn::Abs(c);
}
HWY_INLINE V size_of(const Number& c) {
  return c.size;
}

/// accumulate(), with the products that have a low part.
HWY_INLINE V accumulate(const Number& b, V c, V& sum) {
  return hn::MulAdd(b.low, c, accumulate(b.high, c, sum));
}
HWY_INLINE V accumulate(const Number& b, const Number& c, V& sum) {
  return hn::MulAdd(b.high, c.low, accumulate(b, c.high, sum));
}

/// results[e] = the sum of b[j] c[j * stride + e] over j <= n, for e < Count, in half the operations of
/// times() and plus(). The sums advance together, since each is a long chain.
///
/// The high parts are added onto an offset of 4 S, so every partial sum is between 3 S and 5 S, and each term
/// leaves at most 5 u S to the low part. That is within a step's 6, and the low part is rounded fewer times
/// than in a step; so the whole counts as the product of b and c, and n steps more.
template <std::size_t Count, class Factor>
HWY_INLINE void sum_products(int n, const Number* HWY_RESTRICT b, const Factor* HWY_RESTRICT c,
                             std::size_t stride, Number* HWY_RESTRICT results) {
  V size[Count];
  V sum[Count];
  V low[Count];
  SPLINECERT_UNROLL
  for (std::size_t e = 0; e < Count; ++e) size[e] = b[0].size * size_of(c[e]);
  for (int j = 1; j <= n; ++j) {
    SPLINECERT_UNROLL
    for (std::size_t e = 0; e < Count; ++e)
      size[e] = hn::MulAdd(b[j].size, size_of(c[j * stride + e]), size[e]);
  }
  SPLINECERT_UNROLL
  for (std::size_t e = 0; e < Count; ++e) {
    sum[e] = splat(4) * size[e];
    low[e] = accumulate(b[0], c[e], sum[e]);
  }
  for (int j = 1; j <= n; ++j) {
    SPLINECERT_UNROLL
    for (std::size_t e = 0; e < Count; ++e) low[e] = low[e] + accumulate(b[j], c[j * stride + e], sum[e]);
  }
  SPLINECERT_UNROLL
  for (std::size_t e = 0; e < Count; ++e) results[e] = {sum[e] - splat(4) * size[e], low[e], size[e]};
}

}  // namespace splinecert::fast::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
