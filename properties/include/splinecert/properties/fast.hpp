// Between plain splines and the fast engine's.
#pragma once

#include <splinecert/fast/spline.hpp>
#include <splinecert/properties/spline_data.hpp>

namespace splinecert {

fast::Spline to_fast(const SplineData& spline);
SplineData to_data(const fast::Spline& spline);

}  // namespace splinecert
