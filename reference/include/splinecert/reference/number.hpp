// The reference's number types, and the conversions between them.
#pragma once

#include <boost/multiprecision/gmp.hpp>
#include <boost/multiprecision/mpfr.hpp>
#include <concepts>
#include <mutex>
#include <span>
#include <string>
#include <vector>

namespace splinecert::reference {

using Integer = boost::multiprecision::number<boost::multiprecision::gmp_int, boost::multiprecision::et_off>;
using Rational =
    boost::multiprecision::number<boost::multiprecision::gmp_rational, boost::multiprecision::et_off>;

/// An MPFR number. Make and use it only while a WorkingPrecision is alive.
using Real = boost::multiprecision::number<boost::multiprecision::mpfr_float_backend<0>,
                                           boost::multiprecision::et_off>;

/// The most decimal digits that may be asked for. More throw std::invalid_argument.
inline constexpr int max_digits = 10'000'000;

/// Sets the precision of Real for its lifetime. Boost keeps one precision for the whole process, so this is
/// also a lock: threads that work in Real take turns. evaluate_digits() needs none.
class WorkingPrecision {
 public:
  explicit WorkingPrecision(unsigned decimal_digits);
  ~WorkingPrecision();
  WorkingPrecision(const WorkingPrecision&) = delete;
  WorkingPrecision& operator=(const WorkingPrecision&) = delete;

  /// The length of the significand: the unit roundoff is 2^-bits.
  [[nodiscard]] long bits() const { return bits_; }

 private:
  std::unique_lock<std::recursive_mutex> turn_;
  unsigned previous_digits_;
  long bits_ = 0;
};

/// A quotient that need not be in lowest terms. The denominator is positive.
struct Unreduced {
  Integer numerator;
  Integer denominator{1};
};

/// Exact conversions. A NaN or an infinity throws std::invalid_argument.
Rational to_rational(double value);
Rational to_rational(const Real& value);
Rational to_rational(const Unreduced& value);
std::vector<Rational> to_rationals(std::span<const double> values);

/// Rounds to the working precision.
Real to_real(const Rational& value);

/// The nearest float, double or long double: ties go to even, with subnormals, and overflow gives infinity.
/// A float or a double is the same under any rounding mode and flush-to-zero.
template <std::floating_point Float = double>
Float nearest(const Rational& value);
template <std::floating_point Float = double>
Float nearest(const Unreduced& value);

/// The value rounded to `digits` significant decimal digits, ties to even, laid out as printf's "%#g" does.
std::string to_decimal(const Rational& value, int digits);

}  // namespace splinecert::reference
