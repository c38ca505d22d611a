// A new coefficient is the blossom, at its B-spline's inner knots, of the piece at its first knot (the Oslo
// algorithm). With one degree more it is the mean of the blossoms that each leave out one of those knots.
#include "change_basis.hpp"

#include "blossom.hpp"
#include "periodic.hpp"
#include "transform/combination.hpp"

namespace splinecert::fast::detail {

Spline spelt_out(const Spline& spline, std::size_t axis) {
  const AxisState& old = Access::state(spline).axis(axis);
  if (!old.periodic) return spline;
  return rearranged(spline, axis, old.spelt_out(), [&](std::size_t i) { return old.index(i); });
}

const Spline& all_spelt_out(const Spline& spline) {
  return Access::state(spline).spelt_out.get(0, [&] {
    auto result = std::make_unique<Spline>(spline);
    for (std::size_t v = 0; v < spline.variables(); ++v) *result = spelt_out(*result, v);
    return result;
  });
}

Axis clamped_axis(const AxisState& axis, double from, double to) {
  const std::span<const double> t = axis.knots();
  std::vector<double> knots(axis.n + 1, from);
  knots.insert(knots.end(), std::upper_bound(t.begin(), t.end(), from),
               std::lower_bound(t.begin(), t.end(), to));
  knots.insert(knots.end(), axis.n + 1, to);
  return {axis.n, knots};
}

Spline change_basis(const Spline& spline, std::size_t axis, const Axis& target) {
  const AxisState& old = Access::state(spline).axis(axis);
  const AxisState& goal = Access::state(target);
  const int n = old.n;
  const Spline source = spelt_out(spline, axis);  // for its control points alone
  Combination result(Access::state(source), axis, goal.size);
  std::vector<Wide> factors(n + 1);
  std::vector<Wide> blossom(n + 1);
  const int blossoms = goal.n == n ? 1 : n + 1;
  for (std::size_t i = 0; i < goal.size; ++i) {
    const auto start = static_cast<std::ptrdiff_t>(i) - (goal.periodic ? goal.n : 0);
    Position first = knot_at(goal, start);
    if (first.value == old.upper) first = {&goal, old.lower, first.periods + 1};
    const std::size_t span = old.span(first.value, Side::right);
    const auto knot = [&](int k) {  // in the period of the span
      const Position given = knot_at(goal, start + k);
      return Position{&old, given.value, given.periods - first.periods};
    };
    std::fill(factors.begin(), factors.end(), Wide());
    for (int left_out = n + 1; left_out > n + 1 - blossoms; --left_out) {
      blossom_weights(
          KnotsAround{&old, static_cast<std::ptrdiff_t>(span)}, n, n,
          [&](int k) { return knot(k < left_out ? k : k + 1); }, blossom.data());
      for (int j = 0; j <= n; ++j) factors[j] = factors[j] + blossom[j];
    }
    for (Wide& factor : factors) factor = factor / Wide(blossoms);
    const auto counts = [](Wide factor) { return !is_zero(factor); };
    if (std::count_if(factors.begin(), factors.end(), counts) == 1) {
      result.copy(
          i,
          old.first_active(span) + (std::find_if(factors.begin(), factors.end(), counts) - factors.begin()),
          1);
    } else {
      result.combine(i, old.first_active(span), factors);
    }
  }
  return with_axis(spline, axis, target, result.coefficients(), result.weights());
}

}  // namespace splinecert::fast::detail
