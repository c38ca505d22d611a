// The same values on another domain: on two parts of it, or on its mirror image.
#include <splinecert/reference/transform.hpp>

#include <algorithm>

#include "slices.hpp"

namespace splinecert::reference {

// With n + 1 copies of the knot, no B-spline reaches across it.
template <class Number>
std::pair<Spline<Number>, Spline<Number>> split(const Spline<Number>& spline, const Number& knot,
                                                std::size_t axis) {
  const Axis<Number>& old = detail::checked_axis(spline, axis);
  if (!(old.lower() < knot && knot < old.upper())) {
    throw std::invalid_argument("cannot split at " + detail::text(knot) +
                                ", which is not strictly inside the domain [" + detail::text(old.lower()) +
                                ", " + detail::text(old.upper()) + "]");
  }
  const int n = old.degree();
  const detail::Index copies = std::count(old.knots().begin(), old.knots().end(), knot);
  const Spline<Number> cut =
      refine(spline, std::vector<Number>(std::max<detail::Index>(n + 1 - copies, 0), knot), axis);
  const std::vector<Number>& t = cut.axes()[axis].knots();
  const std::vector<detail::Slice<Number>> c = detail::slices(cut, axis);
  const auto part = [&](detail::Index begin, detail::Index end) {
    return detail::from_slices(spline, axis, Axis<Number>(n, {t.begin() + begin, t.begin() + end + n + 1}),
                               {c.begin() + begin, c.begin() + end});
  };
  const auto [first, after] = std::equal_range(t.begin(), t.end(), knot);
  return {part(0, first - t.begin()), part(after - t.begin() - n - 1, std::ssize(c))};
}

template <class Number>
Spline<Number> reverse(const Spline<Number>& spline, std::size_t axis) {
  std::vector<detail::Slice<Number>> c = detail::slices(spline, axis);
  std::reverse(c.begin(), c.end());
  const Axis<Number>& old = spline.axes()[axis];
  std::vector<Number> t(old.knots().rbegin(), old.knots().rend());
  for (Number& knot : t) knot = -knot;
  return detail::from_slices(spline, axis, Axis<Number>(old.degree(), std::move(t)), c);
}

#define SPLINECERT_INSTANTIATE(Number)                                                           \
  template std::pair<Spline<Number>, Spline<Number>> split(const Spline<Number>&, const Number&, \
                                                           std::size_t);                         \
  template Spline<Number> reverse(const Spline<Number>&, std::size_t);
SPLINECERT_INSTANTIATE(Rational)
SPLINECERT_INSTANTIATE(Real)
#undef SPLINECERT_INSTANTIATE

}  // namespace splinecert::reference
