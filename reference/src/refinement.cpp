// The same function in a larger space. Inserting z into [t_l, t_{l+1}] gives (Boehm's rule)
//
//   c'_i = omega_i c_i + (1 - omega_i) c_{i-1},   omega_i = (z - t_i) / (t_{i+n} - t_i),   l - n < i <= l,
//
// with c'_i = c_i before those and c'_i = c_{i-1} after them.
#include <splinecert/reference/transform.hpp>

#include <algorithm>

#include <splinecert/reference/pieces.hpp>

#include "slices.hpp"

namespace splinecert::reference {
namespace {

using detail::combine;
using detail::Slice;

/// The distinct knots of the domain, in order.
template <class Number>
std::vector<Number> breakpoints(const Axis<Number>& axis) {
  std::vector<Number> points(axis.knots().begin() + axis.degree(), axis.knots().end() - axis.degree());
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
  for (const Number& z : knots) detail::check_knot_inside(old, z);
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
  const Spline<Number> refined = refine(spline, std::move(missing), axis);
  const std::vector<Slice<Number>> all = detail::slices(refined, axis);
  std::vector<Slice<Number>> c;
  for (std::size_t i = 0; i + n + 1 < t.size(); ++i) {
    c.push_back(all[refined.axes()[axis].span(t[i]) - n + i % (n + 1)]);
  }
  return detail::from_slices(spline, axis, Axis<Number>(old.degree(), std::move(t)), c);
}

// Each multiplicity rises by one, and the new space's dual functionals, at tau = t'_i, give the coefficients.
template <class Number>
Spline<Number> elevate_degree(const Spline<Number>& spline, std::size_t axis) {
  const Axis<Number>& old = detail::checked_axis(spline, axis);
  const std::size_t n = old.degree();
  std::vector<Number> t;
  for (const Number& z : breakpoints(old)) {
    const bool end = z == old.lower() || z == old.upper();
    t.insert(t.end(), end ? n + 2 : std::min(multiplicity(old, z), n + 1) + 1, z);
  }
  Axis<Number> raised(old.degree() + 1, std::move(t));

  const std::vector<Slice<Number>> old_c = detail::slices(spline, axis);
  std::vector<Slice<Number>> c(raised.size(), Slice<Number>(old_c.front().size(), Number(0)));
  std::vector<std::vector<Number>> derivatives;  // [j][r] is D^r of the j-th active B-spline at tau
  for (std::size_t i = 0; i < c.size(); ++i) {
    const Number& tau = raised.knots()[i];
    if (i == 0 || tau != raised.knots()[i - 1]) {
      derivatives.assign(n + 1, {});
      for (int r = 0; r <= raised.degree(); ++r) {
        const BasisValues<Number> b = basis(old, tau, r);
        for (std::size_t j = 0; j <= n; ++j) derivatives[j].push_back(b.values[j]);
      }
    }
    const std::size_t first = old.span(tau) - n;
    for (std::size_t j = 0; j <= n; ++j) {
      c[i] = combine(Number(1), c[i], dual_functional(raised, i, tau, derivatives[j]), old_c[first + j]);
    }
  }
  return detail::from_slices(spline, axis, std::move(raised), c);
}

#define SPLINECERT_INSTANTIATE(Number)                                                         \
  template Spline<Number> refine(const Spline<Number>&, std::vector<Number>, std::size_t);     \
  template Spline<Number> insert_knot(const Spline<Number>&, const Number&, int, std::size_t); \
  template Spline<Number> extract_bezier(const Spline<Number>&, std::size_t);                  \
  template Spline<Number> elevate_degree(const Spline<Number>&, std::size_t);
SPLINECERT_INSTANTIATE(Rational)
SPLINECERT_INSTANTIATE(Real)
#undef SPLINECERT_INSTANTIATE

}  // namespace splinecert::reference
