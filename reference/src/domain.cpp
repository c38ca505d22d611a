// The same values on another domain: on a part of it, on two parts, or on its mirror image.
#include <splinecert/reference/transform.hpp>

#include <algorithm>

#include "slices.hpp"

namespace splinecert::reference {

// With n + 1 copies of the knot, no B-spline reaches across it.
template <class Number>
std::pair<Spline<Number>, Spline<Number>> split(const Spline<Number>& spline, const Number& knot,
                                                std::size_t axis) {
  const Axis<Number>& old = detail::checked_axis(spline, axis);
  if (old.periodic()) return split(open_at_seam(spline, axis), knot, axis);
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
Spline<Number> trim(const Spline<Number>& spline, const Number& from, const Number& to, std::size_t axis) {
  const Axis<Number>& old = detail::checked_axis(spline, axis);
  if (!(old.lower() <= from && from < to && to <= old.upper())) {
    throw std::invalid_argument("cannot trim to [" + detail::text(from) + ", " + detail::text(to) +
                                "], which is not an interval within the domain [" +
                                detail::text(old.lower()) + ", " + detail::text(old.upper()) + "]" +
                                (old.periodic() ? "; to cross the seam, move it first" : ""));
  }
  const std::vector<Number>& t = old.knots();
  std::vector<Number> knots(old.degree() + 1, from);
  knots.insert(knots.end(), std::upper_bound(t.begin(), t.end(), from),
               std::lower_bound(t.begin(), t.end(), to));
  knots.insert(knots.end(), old.degree() + 1, to);
  return detail::change_basis(spline, axis, Axis<Number>(old.degree(), std::move(knots)));
}

template <class Number>
Spline<Number> reverse(const Spline<Number>& spline, std::size_t axis) {
  const Axis<Number>& old = detail::checked_axis(spline, axis);
  std::vector<Number> t(old.knots().rbegin(), old.knots().rend());
  for (Number& knot : t) knot = -knot;
  return detail::rearranged(spline, axis, Axis<Number>(old.degree(), std::move(t), old.periodic()),
                            [&](std::size_t i) { return old.spelt_out().size() - 1 - i; });
}

#define SPLINECERT_INSTANTIATE(Number)                                                            \
  template std::pair<Spline<Number>, Spline<Number>> split(const Spline<Number>&, const Number&,  \
                                                           std::size_t);                          \
  template Spline<Number> trim(const Spline<Number>&, const Number&, const Number&, std::size_t); \
  template Spline<Number> reverse(const Spline<Number>&, std::size_t);
SPLINECERT_INSTANTIATE(Rational)
SPLINECERT_INSTANTIATE(Real)
#undef SPLINECERT_INSTANTIATE

}  // namespace splinecert::reference
