// Decimal output in which every digit is right.
#pragma once

#include <string>
#include <vector>

#include <splinecert/reference/spline.hpp>

namespace splinecert::reference {

/// Each component at a point, correctly rounded to `digits` significant digits. It works in MPFR and raises
/// the precision until the error bound fixes every digit; zeros, ties, points outside the domain and inputs
/// that MPFR cannot hold go to exact arithmetic. Empty where evaluate() is.
std::vector<std::string> evaluate_digits(const Spline<Rational>& spline, const std::vector<Rational>& point,
                                         int digits, const Options& options = {});

}  // namespace splinecert::reference
