// What a method's result is measured against.
#pragma once

#include <span>
#include <vector>

#include <splinecert/properties/request.hpp>
#include <splinecert/reference/number.hpp>

namespace splinecert::reports {

/// Over twice a double's digits, so that a small part of an ULP shows, and an exponent that does not run out.
using Precise = boost::multiprecision::number<boost::multiprecision::mpfr_float_backend<36>,
                                              boost::multiprecision::et_off>;

/// An exact value, with the judge's scales and tolerances.
struct Target {
  Precise value;
  double nearest = 0;
  Precise componentwise_scale;  ///< S
  Precise normwise_scale;       ///< M
  Precise componentwise_tolerance;
  Precise normwise_tolerance;
};

/// For each point and each component. An empty `derivative` means the value.
std::vector<Target> find_targets(const SplineData& spline, std::span<const double> points,
                                 const std::vector<int>& derivative = {}, Side side = Side::right);

/// |got - exact| / scale: 0 for an exact result, and infinite for a NaN.
double scaled_error(double got, const Target& target, const Precise& scale);

}  // namespace splinecert::reports
