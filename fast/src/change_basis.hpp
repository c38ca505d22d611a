// The same function on another axis, where either may be periodic.
#pragma once

#include "state.hpp"

namespace splinecert::fast::detail {

/// The spline on AxisState::spelt_out(), with its first n control points repeated; or as it is, if the axis
/// is not periodic.
Spline spelt_out(const Spline& spline, std::size_t axis);

/// The same along every periodic axis, of which there is at least one. It is made once, and kept with the
/// spline.
const Spline& all_spelt_out(const Spline& spline);

/// The axis with the knots strictly between two points of the domain, and n + 1 copies of each of those.
Axis clamped_axis(const AxisState& axis, double from, double to);

/// `target` has the axis's degree or one more, and its space holds the function on its domain. A new control
/// point is a convex combination of n + 1 old ones, in which a term is rounded 6 n + 1 times if the degree
/// stays and there are no weights.
Spline change_basis(const Spline& spline, std::size_t axis, const Axis& target);

}  // namespace splinecert::fast::detail
