// Operations that make a spline from a spline, along one axis. Bad arguments throw std::invalid_argument,
// and a coefficient too large for a double throws std::overflow_error.
//
// Along a periodic axis the result is periodic too, except for split(), trim(), spell_out() and
// open_at_seam(). A knot to insert or remove may lie in any period; other arguments lie between t_0 and t_m.
#pragma once

#include <cstddef>
#include <limits>
#include <span>
#include <utility>

#include <splinecert/fast/spline.hpp>

namespace splinecert::fast {

/// The derivative, of degree n - 1 on the knots less the first and last; a jump leaves no trace in it. For
/// degree 0 it is the zero spline. Not for splines with weights.
Spline differentiate(const Spline& spline, std::size_t axis = 0);

/// The derivative of the bare sum on the whole line: degree n - 1 on the same knots, with c_{-1} = c_m = 0.
Spline differentiate_whole_line(const Spline& spline, std::size_t axis = 0);

/// The antiderivative that is zero at the domain's lower end. Not for splines with weights. Along a periodic
/// axis it throws unless the integral over a period is zero, up to rounding.
Spline antiderivative(const Spline& spline, std::size_t axis = 0);

/// The same function with a knot of the domain inserted `times` times.
Spline insert_knot(const Spline& spline, double knot, int times = 1, std::size_t axis = 0);

/// The same function with all these knots inserted, in one pass. They may come in any order.
Spline refine(const Spline& spline, std::span<const double> knots, std::size_t axis = 0);

/// The same function on the domain with every knot n + 1 times, so that each run of n + 1 coefficients is
/// the Bezier form of one piece.
Spline extract_bezier(const Spline& spline, std::size_t axis = 0);

/// The same function on the domain with degree n + 1, on clamped knots. On a periodic axis, each distinct
/// knot after t_0 is there once more.
Spline elevate_degree(const Spline& spline, std::size_t axis = 0);

/// The same with degree n + times, for 0 to 256 times.
Spline elevate_degree_by(const Spline& spline, int times, std::size_t axis = 0);

struct Removal {
  Spline spline;
  double bound;  ///< on the domain, no component of the function has moved by more than this
};

/// The spline on the same domain with `times` fewer copies of a knot. If they can go with the function
/// unchanged, the result is the exact one but for rounding; if not, it is a function nearby. Throws if the
/// bound is above `tolerance`, or if a weight would not be positive.
Removal remove_knot(const Spline& spline, double knot, int times = 1, std::size_t axis = 0,
                    double tolerance = std::numeric_limits<double>::infinity());

/// The function below and above a point strictly inside the domain, each clamped there. The parameter is
/// unchanged.
std::pair<Spline, Spline> split(const Spline& spline, double knot, std::size_t axis = 0);

/// The function s(-x), exactly. Limits from the left and from the right change places.
Spline reverse(const Spline& spline, std::size_t axis = 0);

/// The same function on [from, to], a part of the domain, clamped at both ends.
Spline trim(const Spline& spline, double from, double to, std::size_t axis = 0);

/// The spelt-out form of a periodic axis, which is SciPy's: an ordinary axis on t_{-n} .. t_{m+n}, with the
/// first n control points repeated. The outer knots are rounded to doubles. Any other axis stays as it is.
Spline spell_out(const Spline& spline, std::size_t axis = 0);

/// The inverse of spell_out(). Throws unless the control points repeat exactly, and the knots up to rounding.
/// The first and the last knot have no part in the function, and may be any.
Spline make_periodic(const Spline& spline, std::size_t axis = 0);

/// One period of a periodic axis, clamped at both ends, which rounds no knot. Any other axis stays as it is.
Spline open_at_seam(const Spline& spline, std::size_t axis = 0);

/// The same periodic function on the knots from `seam` to a period later. If it is no knot, it is inserted.
/// Knots that move by a period are rounded to doubles, and with the last of them the period.
Spline move_seam(const Spline& spline, double seam, std::size_t axis = 0);

}  // namespace splinecert::fast
