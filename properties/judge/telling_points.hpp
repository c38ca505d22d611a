// The points that tell whether two splines are one function.
#pragma once

#include <vector>

#include <splinecert/reference/number.hpp>

#include "certifier/format.hpp"

namespace splinecert {

/// Coordinates at which two splines on these knots, of one degree and domain, agree only if they are equal:
/// one near the peak of each B-spline of the space that holds both. None is a knot.
std::vector<reference::Rational> telling_coordinates(const std::vector<double>& a,
                                                     const std::vector<double>& b, int degree,
                                                     bool with_midpoints, Format widening = {});

}  // namespace splinecert
