// One piece of work for the engines, compiled with them twice.
#pragma once

#include <vector>

#include <splinecert/properties/spline_data.hpp>

namespace splinecert {

/// What each call that has a kernel gives, end to end.
using EveryResult = std::vector<double>(const SplineData& data, const std::vector<double>& points,
                                        const std::vector<int>& orders);

EveryResult results_on_highway, results_on_eight_lanes;

}  // namespace splinecert
