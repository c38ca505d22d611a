// Operations that make a spline from a spline, along one axis. Bad arguments throw std::invalid_argument,
// and a coefficient too large for a double throws std::overflow_error.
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

}  // namespace splinecert::fast
