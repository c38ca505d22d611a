// The same function with degree n + 1. The new coefficient c'_i is the mean of the n + 1 blossoms of the
// piece at t'_i that each leave out one of t'_{i+1} .. t'_{i+n+1}: a convex combination of n + 1 old
// coefficients.
#include <splinecert/fast/transform.hpp>

#include "blossom.hpp"
#include "change_basis.hpp"
#include "combination.hpp"
#include "environment.hpp"

namespace splinecert::fast {
namespace detail {
namespace {

/// Clamped knots on the axis's domain. An interior knot is there once more than it was, but at most n + 2
/// times.
Axis elevated_axis(const AxisState& axis) {
  std::vector<double> knots(axis.n + 2, axis.lower);
  for (std::size_t i = axis.first_span + 1; i <= axis.last_span;) {
    const std::size_t start = i;
    while (axis.t[i] == axis.t[start]) ++i;
    knots.insert(knots.end(), std::min<std::size_t>(i - start + 1, axis.n + 2), axis.t[start]);
  }
  knots.insert(knots.end(), axis.n + 2, axis.upper);
  return {axis.n + 1, knots};
}

Axis elevated_period(const AxisState& axis) {
  std::vector<double> knots{axis.lower};
  for (std::size_t i = 1; i <= axis.size; ++i)
    knots.insert(knots.end(), axis.t[i] > axis.t[i - 1] ? 2 : 1, axis.t[i]);
  return {axis.n + 1, knots, true};
}

template <class Number>
void elevate_into(Combination& result, const AxisState& old, const AxisState& raised) {
  const int n = old.n;
  std::vector<Number> factors(n + 1);
  std::vector<Number> blossom(n + 1);
  auto span = static_cast<std::ptrdiff_t>(old.first_span);
  for (std::size_t i = 0; i < raised.size; ++i) {
    const double* knots = raised.t + i;
    while (old.t[span + 1] <= knots[0]) ++span;
    std::fill(factors.begin(), factors.end(), Number(0));
    for (int left_out = 1; left_out <= n + 1; ++left_out) {
      blossom_weights(
          old.knots(), n, span, [&](int k) { return knots[k < left_out ? k : k + 1]; }, blossom.data());
      for (int j = 0; j <= n; ++j) factors[j] = factors[j] + blossom[j];
    }
    for (Number& factor : factors) factor = factor / Number(n + 1.0);
    result.combine(i, span - n, factors);
  }
}

}  // namespace
}  // namespace detail

Spline elevate_degree(const Spline& spline, std::size_t axis) {
  const detail::DefaultEnvironment environment;
  const detail::SplineState& state = detail::Access::state(spline);
  const detail::AxisState& old = detail::checked_axis(state, axis);
  if (old.periodic) return detail::change_basis(spline, axis, detail::elevated_period(old));
  const Axis raised = detail::elevated_axis(old);
  detail::Combination result(state, axis, raised.size());
  if (detail::needs_wide(state, axis)) {
    detail::elevate_into<detail::Wide>(result, old, detail::Access::state(raised));
  } else {
    detail::elevate_into<double>(result, old, detail::Access::state(raised));
  }
  return detail::with_axis(spline, axis, raised, result.coefficients(), result.weights());
}

Spline elevate_degree_by(const Spline& spline, int times, std::size_t axis) {
  if (times < 0 || times > 256) {
    throw std::invalid_argument("the degree is raised by 0 to 256, not " + std::to_string(times));
  }
  detail::checked_axis(detail::Access::state(spline), axis);
  Spline result = spline;
  for (int i = 0; i < times; ++i) result = elevate_degree(result, axis);
  return result;
}

}  // namespace splinecert::fast
