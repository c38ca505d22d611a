// The same values on another domain: on two parts of it, or on its mirror image.
#include <splinecert/fast/transform.hpp>

#include "along_axis.hpp"
#include "environment.hpp"

namespace splinecert::fast {

// With n + 1 copies of the knot, no B-spline reaches across it.
std::pair<Spline, Spline> split(const Spline& spline, double knot, std::size_t axis) {
  const detail::DefaultEnvironment environment;
  const detail::AxisState& old = detail::checked_axis(detail::Access::state(spline), axis);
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
  return {detail::rearranged(cut, axis, {t.begin(), first + full}, [](std::size_t i) { return i; }),
          detail::rearranged(cut, axis, t.subspan(skipped), [&](std::size_t i) { return skipped + i; })};
}

Spline reverse(const Spline& spline, std::size_t axis) {
  const detail::DefaultEnvironment environment;
  const detail::AxisState& old = detail::checked_axis(detail::Access::state(spline), axis);
  std::vector<double> knots(old.knots().rbegin(), old.knots().rend());
  for (double& knot : knots) knot = 0 - knot;  // so that a zero does not become -0
  return detail::rearranged(spline, axis, knots, [&](std::size_t i) { return old.size - 1 - i; });
}

}  // namespace splinecert::fast
