// What a method's result is measured against.
#pragma once

#include <vector>

#include <splinecert/reference/number.hpp>

#include "problem.hpp"

namespace splinecert::reports {

/// For errors and scales: more than a double's digits, and an exponent that does not run out.
using Precise = boost::multiprecision::number<boost::multiprecision::mpfr_float_backend<36>,
                                              boost::multiprecision::et_off>;

/// u, which is 0 for exact arithmetic.
Precise unit_roundoff(Format format);

/// An exact value, with the judge's scales and its tolerances.
struct Target {
  reference::Unreduced exact;
  Precise value;
  Precise componentwise_scale;  ///< S
  Precise normwise_scale;       ///< M
  Precise componentwise_tolerance;
  Precise normwise_tolerance;

  /// got - exact, which is rounded only after the subtraction.
  [[nodiscard]] Precise error_of(const reference::Unreduced& got) const;
};

/// For each point and each component.
std::vector<Target> find_targets(const Problem& problem, Precision precision = Precision::float64,
                                 Side side = Side::right);

/// |error| / scale: 0 for no error, even if the scale is 0, and infinite for a NaN.
double scaled_error(const Precise& error, const Precise& scale);

/// The constant C of the problem's tolerances, as the judge has it.
double tolerance_constant(Problem problem);

}  // namespace splinecert::reports
