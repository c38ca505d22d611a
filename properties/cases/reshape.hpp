// Brings a family's knots into a subject's scope, and keeps what it can of their character.
#pragma once

#include <vector>

#include "families/draw.hpp"
#include "traits/scope.hpp"

namespace splinecert {

std::vector<double> reshaped(std::vector<double> knots, int degree, const Scope& scope);

/// Exactly equally spaced, with gaps of about the same size. A declared domain may change their number.
std::vector<double> uniform_knots(const std::vector<double>& t, int n, const Scope& scope);

/// The same multiplicities on small whole multiples of a power of two, with a domain that is a power of two
/// long.
std::vector<double> on_lattice(const std::vector<double>& knots, int degree, Format format);

/// Knots of as many B-splines that repeat with the domain's length.
std::vector<double> periodic_knots(const std::vector<double>& knots, int degree, Format format);

/// Makes the last n control points along each axis the first n.
void wrap_control_points(SplineData& spline);

/// Gives the distinct knots the values `to`, as many as they are.
void move_distinct_knots(std::vector<double>& knots, const std::vector<double>& to);

/// Makes one variable periodic, or more, at times with a multiple knot at the seam.
SplineData made_periodic(Draw& draw, SplineData spline, const Scope& scope);

/// The nearest number that has_exact_shifts() along a periodic axis.
double with_exact_shifts(double x, const SplineData& spline, std::size_t axis, Format format);

}  // namespace splinecert
