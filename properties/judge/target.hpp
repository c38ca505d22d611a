// The function that a returned spline must be, and the points that tell whether it is.
#pragma once

#include <optional>
#include <vector>

#include "judge/oracle.hpp"

namespace splinecert {

/// A derivative of a function, with its scales.
struct Target {
  Oracle oracle;
  std::vector<int> derivative;
};

/// For the request's operation and knots, on this spline and along this axis.
Target target_of(const Request& request, const ExactSpline& spline, std::size_t axis, double allowance,
                 Format format);

/// The exact reply, or one `part` of a split; on the knots of `like` if it can be put there.
std::optional<ExactSpline> exact_reply(const Request& request, std::size_t part, const SplineData& like);

/// Coordinates at which two splines on these knots, of one degree and domain, agree only if they are equal:
/// one near the peak of each B-spline of the space that holds both. None is a knot.
std::vector<reference::Rational> telling_coordinates(const std::vector<double>& a,
                                                     const std::vector<double>& b, int degree,
                                                     bool with_midpoints);

}  // namespace splinecert
