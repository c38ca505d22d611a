#include <splinecert/reference/number.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <limits>
#include <stdexcept>

#include "decimal_writer.hpp"
#include "support.hpp"

namespace splinecert::reference {
namespace {

std::recursive_mutex& precision_mutex() {
  static std::recursive_mutex mutex;
  return mutex;
}

/// The integer nearest to numerator / denominator, both positive; a tie goes to the even one.
Integer nearest_integer(const Integer& numerator, const Integer& denominator) {
  Integer quotient;
  Integer remainder;
  divide_qr(numerator, denominator, quotient, remainder);
  remainder <<= 1;
  if (remainder > denominator || (remainder == denominator && bit_test(quotient, 0))) ++quotient;
  return quotient;
}

/// significand * 2^last_place, which a Float holds unless it is the power of two just beyond the largest.
/// Floats and doubles are put together from bits, which no rounding mode or flush-to-zero of the host's can
/// change.
template <class Float>
Float assemble(const Integer& significand, long last_place) {
  using Limits = std::numeric_limits<Float>;
  if constexpr (sizeof(Float) <= sizeof(std::uint64_t)) {
    using Bits = std::conditional_t<sizeof(Float) == sizeof(std::uint32_t), std::uint32_t, std::uint64_t>;
    // The leading bit of a normal significand carries into the exponent's field.
    const auto field = static_cast<Bits>(last_place - (Limits::min_exponent - Limits::digits));
    return std::bit_cast<Float>((field << (Limits::digits - 1)) + significand.convert_to<Bits>());
  } else {
    Float result = 0;  // each step is exact
    for (auto limb = static_cast<mp_size_t>(mpz_size(significand.backend().data())); limb-- > 0;) {
      result = std::ldexp(result, GMP_NUMB_BITS) +
               static_cast<Float>(mpz_getlimbn(significand.backend().data(), limb));
    }
    return std::ldexp(result, static_cast<int>(last_place));
  }
}

template <class Float>
Float nearest_quotient(const Integer& signed_numerator, Integer denominator) {
  using Limits = std::numeric_limits<Float>;
  if (signed_numerator == 0) return 0;
  const auto with_sign = [&](Float size) { return signed_numerator < 0 ? -size : size; };
  Integer numerator = abs(signed_numerator);

  // 2^(exponent - 1) <= |value| < 2^exponent
  long exponent = static_cast<long>(msb(numerator)) - static_cast<long>(msb(denominator));
  if (exponent >= 0 ? numerator >= (denominator << exponent) : (numerator << -exponent) >= denominator) {
    ++exponent;
  }
  if (exponent > Limits::max_exponent) return with_sign(Limits::infinity());

  const long last_place = std::max<long>(exponent, Limits::min_exponent) - Limits::digits;
  if (last_place >= 0) {
    denominator <<= last_place;
  } else {
    numerator <<= -last_place;
  }
  return with_sign(assemble<Float>(nearest_integer(numerator, denominator), last_place));
}

Rational power_of_ten(long exponent) {
  const Rational power(pow(Integer(10), static_cast<unsigned>(std::abs(exponent))));
  return exponent >= 0 ? power : 1 / power;
}

}  // namespace

WorkingPrecision::WorkingPrecision(unsigned decimal_digits)
    : turn_(precision_mutex()), previous_digits_(Real::default_precision()) {
  if (decimal_digits == 0) throw std::invalid_argument("the working precision must be at least one digit");
  detail::check_digits(decimal_digits);
  Real::default_precision(decimal_digits);
  bits_ = mpfr_get_prec(Real(0).backend().data());
}

WorkingPrecision::~WorkingPrecision() {
  Real::default_precision(previous_digits_);
}

Rational to_rational(double value) {
  if (!std::isfinite(value)) throw std::invalid_argument("a NaN or an infinity has no exact value");
  Rational result;
  const std::uint64_t size = std::bit_cast<std::uint64_t>(value) << 1 >> 1;
  if (size >= std::bit_cast<std::uint64_t>(std::numeric_limits<double>::min())) {
    mpq_set_d(result.backend().data(), value);
  } else if (size != 0) {  // GMP would take a subnormal for zero where the host flushes them
    constexpr int last_place =
        std::numeric_limits<double>::digits - std::numeric_limits<double>::min_exponent;
    result = Rational(Integer(size), Integer(1) << last_place) * (std::signbit(value) ? -1 : 1);
  }
  return result;
}

Rational to_rational(const Real& value) {
  if (!isfinite(value)) throw std::invalid_argument("a NaN or an infinity has no exact value");
  Rational result;
  mpfr_get_q(result.backend().data(), value.backend().data());
  return result;
}

Rational to_rational(const Unreduced& value) {
  Rational result;
  mpq_set_num(result.backend().data(), value.numerator.backend().data());
  mpq_set_den(result.backend().data(), value.denominator.backend().data());
  mpq_canonicalize(result.backend().data());
  return result;
}

std::vector<Rational> to_rationals(std::span<const double> values) {
  std::vector<Rational> result;
  result.reserve(values.size());
  for (const double value : values) result.push_back(to_rational(value));
  return result;
}

Real to_real(const Rational& value) {
  Real result(0);
  mpfr_set_q(result.backend().data(), value.backend().data(), MPFR_RNDN);
  return result;
}

template <std::floating_point Float>
Float nearest(const Rational& value) {
  return nearest_quotient<Float>(numerator(value), denominator(value));
}

template <std::floating_point Float>
Float nearest(const Unreduced& value) {
  return nearest_quotient<Float>(value.numerator, value.denominator);
}

std::string to_decimal(const Rational& value, int digits) {
  detail::check_digits(digits);
  if (value == 0) return "0";
  const Rational size = abs(value);

  // 10^exponent <= size < 10^(exponent + 1), from an estimate that is never too high.
  const double bits = static_cast<double>(msb(numerator(size))) - static_cast<double>(msb(denominator(size)));
  long exponent = static_cast<long>(std::floor(bits * std::log10(2.0))) - 2;
  while (size >= power_of_ten(exponent + 1)) ++exponent;

  const Rational scaled = size * power_of_ten(digits - 1 - exponent);
  std::string figures = nearest_integer(numerator(scaled), denominator(scaled)).str();
  if (std::ssize(figures) > digits) {  // 9.99 became 10.0
    figures.pop_back();
    ++exponent;
  }
  std::string text;
  detail::lay_out_decimal(value < 0, figures, exponent, text);
  return text;
}

void detail::lay_out_decimal(bool negative, std::string_view figures, long exponent, std::string& text) {
  text.clear();
  if (negative) text += '-';
  const bool scientific = exponent < -4 || exponent >= std::ssize(figures);
  const std::size_t whole_digits = scientific ? 1 : std::max(exponent + 1, 0L);
  text += whole_digits == 0 ? "0" : figures.substr(0, whole_digits);
  if (whole_digits < figures.size()) text += '.';
  if (whole_digits == 0) text.append(-exponent - 1, '0');
  text += figures.substr(whole_digits);
  if (!scientific) return;
  text += exponent < 0 ? "e-" : "e+";
  if (std::abs(exponent) < 10) text += '0';
  text += std::to_string(std::abs(exponent));
}

void detail::check_digits(long digits) {
  if (digits < 1) throw std::invalid_argument("the number of digits must be at least 1");
  if (digits > max_digits) {
    throw std::invalid_argument(std::to_string(digits) + " digits are more than the limit of " +
                                std::to_string(max_digits));
  }
}

template <class Number>
std::string detail::text(const Number& value) {
  double approximation = 0;
  if constexpr (std::is_same_v<Number, Rational>) {
    approximation = nearest(value);
    if (!std::isfinite(approximation) || to_rational(approximation) != value) return to_decimal(value, 20);
  } else {
    approximation = static_cast<double>(value);
  }
  std::array<char, 32> buffer{};
  return {buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), approximation).ptr};
}

template float nearest(const Rational&);
template double nearest(const Rational&);
template long double nearest(const Rational&);
template float nearest(const Unreduced&);
template double nearest(const Unreduced&);
template long double nearest(const Unreduced&);
template std::string detail::text(const Rational&);
template std::string detail::text(const Real&);
template std::string detail::text(const long double&);

}  // namespace splinecert::reference
