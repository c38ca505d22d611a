// The same function on another axis, where either may be periodic.
#pragma once

#include "state.hpp"

namespace splinecert::fast::detail {

/// The ordinary axis on t_{-n} .. t_{m+n}, rounded, for a periodic one; any other as it is. Knots beyond the
/// range of doubles become the largest, so it is right only on the spans whose knots are doubles.
Axis spelt_out_axis(const Axis& axis);

/// The spline on that axis, with its first n control points repeated.
Spline spelt_out(const Spline& spline, std::size_t axis);

/// The same along every periodic axis. It is made once, and kept with the spline.
const Spline& all_spelt_out(const Spline& spline);

/// The axis with the knots strictly between two points of the domain, and n + 1 copies of each of those.
Axis clamped_axis(const AxisState& axis, double from, double to);

/// `target` has the axis's degree or one more, and its space holds the function on its domain. A new control
/// point is a convex combination of n + 1 old ones, in which a term is rounded 6 n + 1 times if the degree
/// stays and there are no weights.
Spline change_basis(const Spline& spline, std::size_t axis, const Axis& target);

}  // namespace splinecert::fast::detail
