// The cubic B-splines on knots that are exactly h apart, with no load from the axis and no division. On the
// span [lo, hi], let a = (x - lo) / h, b = (hi - x) / h and m = (1 + a b) / 2. Then the weights are
//
//   order 0, of the coefficients     b^3 / 6,   1/6 + b m,   1/6 + a m,   a^3 / 6
//   order 1, of their differences    b^2 / 2,   1/2 + a b,   a^2 / 2      over h
//   order 2, of their differences    -b,        b - a,       a            over h^2
//
// Both a and b come from distances to true knots, in three roundings each: the distance, 1 / h and the
// product. Nothing cancels but b - a, for which S has b + a. That gives spaced_roundings. Compiled once for
// each target.
#if defined(SPLINECERT_SPACED_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SPLINECERT_SPACED_INL
#undef SPLINECERT_SPACED_INL
#else
#define SPLINECERT_SPACED_INL
#endif

#include "kernels/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace splinecert::fast::detail::HWY_NAMESPACE {

/// Up to order 2 such a spline is continuous, so a point on a knot may take either span, whatever the side.
class SpacedAxis {
 public:
  SpacedAxis() = default;
  explicit SpacedAxis(const AxisState& axis)
      : h_(axis.spacing()),
        reciprocal_(1 / h_),
        first_knot_(axis.t[0]),
        last_span_(static_cast<double>(axis.last_span)),
        size_(static_cast<double>(axis.size)) {}

  /// Writes the weights up to this order, in the layout of write_jet_weights(), and takes `corner` one axis
  /// further. Clears `inside` if a point is outside the domain.
  template <int LastOrder>
  HWY_INLINE void write_weights(V x, V& corner, bool& inside, double* HWY_RESTRICT weights) const {
    const V reciprocal = splat(reciprocal_);
    const V place = (x - splat(first_knot_)) * reciprocal;
    V span = hn::Floor(hn::IfThenElse(hn::Gt(place, splat(3)), hn::Min(place, splat(last_span_)), splat(3)));
    V lo = knot(span);
    if (HWY_UNLIKELY(!hn::AllTrue(Doubles(), is_within(x, lo)))) {  // the place was rounded across a knot
      span = hn::IfThenElse(hn::Lt(x, lo), hn::Max(span - splat(1), splat(3)), span);
      span = hn::IfThenElse(hn::Gt(x, lo + splat(h_)), hn::Min(span + splat(1), splat(last_span_)), span);
      lo = knot(span);
      inside &= hn::AllTrue(Doubles(), is_within(x, lo));
    }
    corner = corner * splat(size_) + (span - splat(3));

    const V a = (x - lo) * reciprocal;
    const V b = (lo + splat(h_) - x) * reciprocal;
    const V half = splat(0.5);
    const V sixth = splat(1.0 / 6);
    const V middle = half + half * (a * b);
    const auto write = [weights](std::size_t j, V weight)
                           HWY_ATTR { store(weight, weights + j * block_size); };
    write(0, b * b * (b * sixth));
    write(1, sixth + b * middle);
    write(2, sixth + a * middle);
    write(3, a * a * (a * sixth));
    if constexpr (LastOrder >= 1) {
      write(4, b * b * (half * reciprocal));
      write(5, (half + a * b) * reciprocal);
      write(6, a * a * (half * reciprocal));
    }
    if constexpr (LastOrder >= 2) {
      const V squared = reciprocal * reciprocal;
      write(7, hn::Neg(b) * squared);
      write(8, (b - a) * squared);
      write(9, a * squared);
    }
  }

 private:
  /// Exact: see AxisState::spacing().
  [[nodiscard]] HWY_INLINE V knot(V index) const { return splat(first_knot_) + index * splat(h_); }
  [[nodiscard]] HWY_INLINE hn::Mask<Doubles> is_within(V x, V lo) const {
    return hn::And(hn::Le(lo, x), hn::Le(x, lo + splat(h_)));
  }

  double h_;
  double reciprocal_;
  double first_knot_;
  double last_span_;
  double size_;
};

}  // namespace splinecert::fast::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
