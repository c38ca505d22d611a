// Between plain splines and the reference's.
#pragma once

#include <splinecert/properties/spline_data.hpp>
#include <splinecert/reference/spline.hpp>

namespace splinecert {

using ExactSpline = reference::Spline<reference::Rational>;

/// The same spline, every double taken exactly.
ExactSpline to_exact(const SplineData& spline);

/// Every number rounded to the nearest double.
SplineData to_data(const ExactSpline& spline);

}  // namespace splinecert
