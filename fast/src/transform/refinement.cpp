// The same function on more knots. The new coefficient c'_i is the blossom at t'_{i+1} .. t'_{i+n}. Let v of
// those be new, z_1 .. z_v, and the others t_{a+1} .. t_{a+n-v}, which the old c_{a-v} .. c_a all have in
// theirs. Then v levels of de Boor's triangle, one at each z, take those v + 1 to c'_i. Every z lies in the
// narrowest interval of that triangle, [t_a, t_{a+n-v+1}], so each step is convex, with five roundings of a
// term, and the error does not depend on how many knots are inserted. Where v is 0 the coefficient is copied.
#include <splinecert/fast/transform.hpp>

#include "change_basis.hpp"
#include "combination.hpp"
#include "environment.hpp"

namespace splinecert::fast {
namespace detail {
namespace {

/// The triangle transposed: fills `factors`, which are v + 1, for the coefficients whose knots begin at `t`.
template <class Factors>
inline void find_factors(const double* t, std::size_t n, const double* z, Factors& factors) {
  using Number = typename Factors::value_type;
  const std::size_t v = factors.size() - 1;
  factors[0] = Number(1);
  SPLINECERT_UNROLL
  for (std::size_t k = 0; k < v; ++k) {
    const Number x(z[k]);
    Number carried(0);
    SPLINECERT_UNROLL
    for (std::size_t j = 0; j <= k; ++j) {
      const Number lo(t[v - k + j]);
      const Number hi(t[n + 1 + j]);
      const Number above = factors[j];
      factors[j] = carried + (hi - x) / (hi - lo) * above;
      carried = (x - lo) / (hi - lo) * above;
    }
    factors[k + 1] = carried;
  }
}

/// The old knots and the new ones in order. Among equal knots the new come last, but at the domain's upper
/// end first, so that all of them lie between t_n and t_m.
struct MergedKnots {
  std::vector<double> knots;
  std::vector<std::size_t> places;  ///< of the new knots, and then one that is past all

  MergedKnots(const AxisState& old, std::span<const double> added)
      : knots(old.knots().size() + added.size()), places(added.size() + 1, knots.size()) {
    std::size_t taken = 0;
    for (std::size_t j = 0; j < added.size(); ++j) {
      for (; taken <= old.last_span && old.t[taken] <= added[j]; ++taken) knots[taken + j] = old.t[taken];
      places[j] = taken + j;
      knots[taken + j] = added[j];
    }
    std::copy_n(old.t + taken, old.knots().size() - taken, knots.data() + taken + added.size());
  }
};

template <class Number>
void refine_into(Combination& result, const AxisState& old, std::span<const double> added,
                 const std::size_t* places) {
  const std::size_t n = old.n;
  const std::size_t size = old.size + added.size();
  std::vector<Number> room;
  std::size_t passed = 0;   // the new knots up to t'_i
  std::size_t reached = 0;  // and up to t'_{i+n}
  for (std::size_t i = 0; i < size;) {
    passed += places[passed] == i ? 1 : 0;
    reached += places[reached] == i + n ? 1 : 0;
    const std::size_t first = i - reached;
    if (reached == passed) {
      const std::size_t count = std::min(places[reached] - n, size) - i;
      result.copy(i, first, count);
      i += count;
      continue;
    }
    const auto combine = [&](auto&& factors) {
      find_factors(old.t + first, n, &added[passed], factors);
      result.combine(i, first, factors);
    };
    switch (reached - passed) {  // with a fixed size, the triangle unrolls
      case 1:
        combine(std::array<Number, 2>());
        break;
      case 2:
        combine(std::array<Number, 3>());
        break;
      case 3:
        combine(std::array<Number, 4>());
        break;
      default:
        room.resize(reached - passed + 1);
        combine(room);
    }
    ++i;
  }
}

}  // namespace
}  // namespace detail

Spline refine(const Spline& spline, std::span<const double> knots, std::size_t axis) {
  const detail::DefaultEnvironment environment;
  const detail::SplineState& state = detail::Access::state(spline);
  const detail::AxisState& old = detail::checked_axis(state, axis);
  if (old.periodic) {
    std::vector<double> all(old.knots().begin(), old.knots().end());
    for (const double knot : knots) all.push_back(detail::checked_knot(old, knot));
    std::sort(all.begin(), all.end());
    return detail::change_basis(spline, axis, Axis(old.n, all, true));
  }
  for (const double knot : knots) detail::check_knot_inside(old, knot);
  std::vector<double> sorted;
  if (!std::is_sorted(knots.begin(), knots.end())) {
    sorted.assign(knots.begin(), knots.end());
    std::sort(sorted.begin(), sorted.end());
    knots = sorted;
  }
  const detail::MergedKnots merged(old, knots);
  detail::Combination result(state, axis, old.size + knots.size());
  if (detail::needs_wide(state, axis)) {
    detail::refine_into<detail::Wide>(result, old, knots, merged.places.data());
  } else {
    detail::refine_into<double>(result, old, knots, merged.places.data());
  }
  return detail::with_axis(spline, axis, Axis(old.n, merged.knots), result.coefficients(), result.weights());
}

Spline insert_knot(const Spline& spline, double knot, int times, std::size_t axis) {
  if (times < 0 || times > 4096) {
    throw std::invalid_argument("a knot is inserted 0 to 4096 times, not " + std::to_string(times));
  }
  return refine(spline, std::vector<double>(times, knot), axis);
}

// Once each knot of the domain is there n times, the coefficients that are active on a span are its Bezier
// form.
Spline extract_bezier(const Spline& spline, std::size_t axis) {
  const detail::DefaultEnvironment environment;
  const detail::AxisState& old = detail::checked_axis(detail::Access::state(spline), axis);
  const std::size_t n = old.n;
  std::vector<double> missing;
  std::vector<double> knots;
  std::vector<std::size_t> firsts;  // of each span, in the refined spline
  for (std::size_t i = 0, after = 0; i < old.knots().size(); i = after) {
    while (after < old.knots().size() && old.t[after] == old.t[i]) ++after;
    if (!old.contains(old.t[i])) continue;
    missing.insert(missing.end(), n - std::min(n, after - i), old.t[i]);
    knots.insert(knots.end(), n + 1, old.t[i]);
    firsts.push_back(after + missing.size() - 1 - n);
  }
  if (old.periodic) {  // the seam has all but one of its copies at the upper end, so that c_0 begins a piece
    return detail::change_basis(spline, axis, Axis(old.n, std::span(knots).subspan(n), true));
  }
  return detail::rearranged(refine(spline, missing, axis), axis, Axis(old.n, knots),
                            [&](std::size_t i) { return firsts[i / (n + 1)] + i % (n + 1); });
}

}  // namespace splinecert::fast
