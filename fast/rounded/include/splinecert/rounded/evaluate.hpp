// Correctly rounded values and derivatives: the exact result rounded to the nearest double, ties to even.
// They are the same on every machine.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include <splinecert/fast/spline.hpp>

namespace splinecert::rounded {

/// As fast::evaluate(). Returns how many points needed exact arithmetic, which is hundreds of times slower.
/// That count is for diagnosis: unlike the values, it may depend on the machine and on earlier calls.
std::size_t evaluate(const fast::Spline& spline, std::span<const double> points, std::span<double> values,
                     const fast::Options& options = {});
std::vector<double> evaluate(const fast::Spline& spline, std::span<const double> points,
                             const fast::Options& options = {});

}  // namespace splinecert::rounded
