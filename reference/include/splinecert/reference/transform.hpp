// Operations that make a spline from a spline, along one axis. Bad arguments throw std::invalid_argument.
//
// Along a periodic axis the result is periodic too, except for split(), trim(), spell_out() and
// open_at_seam(). A knot to insert or remove may lie in any period; other arguments lie between t_0 and t_m.
#pragma once

#include <cstddef>
#include <utility>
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

/// The antiderivative that is zero at the domain's lower end. Not for splines with weights. Along a periodic
/// axis it throws unless the integral over a period is zero.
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

/// The same function on the domain with degree n + 1, on clamped knots. On a periodic axis, each distinct
/// knot after t_0 is there once more.
template <class Number>
Spline<Number> elevate_degree(const Spline<Number>& spline, std::size_t axis = 0);

/// The same with degree n + times, for 0 to 256 times.
template <class Number>
Spline<Number> elevate_degree_by(const Spline<Number>& spline, int times, std::size_t axis = 0);

/// How many copies of a knot can go with the function and its domain unchanged; 0 for any other number. With
/// weights, the numerator and the denominator must each stay as they are, and the weights positive. The test
/// is one of equality, so this and remove_knot() are for Rational alone.
template <class Number>
int removable(const Spline<Number>& spline, const Number& knot, std::size_t axis = 0);

/// The same function with `times` fewer copies of a knot, which undoes insert_knot(). Throws unless that many
/// are removable().
template <class Number>
Spline<Number> remove_knot(const Spline<Number>& spline, const Number& knot, int times = 1,
                           std::size_t axis = 0);

/// The function below and above a point strictly inside the domain, each clamped there. The parameter is
/// unchanged.
template <class Number>
std::pair<Spline<Number>, Spline<Number>> split(const Spline<Number>& spline, const Number& knot,
                                                std::size_t axis = 0);

/// The function s(-x). Limits from the left and from the right change places.
template <class Number>
Spline<Number> reverse(const Spline<Number>& spline, std::size_t axis = 0);

/// The same function on [from, to], a part of the domain, clamped at both ends.
template <class Number>
Spline<Number> trim(const Spline<Number>& spline, const Number& from, const Number& to, std::size_t axis = 0);

/// The spelt-out form of a periodic axis, which is SciPy's: an ordinary axis on t_{-n} .. t_{m+n}, with the
/// first n control points repeated. Any other axis stays as it is.
template <class Number>
Spline<Number> spell_out(const Spline<Number>& spline, std::size_t axis = 0);

/// The inverse of spell_out(). Throws unless the control points repeat exactly, and the knots too. The
/// first and the last knot have no part in the function, and may be any.
template <class Number>
Spline<Number> make_periodic(const Spline<Number>& spline, std::size_t axis = 0);

/// One period of a periodic axis, clamped at both ends. Any other axis stays as it is.
template <class Number>
Spline<Number> open_at_seam(const Spline<Number>& spline, std::size_t axis = 0);

/// The same periodic function on the knots from `seam` to a period later. If it is no knot, it is inserted.
template <class Number>
Spline<Number> move_seam(const Spline<Number>& spline, const Number& seam, std::size_t axis = 0);

}  // namespace splinecert::reference
