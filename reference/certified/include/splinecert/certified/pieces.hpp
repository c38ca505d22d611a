// A spline's polynomial pieces in the power form, exactly.
#pragma once

#include <vector>

#include <splinecert/certified/answer.hpp>

namespace splinecert::certified {

/// The spline on the box from `lower` to `upper`, in powers of x - lower.
struct Piece {
  std::vector<Rational> lower;
  std::vector<Rational> upper;
  /// Row-major in the powers, from 0 to the degree of each variable; the component is fastest.
  std::vector<Rational> coefficients;
  /// The polynomial to divide by, laid out likewise. Empty unless there are unequal weights.
  std::vector<Rational> denominator;
};

/// A piece for each box between the knots, the first variable slowest. Throws WorkLimit.
std::vector<Piece> pieces(const Spline& spline, const Effort& effort = {});

}  // namespace splinecert::certified
