// Finding the spans of a block of points. Compiled once for each target.
#if defined(SPLINECERT_SPANS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SPLINECERT_SPANS_INL
#undef SPLINECERT_SPANS_INL
#else
#define SPLINECERT_SPANS_INL
#endif

#include "kernels/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace splinecert::fast::detail::HWY_NAMESPACE {

/// Finds spans by one multiplication, with no look at the knots: see Search::place(). Returns whether that
/// is sure for all the points, which are then strictly inside their spans.
HWY_INLINE bool guess_spans(const AxisState& axis, const Search& search, const double* HWY_RESTRICT x,
                            std::size_t count, std::int64_t* HWY_RESTRICT spans) {
  const Doubles d;
  const V lower = splat(axis.lower);
  const V spans_per_unit = splat(search.spans_per_unit);
  const V sure_distance = splat(search.sure_distance);
  const V shift = splat(whole_number_shift + static_cast<double>(axis.first_span));
  V least = splat(axis.upper);
  V most = lower;
  auto sure = hn::Eq(lower, lower);
  for (std::size_t i = 0; i < count; i += lanes) {
    const V point = load(x + i);
    const V place = (point - lower) * spans_per_unit - splat(0.5);
    const V shifted = place + shift;
    store_shifted_indices(shifted, spans + i);
    sure = hn::And(sure, hn::Lt(hn::Abs(place - (shifted - shift)), sure_distance));
    least = hn::Min(least, point);
    most = hn::Max(most, point);
  }
  return hn::AllTrue(d, hn::And(sure, hn::And(hn::Gt(least, lower), hn::Lt(most, splat(axis.upper)))));
}

/// The rest of find_spans(). Gathers would be slower than these scalar loads.
template <Side S>
HWY_INLINE void narrow_spans(const AxisState& axis, const Search& search,
                             const std::int32_t* HWY_RESTRICT buckets, const double* HWY_RESTRICT x,
                             std::size_t count, std::int64_t* HWY_RESTRICT spans) {
  const double* t = axis.t;
  const auto each_point = [count](const auto& step) HWY_ATTR {
    for (std::size_t i = 0; i < count; i += lanes) {
      SPLINECERT_UNROLL
      for (std::size_t p = 0; p < lanes; ++p) step(i + p);
    }
  };
  if (search.candidates == 2 && !search.buckets.empty()) {
    each_point([=, first = search.buckets.data()](std::size_t i) HWY_ATTR {
      const std::int64_t span = first[buckets[i]];
      spans[i] = span + static_cast<std::int64_t>(AxisState::halve(t + span, 1, x[i], S));
    });
    return;
  }
  for (std::size_t i = 0; i < count; ++i) {
    spans[i] =
        search.buckets.empty() ? static_cast<std::int64_t>(axis.first_span) : search.buckets[buckets[i]];
  }
  for (std::size_t left = search.candidates; left > 1; left -= left / 2) {
    each_point([=](std::size_t i) HWY_ATTR {
      spans[i] += static_cast<std::int64_t>(AxisState::halve(t + spans[i], left / 2, x[i], S));
    });
  }
}

/// AxisState::span() for whole vectors of points, up to a block. Returns whether all of them lie in the
/// domain.
inline HWY_NOINLINE HWY_MAYBE_UNUSED bool find_spans(const AxisState& axis, const Search& search, Side side,
                                                     const double* HWY_RESTRICT x, std::size_t count,
                                                     std::int64_t* HWY_RESTRICT spans) {
  if (search.sure_distance > 0 && guess_spans(axis, search, x, count, spans)) return true;
  const hn::Rebind<std::int32_t, Doubles> d32;
  const V lower = splat(axis.lower);
  const V upper = splat(axis.upper);
  const V buckets_per_unit = splat(search.buckets_per_unit);
  const V last_bucket = splat(search.last_bucket);
  auto inside = hn::Eq(lower, lower);
  std::int32_t buckets[block_size];
  for (std::size_t i = 0; i < count; i += lanes) {
    const V point = load(x + i);
    inside = hn::And(inside, hn::And(hn::Ge(point, lower), hn::Le(point, upper)));
    const V place = (point - lower) * buckets_per_unit;
    const V bucket = hn::IfThenElseZero(hn::Gt(place, splat(0)), hn::Min(place, last_bucket));
    hn::StoreU(hn::DemoteTo(d32, bucket), d32, buckets + i);
  }
  if (side == Side::right) {
    narrow_spans<Side::right>(axis, search, buckets, x, count, spans);
  } else {
    narrow_spans<Side::left>(axis, search, buckets, x, count, spans);
  }
  return hn::AllTrue(Doubles(), inside);
}

}  // namespace splinecert::fast::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
