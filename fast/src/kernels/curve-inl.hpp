// The loop over a curve's points, which both ways of evaluating it share. Compiled once for each target.
#if defined(SPLINECERT_CURVE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SPLINECERT_CURVE_INL
#undef SPLINECERT_CURVE_INL
#else
#define SPLINECERT_CURVE_INL
#endif

#include <algorithm>

#include "kernels/spans-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace splinecert::fast::detail::HWY_NAMESPACE {

HWY_INLINE hn::Mask<Doubles> is_between(V lo, V x, V hi) {
  return hn::And(hn::Lt(lo, x), hn::Lt(x, hi));
}

/// Returns whether every point is in the domain. The method has two calls:
///
/// block(x, spans, count, values) evaluates up to block_size points, whose arrays fill whole vectors.
/// within_span(span, x, count, values) evaluates one component, in whole vectors, for as long as all their
/// points are strictly inside the span, as sorted points mostly are; and returns how many points that was.
template <class Method>
bool evaluate_in_blocks(const Form& form, const Method& method, Side side, const double* points,
                        std::size_t count, double* values) {
  const AxisState& axis = *form.axes[0];
  const Search& search = axis.search(count);
  bool inside = true;
  std::size_t shared = 0;
  for (std::size_t i = 0; i < count;) {
    // After a run within one span, expect another as soon as the next knot is passed.
    const std::size_t taken = std::min(count - i, shared >= 4 * lanes ? lanes : block_size);
    const double* x = points + i;
    double padded[block_size];
    if (taken % lanes != 0) {
      take_coordinates(x, 1, taken, padded);
      x = padded;
    }
    std::int64_t spans[block_size];
    inside &= find_spans(axis, search, side, x, whole_vectors(taken), spans);
    method.block(x, spans, taken, values + i * form.width);
    i += taken;
    const std::int64_t span = spans[taken - 1];
    shared = 0;
    if (form.width == 1 && i + lanes <= count && axis.t[span] < points[i + lanes - 1] &&
        points[i + lanes - 1] < axis.t[span + 1]) {
      shared = method.within_span(span, points + i, count - i, values + i);
    }
    i += shared;
  }
  return inside;
}

}  // namespace splinecert::fast::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
