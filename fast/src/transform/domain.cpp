// The same values on another domain: on a part of it, on two parts, or on its mirror image.
#include <splinecert/fast/transform.hpp>

#include "along_axis.hpp"
#include "change_basis.hpp"
#include "environment.hpp"

namespace splinecert::fast {

// With n + 1 copies of the knot, no B-spline reaches across it.
std::pair<Spline, Spline> split(const Spline& spline, double knot, std::size_t axis) {
  const detail::DefaultEnvironment environment;
  const detail::AxisState& old = detail::checked_axis(detail::Access::state(spline), axis);
  if (old.periodic) return split(open_at_seam(spline, axis), knot, axis);
  if (!(old.lower < knot && knot < old.upper)) {
    throw std::invalid_argument("cannot split at " + detail::text(knot) +
                                ", which is not strictly inside the domain [" + detail::text(old.lower) +
                                ", " + detail::text(old.upper) + "]");
  }
  const std::ptrdiff_t full = old.n + 1;
  const std::ptrdiff_t copies = std::count(old.knots().begin(), old.knots().end(), knot);
  const Spline cut = refine(spline, std::vector<double>(full - std::min(copies, full), knot), axis);
  const std::span<const double> t = cut.axes()[axis].knots();
  const auto [first, after] = std::equal_range(t.begin(), t.end(), knot);
  const std::size_t skipped = after - full - t.begin();
  return {detail::rearranged(cut, axis, Axis(old.n, std::span(t.begin(), first + full)),
                             [](std::size_t i) { return i; }),
          detail::rearranged(cut, axis, Axis(old.n, t.subspan(skipped)),
                             [&](std::size_t i) { return skipped + i; })};
}

Spline trim(const Spline& spline, double from, double to, std::size_t axis) {
  using detail::text;
  const detail::DefaultEnvironment environment;
  const detail::AxisState& old = detail::checked_axis(detail::Access::state(spline), axis);
  if (!(old.lower <= from && from < to && to <= old.upper)) {
    throw std::invalid_argument("cannot trim to [" + text(from) + ", " + text(to) +
                                "], which is not an interval within the domain [" + text(old.lower) + ", " +
                                text(old.upper) + "]" +
                                (old.periodic ? "; to cross the seam, move it first" : ""));
  }
  return detail::change_basis(spline, axis, detail::clamped_axis(old, from, to));
}

Spline reverse(const Spline& spline, std::size_t axis) {
  const detail::DefaultEnvironment environment;
  const detail::AxisState& old = detail::checked_axis(detail::Access::state(spline), axis);
  std::vector<double> knots(old.knots().rbegin(), old.knots().rend());
  for (double& knot : knots) knot = 0 - knot;  // so that a zero does not become -0
  const std::size_t last = old.size - 1 + (old.periodic ? old.n : 0);
  return detail::rearranged(spline, axis, Axis(old.n, knots, old.periodic),
                            [&](std::size_t i) { return old.index(last - i); });
}

}  // namespace splinecert::fast
