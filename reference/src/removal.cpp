// Knot removal: Boehm's rule (refinement.cpp) solved for the coefficients d that it started from. If the
// copies of z are t_f .. t_r, then
//
//   c_i = omega_i d_i + (1 - omega_i) d_{i-1},   omega_i = (z - t_i) / (t_{i+n+1} - t_i),   r - n <= i < f,
//
// with c_i = d_i before those and c_i = d_{i-1} after them. That is one equation more than there are
// unknowns. Solved from the right, the one left over is c_{r-n-1} = d_{r-n-1}: a copy can go if that holds,
// or if B_{r-n-1} is zero on the domain.
#include <splinecert/reference/transform.hpp>

#include <algorithm>
#include <limits>
#include <optional>

#include "slices.hpp"

namespace splinecert::reference {
namespace {

/// Whether B_i is anywhere other than zero on the domain.
template <class Number>
bool acts(const Axis<Number>& axis, std::size_t i) {
  if (axis.periodic()) return axis.spelt_out().knots()[i] < axis.knots()[i + 1];
  return std::max(axis.knots()[i], axis.lower()) <
         std::min(axis.knots()[i + axis.degree() + 1], axis.upper());
}

/// For each control point of a slice, whether its B-splines along all the other axes act.
template <class Number>
std::vector<bool> acting_points(const Spline<Number>& spline, std::size_t axis) {
  std::vector<bool> acting{true};
  for (std::size_t v = 0; v < spline.variables(); ++v) {
    if (v == axis) continue;
    std::vector<bool> longer;
    for (const bool outer : acting) {
      for (std::size_t i = 0; i < spline.axes()[v].size(); ++i)
        longer.push_back(outer && acts(spline.axes()[v], i));
    }
    acting = std::move(longer);
  }
  return acting;
}

/// Along a periodic axis the equations close in a ring. So the function is taken to the coarser space, as if
/// it lay there, and it does if that can be undone. One copy of the seam stays.
template <class Number>
std::optional<Spline<Number>> without_periodic_copy(const Spline<Number>& spline, const Number& z,
                                                    std::size_t axis) {
  const Axis<Number>& old = spline.axes()[axis];
  std::vector<Number> t = old.knots();
  auto copy = std::find(t.begin() + 1, t.end() - 1, z);
  if (copy == t.end() - 1 && (z == old.lower() || z == old.upper()))
    copy = std::find(t.begin() + 1, t.end() - 1, z == old.lower() ? old.upper() : old.lower());
  if (copy == t.end() - 1) return std::nullopt;
  t.erase(copy);
  const Axis<Number> coarser(old.degree(), std::move(t), true);

  const std::vector<detail::Slice<Number>> c = detail::slices(spline, axis);
  std::vector<detail::Slice<Number>> d = detail::change_basis(old, c, coarser);
  const std::vector<detail::Slice<Number>> restored = detail::change_basis(coarser, d, old);
  const std::vector<bool> acting = acting_points(spline, axis);
  const std::size_t width = c.front().size() / acting.size();
  for (std::size_t e = 0; e < c.front().size(); ++e) {
    for (std::size_t i = 0; acting[e / width] && i < c.size(); ++i) {
      if (acts(old, i) && restored[i][e] != c[i][e]) return std::nullopt;
    }
    for (std::size_t i = 0; spline.rational() && e % width == width - 1 && i < d.size(); ++i) {
      if (d[i][e] > 0) continue;
      if (acting[e / width]) return std::nullopt;
      d[i][e] = 1;
    }
  }
  return detail::from_slices(spline, axis, coarser, d);
}

/// The spline less as many copies of z as can go, up to `most`, and their number.
template <class Number>
std::pair<Spline<Number>, int> remove_up_to(const Spline<Number>& spline, const Number& z, int most,
                                            std::size_t axis) {
  const Axis<Number>& old = detail::checked_axis(spline, axis);
  if (old.periodic()) {
    std::pair<Spline<Number>, int> result{spline, 0};
    for (; result.second < most; ++result.second) {
      auto coarser = without_periodic_copy(result.first, detail::checked_knot(old, z), axis);
      if (!coarser) break;
      result.first = std::move(*coarser);
    }
    return result;
  }
  if (z < old.lower() || z > old.upper()) return {spline, 0};
  if (z == old.upper()) {
    const auto [mirrored, removed] = remove_up_to(reverse(spline, axis), Number(-z), most, axis);
    return {reverse(mirrored, axis), removed};
  }
  const std::size_t n = old.degree();
  std::vector<Number> t = old.knots();
  std::vector<detail::Slice<Number>> c = detail::slices(spline, axis);
  const std::vector<bool> acting = acting_points(spline, axis);
  const std::size_t width = c.front().size() / acting.size();
  const std::size_t f = std::lower_bound(t.begin(), t.end(), z) - t.begin();

  // d_{r-n-1} .. d_{r-1}, if they exist
  const auto solve = [&](std::size_t r) -> std::optional<std::vector<detail::Slice<Number>>> {
    const auto from = c.begin() + static_cast<detail::Index>(r - n);
    std::vector<detail::Slice<Number>> d(from, from + static_cast<detail::Index>(n) + 1);
    for (std::size_t i = f; i-- > r - n;) {
      const Number omega = (z - t[i]) / (t[i + n + 1] - t[i]);
      const std::size_t j = i - (r - n);
      d[j] = detail::combine(Number(1 / (1 - omega)), c[i], Number(-omega / (1 - omega)), d[j + 1]);
    }
    const bool must_match = z > old.lower() && t[r - n - 1] < z;
    for (std::size_t e = 0; e < d.front().size(); ++e) {
      if (must_match && acting[e / width] && d.front()[e] != c[r - n - 1][e]) return std::nullopt;
      if (!spline.rational() || e % width != width - 1) continue;
      for (detail::Slice<Number>& slice : d) {
        if (slice[e] > 0) continue;
        if (acting[e / width]) return std::nullopt;
        slice[e] = 1;  // any weight will do for a control point that does not act
      }
    }
    return d;
  };

  int removed = 0;
  for (; removed < most; ++removed) {
    const std::size_t r = std::upper_bound(t.begin(), t.end(), z) - t.begin() - 1;
    if (r < f || r == n) break;  // no copy is left, or only that which begins the domain
    const auto d = solve(r);
    if (!d) break;
    const auto after = c.erase(c.begin() + static_cast<detail::Index>(r - n - 1));
    std::copy(d->begin(), d->end(), after);
    t.erase(t.begin() + static_cast<detail::Index>(r));
  }
  return {detail::from_slices(spline, axis, Axis<Number>(old.degree(), std::move(t)), c), removed};
}

}  // namespace

template <class Number>
int removable(const Spline<Number>& spline, const Number& knot, std::size_t axis) {
  return remove_up_to(spline, knot, std::numeric_limits<int>::max(), axis).second;
}

template <class Number>
Spline<Number> remove_knot(const Spline<Number>& spline, const Number& knot, int times, std::size_t axis) {
  if (times < 0)
    throw std::invalid_argument("a knot is removed 0 or more times, not " + std::to_string(times));
  const Axis<Number>& old = detail::checked_axis(spline, axis);
  const Number z = detail::checked_knot(old, knot);
  auto [result, removed] = remove_up_to(spline, knot, times, axis);
  if (removed == times) return std::move(result);
  const auto count = [&](const Number& value) {
    return std::count(old.knots().begin(), old.knots().end(), value);
  };
  const bool seam = old.periodic() && (z == old.lower() || z == old.upper());
  const auto copies = seam ? count(old.lower()) + count(old.upper()) - 1 : count(z);
  if (copies == 0) throw std::invalid_argument(detail::text(knot) + " is not a knot");
  throw std::invalid_argument("the knot " + detail::text(knot) + " has multiplicity " +
                              std::to_string(copies) + ", and " + std::to_string(removed) +
                              " of that can be removed, not " + std::to_string(times) +
                              ", with the function and its domain unchanged" +
                              (spline.rational() ? " and the weights positive" : "") +
                              (seam && removed == copies - 1 ? "; to remove the seam, move it first" : ""));
}

template int removable(const Spline<Rational>&, const Rational&, std::size_t);
template Spline<Rational> remove_knot(const Spline<Rational>&, const Rational&, int, std::size_t);

}  // namespace splinecert::reference
