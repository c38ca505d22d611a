// Between a periodic axis and the ordinary ones that hold a period of it; and the same axis from another
// seam.
#include <splinecert/reference/transform.hpp>

#include <algorithm>

#include "slices.hpp"

namespace splinecert::reference {

template <class Number>
Spline<Number> spell_out(const Spline<Number>& spline, std::size_t axis) {
  const Axis<Number>& old = detail::checked_axis(spline, axis);
  if (!old.periodic()) return spline;
  return detail::rearranged(spline, axis, old.spelt_out(), [](std::size_t i) { return i; });
}

template <class Number>
Spline<Number> make_periodic(const Spline<Number>& spline, std::size_t axis) {
  using std::to_string;
  const Axis<Number>& old = detail::checked_axis(spline, axis);
  if (old.periodic()) return spline;
  const std::vector<Number>& t = old.knots();
  const Axis<Number> period(old.degree(), {t.begin() + old.degree(), t.end() - old.degree()}, true);
  for (std::size_t i = 1; i + 1 < t.size(); ++i) {
    const Number& needed = period.spelt_out().knots()[i];
    if (t[i] == needed) continue;
    throw std::invalid_argument("the knots do not repeat: knots[" + to_string(i) + "] is " +
                                detail::text(t[i]) + ", but the period calls for " + detail::text(needed));
  }
  std::vector<detail::Slice<Number>> c = detail::slices(spline, axis);
  for (std::size_t i = period.size(); i < c.size(); ++i) {
    if (c[i] == c[i - period.size()]) continue;
    throw std::invalid_argument("the control points do not repeat: along the axis, number " + to_string(i) +
                                " differs from number " + to_string(i - period.size()));
  }
  c.resize(period.size());
  return detail::from_slices(spline, axis, period, c);
}

template <class Number>
Spline<Number> open_at_seam(const Spline<Number>& spline, std::size_t axis) {
  const Axis<Number>& old = detail::checked_axis(spline, axis);
  return old.periodic() ? trim(spline, old.lower(), old.upper(), axis) : spline;
}

template <class Number>
Spline<Number> move_seam(const Spline<Number>& spline, const Number& seam, std::size_t axis) {
  const Axis<Number>& old = detail::checked_axis(spline, axis);
  if (!old.periodic()) throw std::invalid_argument("only a periodic axis has a seam to move");
  detail::check_knot_inside(old, seam);
  const std::vector<Number>& t = old.knots();
  const auto first = std::lower_bound(t.begin(), t.end(), seam);
  if (*first != seam) return move_seam(insert_knot(spline, seam, 1, axis), seam, axis);
  std::vector<Number> knots(first, t.end());
  for (auto knot = t.begin() + 1; knot <= first; ++knot) knots.push_back(old.upper() + (*knot - old.lower()));
  return detail::rearranged(spline, axis, Axis<Number>(old.degree(), std::move(knots), true),
                            [&](std::size_t i) { return i + (first - t.begin()); });
}

#define SPLINECERT_INSTANTIATE(Number)                                       \
  template Spline<Number> spell_out(const Spline<Number>&, std::size_t);     \
  template Spline<Number> make_periodic(const Spline<Number>&, std::size_t); \
  template Spline<Number> open_at_seam(const Spline<Number>&, std::size_t);  \
  template Spline<Number> move_seam(const Spline<Number>&, const Number&, std::size_t);
SPLINECERT_INSTANTIATE(Rational)
SPLINECERT_INSTANTIATE(Real)
#undef SPLINECERT_INSTANTIATE

}  // namespace splinecert::reference
