// Operations that make a spline from a spline, along one axis. Bad arguments throw std::invalid_argument,
// and a coefficient too large for a double throws std::overflow_error.
#pragma once

#include <cstddef>
#include <span>

#include <splinecert/fast/spline.hpp>

namespace splinecert::fast {

/// The derivative, of degree n - 1 on the knots less the first and last; a jump leaves no trace in it. For
/// degree 0 it is the zero spline. Not for splines with weights.
Spline differentiate(const Spline& spline, std::size_t axis = 0);

/// The derivative of the bare sum on the whole line: degree n - 1 on the same knots, with c_{-1} = c_m = 0.
Spline differentiate_whole_line(const Spline& spline, std::size_t axis = 0);

/// The antiderivative that is zero at the domain's lower end. Not for splines with weights.
Spline antiderivative(const Spline& spline, std::size_t axis = 0);

/// The same function with a knot of the domain inserted `times` times.
Spline insert_knot(const Spline& spline, double knot, int times = 1, std::size_t axis = 0);

/// The same function with all these knots inserted, in one pass. They may come in any order.
Spline refine(const Spline& spline, std::span<const double> knots, std::size_t axis = 0);

/// The same function on the domain with every knot n + 1 times, so that each run of n + 1 coefficients is
/// the Bezier form of one piece.
Spline extract_bezier(const Spline& spline, std::size_t axis = 0);

/// The same function on the domain with degree n + 1, on clamped knots.
Spline elevate_degree(const Spline& spline, std::size_t axis = 0);

}  // namespace splinecert::fast
