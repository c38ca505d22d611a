#include "judge/rule.hpp"
#include "certifier/digits.hpp"

#include <algorithm>
#include <cmath>

namespace splinecert {
namespace {

constexpr double infinite_ratio = std::numeric_limits<double>::infinity();
constexpr Judgement no_answer{Grade::wrong, infinite_ratio, infinite_ratio};

Precise precise_quotient(mpz_srcptr numerator, mpz_srcptr denominator) {
  if (mpz_sgn(numerator) == 0) return {};
  const auto bits = [](mpz_srcptr x) { return static_cast<std::int64_t>(mpz_sizeinbase(x, 2)); };
  const std::int64_t shift = 106 + bits(denominator) - bits(numerator);
  reference::Integer holder;
  mpz_ptr quotient = holder.backend().data();
  if (shift >= 0) {
    mpz_mul_2exp(quotient, numerator, shift);
  } else {
    mpz_tdiv_q_2exp(quotient, numerator, -shift);
  }
  mpz_tdiv_q(quotient, quotient, denominator);
  const double high = mpz_get_d(quotient);
  holder -= reference::Integer(high);
  return {Wide::scaled(high, -shift), Wide::scaled(mpz_get_d(quotient), -shift)};
}

double ratio_of(Wide error, Wide tolerance) {
  if (error == 0) return 0;
  const double ratio = tolerance == 0 ? infinite_ratio : (error / tolerance).narrow();
  if (!(ratio < 1e300)) return infinite_ratio;
  int exponent = 0;
  const auto leading = static_cast<float>(std::frexp(ratio, &exponent));  // more digits would say nothing
  return std::ldexp(static_cast<double>(leading), exponent);
}

Wide relative_tolerance(const Expected& expected, Format format) {
  return format.unit() * expected.allowance;
}

// Where the result or the exact value is beyond the format, neither the normwise scale nor the floor excuses
// anything. Only the roundings that any algorithm makes can take a value across that edge.
Judgement measure_at_overflow(Wide error, const Expected& expected, Format format) {
  const double ratio = ratio_of(error, relative_tolerance(expected, format) * expected.scales.componentwise);
  return {ratio <= 1 ? Grade::componentwise : Grade::wrong, ratio, ratio, ratio > 1};
}

}  // namespace

Precise Precise::of(const reference::Unreduced& exact) {
  return precise_quotient(exact.numerator.backend().data(), exact.denominator.backend().data());
}

Precise Precise::of(const reference::Rational& exact) {
  return precise_quotient(mpq_numref(exact.backend().data()), mpq_denref(exact.backend().data()));
}

Precise Precise::in(Format format, const reference::Unreduced& exact) {
  Precise number = of(exact);
  if (format.is_wide()) number.exact = std::make_shared<reference::Unreduced>(exact);
  return number;
}

reference::Rational to_rational(Wide number) {
  if (number == 0) return 0;
  const std::int64_t exponent = number.exponent();
  const reference::Rational power = reference::Integer(1) << std::abs(exponent);
  const reference::Rational digits = reference::to_rational((number * Wide::scaled(1, -exponent)).narrow());
  return exponent >= 0 ? digits * power : digits / power;
}

Wide Precise::exact_difference(const Precise& a, const Precise& b) {
  const auto quotient = [](const Precise& x) {
    if (x.exact) return *x.exact;
    const reference::Rational sum = to_rational(x.high) + to_rational(x.low);
    return reference::Unreduced{numerator(sum), denominator(sum)};
  };
  const auto [p, q] = quotient(a);
  const auto [r, s] = quotient(b);
  return of(reference::Unreduced{p * s - r * q, q * s}).high;
}

Got::Got(const reference::Rational& exact, Format format)
    : number(reference::nearest(exact)), value(Precise::in(format, {numerator(exact), denominator(exact)})) {}

Got::Got(const Reply& reply, std::size_t index, Format format) : Got(format.round(reply.values[index])) {
  if (format.is_wide() && std::isfinite(number)) *this = Got(exact_value(reply, index, format), format);
}

// Rounding twice errs only if the first rounding ends on a tie of the second.
double nearest(const reference::Unreduced& exact, Format format) {
  const double x = reference::nearest<double>(exact);
  if (!format.is_narrow()) return x;
  const double below = format.round(std::nextafter(x, -infinite_ratio));
  const double above = format.round(std::nextafter(x, infinite_ratio));
  if (below == above) return format.round(x);
  const int side = (reference::Rational(exact.numerator) / reference::Rational(exact.denominator))
                       .compare(reference::to_rational(x));
  return side == 0 ? format.round(x) : side < 0 ? below : above;
}

Expected Expected::of(const reference::Unreduced& exact, const Scales& scales, double allowance,
                      Format format) {
  return {Kind::number, Precise::in(format, exact), splinecert::nearest(exact, format), scales, allowance};
}

Expected Expected::no_number(Kind kind) {
  return {.kind = kind, .nearest = std::numeric_limits<double>::quiet_NaN()};
}

Wide Expected::tolerance(Wide scale, Format format) const {
  return relative_tolerance(*this, format) * scale +
         std::max<Wide>(1, scales.normwise) * format.least_normal();
}

bool Expected::is_hidden_by(Wide error, Format format) const {
  const Wide size = value.high == 0 ? std::min(scales.natural, format.overflow()) : abs(value.high);
  return error > 0 && error * format.telling_parts() >= size;
}

double rounding_allowance(const std::vector<int>& degrees, bool rational,
                          const std::vector<int>& derivative) {
  double sum = 0;
  double product = 1;
  for (const int n : degrees) {
    sum += n + 1;
    product *= n + 1;
  }
  const double allowance = 8 * sum + product;
  if (!rational) return allowance;
  double order = 0;
  double terms = 1;
  for (const int r : derivative) {
    order += r;
    terms *= r + 1;
  }
  return (order + 1) * (2 * allowance + terms + 2 * order);
}

Judgement measure(const Precise& got, const Expected& expected, Format format) {
  const Wide error = abs(got - expected.value);
  const Wide componentwise = expected.tolerance(expected.scales.componentwise, format);
  const Wide normwise = expected.tolerance(expected.scales.normwise, format);
  Judgement judgement{Grade::wrong, ratio_of(error, componentwise), ratio_of(error, normwise)};
  // Uneven weights make M far larger than any result, and an error of the result's own size is no loss of
  // digits.
  const Wide size =
      std::min(expected.scales.normwise, std::max(expected.scales.componentwise, expected.scales.natural));
  const Wide unstable = format.root_of_unit() * size;
  Wide tolerance = error <= componentwise ? componentwise : error <= normwise ? normwise : unstable;
  if (error > tolerance) return judgement;
  if (std::isfinite(expected.least) && std::isfinite(expected.most)) {
    const Wide room = got.high < expected.value.high ? expected.value.high - expected.least
                                                     : expected.most - expected.value.high;
    if (error > room) {
      const double ratio = ratio_of(error, room);
      return {Grade::wrong, std::max(ratio, judgement.componentwise_ratio),
              std::max(ratio, judgement.normwise_ratio)};
    }
    tolerance = std::min(tolerance,
                         std::max(expected.most - expected.value.high, expected.value.high - expected.least));
  }
  judgement.grade = error <= componentwise ? Grade::componentwise
                    : error <= normwise    ? Grade::normwise
                                           : Grade::unstable;
  judgement.informative = !expected.is_hidden_by(tolerance, format);
  return judgement;
}

Judgement measure(const Got& result, const Expected& expected, Format format) {
  using Kind = Expected::Kind;
  const double got = result.number;
  if (expected.kind == Kind::anything) return {.informative = false};
  if (expected.kind == Kind::nan && std::isnan(got)) return {};
  if (expected.kind != Kind::number || std::isnan(got)) return no_answer;
  if (format.is_wide()) {
    if (std::isinf(got)) return std::isinf(expected.nearest) ? Judgement{.informative = false} : no_answer;
    const Judgement judgement = measure(result.value, expected, format);
    if (judgement.grade > Grade::componentwise) return judgement;
    const Got nearest(
        expected.value.exact ? rounded_to(reference::to_rational(*expected.value.exact), format) : 0, format);
    if (result.value - nearest.value != 0) return judgement;
    return {Grade::rounded, judgement.componentwise_ratio, judgement.normwise_ratio};
  }
  if (std::isinf(got)) {  // it stands for every number beyond the format's range
    if (got == expected.nearest) return {};
    return measure_at_overflow(format.overflow() - std::copysign(1.0, got) * expected.value.high, expected,
                               format);
  }
  if (std::isinf(expected.nearest))
    return measure_at_overflow(abs(result.value - expected.value), expected, format);
  const Judgement judgement = measure(result.value, expected, format);
  if (got != expected.nearest) return judgement;
  return {Grade::rounded, judgement.componentwise_ratio, judgement.normwise_ratio};
}

}  // namespace splinecert
