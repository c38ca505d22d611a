// The same function in a larger space. Inserting z into [t_l, t_{l+1}] gives (Boehm's rule)
//
//   c'_i = omega_i c_i + (1 - omega_i) c_{i-1},   omega_i = (z - t_i) / (t_{i+n} - t_i),   l - n < i <= l,
//
// with c'_i = c_i before those and c'_i = c_{i-1} after them.
#include <splinecert/reference/transform.hpp>

#include <algorithm>

#include "slices.hpp"

namespace splinecert::reference {
namespace {

using detail::combine;
using detail::Slice;

/// The distinct knots of the domain, in order.
template <class Number>
std::vector<Number> breakpoints(const Axis<Number>& axis) {
  const std::vector<Number>& t = axis.spelt_out().knots();
  std::vector<Number> points(t.begin() + axis.degree(), t.end() - axis.degree());
  points.erase(std::unique(points.begin(), points.end()), points.end());
  return points;
}

template <class Number>
std::size_t multiplicity(const Axis<Number>& axis, const Number& knot) {
  const auto [first, last] = std::equal_range(axis.knots().begin(), axis.knots().end(), knot);
  return last - first;
}

}  // namespace

template <class Number>
Spline<Number> refine(const Spline<Number>& spline, std::vector<Number> knots, std::size_t axis) {
  const Axis<Number>& old = detail::checked_axis(spline, axis);
  for (Number& z : knots) z = detail::checked_knot(old, z);
  if (old.periodic()) {
    knots.insert(knots.end(), old.knots().begin(), old.knots().end());
    std::sort(knots.begin(), knots.end());
    return detail::change_basis(spline, axis, Axis<Number>(old.degree(), std::move(knots), true));
  }
  std::sort(knots.begin(), knots.end());
  const std::vector<Slice<Number>> old_c = detail::slices(spline, axis);
  const std::size_t n = old.degree();

  // t and c are the start of the refined spline. They grow only as far as the next insertion reaches, so an
  // insertion moves O(n) entries, more only past a pile of knots at the upper end.
  std::vector<Number> t(old.knots().begin(), old.knots().begin() + static_cast<detail::Index>(n) + 1);
  std::vector<Slice<Number>> c;
  std::size_t taken = 0;
  const auto take_up_to = [&](std::size_t count) {
    for (; taken < count; ++taken) {
      c.push_back(old_c[taken]);
      t.push_back(old.knots()[taken + n + 1]);
    }
  };
  for (const Number& z : knots) {
    take_up_to(old.span(z) + 1);
    const auto above =
        z == old.upper() ? std::lower_bound(t.begin(), t.end(), z) : std::upper_bound(t.begin(), t.end(), z);
    const std::size_t l = above - t.begin() - 1;
    c.insert(c.begin() + static_cast<detail::Index>(l), Slice<Number>(c[l]));
    for (std::size_t i = l; i + n > l; --i) {
      const Number omega = (z - t[i]) / (t[i + n] - t[i]);
      c[i] = combine(omega, c[i], Number(1 - omega), c[i - 1]);
    }
    t.insert(above, z);
  }
  take_up_to(old.size());
  return detail::from_slices(spline, axis, Axis<Number>(old.degree(), std::move(t)), c);
}

template <class Number>
Spline<Number> insert_knot(const Spline<Number>& spline, const Number& knot, int times, std::size_t axis) {
  constexpr int most_times = 4096;
  if (times < 0 || times > most_times) {
    throw std::invalid_argument("a knot is inserted 0 to 4096 times, not " + std::to_string(times));
  }
  return refine(spline, std::vector<Number>(times, knot), axis);
}

template <class Number>
Spline<Number> extract_bezier(const Spline<Number>& spline, std::size_t axis) {
  const Axis<Number>& old = detail::checked_axis(spline, axis);
  const std::size_t n = old.degree();
  std::vector<Number> missing;
  std::vector<Number> t;
  for (const Number& z : breakpoints(old)) {
    missing.insert(missing.end(), n - std::min(n, multiplicity(old, z)), z);
    t.insert(t.end(), n + 1, z);
  }
  if (old.periodic()) {  // the seam has all but one of its copies at the upper end, so that c_0 begins a
                         // piece
    return detail::change_basis(spline, axis,
                                Axis<Number>(old.degree(), {t.begin() + old.degree(), t.end()}, true));
  }
  const Spline<Number> refined = refine(spline, std::move(missing), axis);
  const std::vector<Slice<Number>> all = detail::slices(refined, axis);
  std::vector<Slice<Number>> c;
  for (std::size_t i = 0; i + n + 1 < t.size(); ++i) {
    c.push_back(all[refined.axes()[axis].span(t[i]) - n + i % (n + 1)]);
  }
  return detail::from_slices(spline, axis, Axis<Number>(old.degree(), std::move(t)), c);
}

// Each multiplicity rises by one.
template <class Number>
Spline<Number> elevate_degree(const Spline<Number>& spline, std::size_t axis) {
  const Axis<Number>& old = detail::checked_axis(spline, axis);
  const std::size_t n = old.degree();
  std::vector<Number> t;
  for (const Number& z : breakpoints(old)) {
    const bool end = z == old.lower() || z == old.upper();
    if (old.periodic()) {
      t.insert(t.end(), multiplicity(old, z) + (z == old.lower() ? 0 : 1), z);
    } else {
      t.insert(t.end(), end ? n + 2 : std::min(multiplicity(old, z), n + 1) + 1, z);
    }
  }
  return detail::change_basis(spline, axis, Axis<Number>(old.degree() + 1, std::move(t), old.periodic()));
}

template <class Number>
Spline<Number> elevate_degree_by(const Spline<Number>& spline, int times, std::size_t axis) {
  constexpr int most_times = 256;
  if (times < 0 || times > most_times) {
    throw std::invalid_argument("the degree is raised by 0 to 256, not " + std::to_string(times));
  }
  detail::checked_axis(spline, axis);
  Spline<Number> result = spline;
  for (int i = 0; i < times; ++i) result = elevate_degree(result, axis);
  return result;
}

#define SPLINECERT_INSTANTIATE(Number)                                                         \
  template Spline<Number> refine(const Spline<Number>&, std::vector<Number>, std::size_t);     \
  template Spline<Number> insert_knot(const Spline<Number>&, const Number&, int, std::size_t); \
  template Spline<Number> extract_bezier(const Spline<Number>&, std::size_t);                  \
  template Spline<Number> elevate_degree_by(const Spline<Number>&, int, std::size_t);          \
  template Spline<Number> elevate_degree(const Spline<Number>&, std::size_t);
SPLINECERT_INSTANTIATE(Rational)
SPLINECERT_INSTANTIATE(Real)
#undef SPLINECERT_INSTANTIATE

}  // namespace splinecert::reference
