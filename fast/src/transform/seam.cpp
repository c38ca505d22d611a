// Between a periodic axis and the ordinary ones that hold a period of it; and the same axis from another
// seam.
#include <splinecert/fast/transform.hpp>

#include "along_axis.hpp"
#include "change_basis.hpp"
#include "environment.hpp"
#include "error_bound.hpp"

namespace splinecert::fast {
namespace detail {
namespace {

void check_knots_repeat(const AxisState& given, const AxisState& period) {
  // SciPy makes each outer knot from the one before, so their roundings add up.
  const double allowed =
      4 * (given.n + 1) * unit_roundoff * std::max(-given.knots().front(), given.knots().back());
  for (std::size_t i = 1; i + 1 < given.knots().size(); ++i) {
    const double needed = nearest(knot_at(period, static_cast<std::ptrdiff_t>(i) - given.n));
    if (std::abs(given.t[i] - needed) <= allowed) continue;
    throw std::invalid_argument("the knots do not repeat: knots[" + std::to_string(i) + "] is " +
                                text(given.t[i]) + ", but the period calls for " + text(needed));
  }
}

void check_control_points_repeat(const Spline& spline, std::size_t axis, std::size_t m) {
  const Layout layout(Access::state(spline), axis);
  for (std::size_t i = m; i < layout.size; ++i) {
    for (const std::span<const double> values : {spline.coefficients(), spline.weights()}) {
      const auto slice = [&](std::size_t j) {
        return layout.select(values, 1, [j](std::size_t) { return j; });
      };
      if (slice(i) == slice(i - m)) continue;
      throw std::invalid_argument("the control points do not repeat: along the axis, number " +
                                  std::to_string(i) + " differs from number " + std::to_string(i - m));
    }
  }
}

}  // namespace
}  // namespace detail

Spline spell_out(const Spline& spline, std::size_t axis) {
  const detail::DefaultEnvironment environment;
  const detail::AxisState& old = detail::checked_axis(detail::Access::state(spline), axis);
  if (old.periodic) detail::checked_shifts(old, -old.n, static_cast<std::ptrdiff_t>(old.size) + old.n);
  return detail::spelt_out(spline, axis);
}

Spline make_periodic(const Spline& spline, std::size_t axis) {
  const detail::DefaultEnvironment environment;
  const detail::AxisState& old = detail::checked_axis(detail::Access::state(spline), axis);
  if (old.periodic) return spline;
  const Axis period(old.n, old.knots().subspan(old.n, old.size + 1 - old.n), true);
  detail::check_knots_repeat(old, detail::Access::state(period));
  detail::check_control_points_repeat(spline, axis, period.size());
  return detail::rearranged(spline, axis, period, [](std::size_t i) { return i; });
}

Spline open_at_seam(const Spline& spline, std::size_t axis) {
  const detail::AxisState& old = detail::checked_axis(detail::Access::state(spline), axis);
  return old.periodic ? trim(spline, old.lower, old.upper, axis) : spline;
}

Spline move_seam(const Spline& spline, double seam, std::size_t axis) {
  const detail::DefaultEnvironment environment;
  const detail::AxisState& old = detail::checked_axis(detail::Access::state(spline), axis);
  if (!old.periodic) throw std::invalid_argument("only a periodic axis has a seam to move");
  detail::check_knot_inside(old, seam);
  const std::ptrdiff_t first = std::lower_bound(old.t, old.t + old.size, seam) - old.t;
  if (old.t[first] != seam) return move_seam(insert_knot(spline, seam, 1, axis), seam, axis);
  const Axis moved(old.n, detail::checked_shifts(old, first, first + static_cast<std::ptrdiff_t>(old.size)),
                   true);
  return detail::rearranged(spline, axis, moved, [&](std::size_t i) { return old.index(i + first); });
}

}  // namespace splinecert::fast
