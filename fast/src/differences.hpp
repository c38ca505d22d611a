// The coefficients of a derivative: d_i = n (c_i - c_{i-1}) / (t_{i+n} - t_i), and 0 where the knots meet.
#pragma once

#include <span>
#include <vector>

#include "state.hpp"

namespace splinecert::fast::detail {

/// `values` has any number of components on the spline's axes, and no order is above its degree. Nothing
/// overflows or underflows before the last step; a result too large for a double is infinite.
std::vector<double> derivative_coefficients(const SplineState& spline, std::span<const double> values,
                                            const Orders& orders, Terms terms = Terms::actual);

}  // namespace splinecert::fast::detail
