#include "rounding.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <limits>

namespace splinecert::certified::detail {
namespace {

/// Roundings in one direction add up to one. The precision holds the square of any double.
double directed(const Rational& value, bool square_root, mpfr_rnd_t direction) {
  mpfr_t result;
  mpfr_init2(result, 128);
  mpfr_set_q(result, value.backend().data(), direction);
  if (square_root) mpfr_sqrt(result, result, direction);
  const double rounded = mpfr_get_d(result, direction);
  mpfr_clear(result);
  return rounded == 0 ? 0 : rounded;  // never -0
}

Rational power_of(int base, long exponent) {
  const Rational power(pow(reference::Integer(base), static_cast<unsigned>(std::abs(exponent))));
  return exponent < 0 ? 1 / power : power;
}

}  // namespace

Interval enclosure(const Rational& value) {
  return {directed(value, false, MPFR_RNDD), directed(value, false, MPFR_RNDU)};
}

Interval square_root_enclosure(const Rational& value) {
  return {directed(value, true, MPFR_RNDD), directed(value, true, MPFR_RNDU)};
}

Grid Grid::of_doubles() {
  using Limits = std::numeric_limits<double>;
  return {2, Limits::digits, Limits::min_exponent - Limits::digits};
}

Grid Grid::of_decimals(int digits) {
  return {10, digits, std::numeric_limits<long>::min()};
}

Rational Grid::down(const Rational& value) const {
  if (value == 0) return value;
  // base^leading <= |value| < base^(leading + 1), from an estimate that is never too low.
  mpq_srcptr raw = value.backend().data();
  long leading = static_cast<long>(mpz_sizeinbase(mpq_numref(raw), base)) -
                 static_cast<long>(mpz_sizeinbase(mpq_denref(raw), base)) + 1;
  const Rational size = abs(value);
  for (Rational power = power_of(base, leading); size < power; power /= base) --leading;

  const Rational step = power_of(base, std::max(leading + 1 - digits, least_place));
  const Rational steps = value / step;
  reference::Integer whole;
  mpz_fdiv_q(whole.backend().data(), mpq_numref(steps.backend().data()), mpq_denref(steps.backend().data()));
  return step * Rational(whole);
}

std::string number_text(const Rational& value) {
  const Interval near = enclosure(value);
  if (near.lower != near.upper) return reference::to_decimal(value, 20);
  std::array<char, 32> buffer{};
  return {buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), near.lower).ptr};
}

}  // namespace splinecert::certified::detail
