// Operations that make a spline from a spline, along one axis. Bad arguments throw std::invalid_argument.
#pragma once

#include <cstddef>
#include <vector>

#include <splinecert/reference/spline.hpp>

namespace splinecert::reference {

/// The derivative, of degree n - 1 on the knots less the first and last; a jump leaves no trace in it. For
/// degree 0 it is the zero spline. Not for splines with weights.
template <class Number>
Spline<Number> differentiate(const Spline<Number>& spline, std::size_t axis = 0);

/// The derivative of the bare sum on the whole line: degree n - 1 on the same knots, with c_{-1} = c_m = 0.
template <class Number>
Spline<Number> differentiate_whole_line(const Spline<Number>& spline, std::size_t axis = 0);

/// The antiderivative that is zero at the domain's lower end. Not for splines with weights.
template <class Number>
Spline<Number> antiderivative(const Spline<Number>& spline, std::size_t axis = 0);

/// The same function with a knot of the domain inserted `times` times.
template <class Number>
Spline<Number> insert_knot(const Spline<Number>& spline, const Number& knot, int times = 1,
                           std::size_t axis = 0);

/// The same function with all these knots inserted, in one pass. They may come in any order.
template <class Number>
Spline<Number> refine(const Spline<Number>& spline, std::vector<Number> knots, std::size_t axis = 0);

/// The same function on the domain with every knot n + 1 times, so that each run of n + 1 coefficients is
/// the Bezier form of one piece.
template <class Number>
Spline<Number> extract_bezier(const Spline<Number>& spline, std::size_t axis = 0);

/// The same function on the domain with degree n + 1, on clamped knots.
template <class Number>
Spline<Number> elevate_degree(const Spline<Number>& spline, std::size_t axis = 0);

}  // namespace splinecert::reference
