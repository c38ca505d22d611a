#include "certifier/digits.hpp"

#include <algorithm>
#include <bit>
#include <cctype>
#include <cmath>

#include <splinecert/properties/number_subject.hpp>

#include "certifier/protocol.hpp"
#include "certifier/requests.hpp"
#include "text/ascii.hpp"
#include "text/refuse.hpp"

namespace splinecert {
namespace {

using reference::Integer;
using reference::Rational;

Rational power_of_two(long exponent) {
  const Integer power = Integer(1) << std::abs(exponent);
  return exponent >= 0 ? Rational(power) : Rational(1) / power;
}

/// The next word of SplitMix64.
std::uint64_t scrambled(std::uint64_t& state) {
  std::uint64_t word = state += 0x9e3779b97f4a7c15;
  word = (word ^ word >> 30U) * 0xbf58476d1ce4e5b9;
  word = (word ^ word >> 27U) * 0x94d049bb133111eb;
  return word ^ word >> 31U;
}

/// From a quarter up to but not at a half, with all the bits that the format has beyond a double's.
Rational part_of_last_place(std::uint64_t& state, Format format) {
  constexpr unsigned prime = 1009;
  if (format.is_exact()) return Rational(prime / 4 + 1 + scrambled(state) % (prime / 4)) / prime;
  const int extra = format.bits() - 53;
  Integer bits = 0;
  for (int have = 0; have < extra; have += 64) bits = bits << 64 | scrambled(state);
  const Integer quarter = Integer(1) << (extra - 2);
  return Rational(quarter + (bits % quarter | 1)) * power_of_two(-extra);
}

std::optional<Rational> parse_positional(std::string_view text) {
  constexpr long largest_exponent = 1'000'000;
  const bool negative = consume(text, "-");
  if (!negative) consume(text, "+");
  const bool hexadecimal = consume(text, "0x") || consume(text, "0X");
  const auto is_decimal = [](char letter) { return letter >= '0' && letter <= '9'; };
  const auto is_figure = [&](char letter) {
    return hexadecimal ? std::isxdigit(static_cast<unsigned char>(letter)) != 0 : is_decimal(letter);
  };
  std::string figures(consume_while(text, is_figure));
  const std::string_view fraction = consume(text, ".") ? consume_while(text, is_figure) : "";
  figures += fraction;
  long exponent = 0;
  if (consume(text, hexadecimal ? "p" : "e") || consume(text, hexadecimal ? "P" : "E")) {
    const bool down = consume(text, "-");
    if (!down) consume(text, "+");
    const std::string_view written = consume_while(text, is_decimal);
    if (written.empty()) return std::nullopt;
    for (const char figure : written) {
      exponent = 10 * exponent + (figure - '0');
      if (exponent > largest_exponent) refuse("a number's exponent is over {}", largest_exponent);
    }
    if (down) exponent = -exponent;
  }
  if (figures.empty() || !text.empty()) return std::nullopt;
  Integer whole;
  mpz_set_str(whole.backend().data(), figures.c_str(), hexadecimal ? 16 : 10);
  if (negative) whole = -whole;
  if (hexadecimal) return whole * power_of_two(exponent - 4 * std::ssize(fraction));
  exponent -= std::ssize(fraction);
  const Integer power = pow(Integer(10), static_cast<unsigned>(std::abs(exponent)));
  return exponent >= 0 ? Rational(whole * power) : Rational(whole) / power;
}

/// "1.50e+20" as "1.5e+20", and "2.00" as "2.0".
std::string without_end_zeros(std::string text) {
  if (!contains(text, '.')) return text;
  const std::size_t end = std::min(text.find('e'), text.size());
  const std::size_t last = text.find_last_not_of('0', end - 1);
  return text.replace(last + 1, end - last - 1, text[last] == '.' ? "0" : "");
}

}  // namespace

bool is_widened(double number, Format format) {
  const double size = std::abs(number);
  return format.bits() > 55 && std::isfinite(number) && size > 0x1p-1000 &&
         std::countr_zero(std::bit_cast<std::uint64_t>(number)) < 53 - most_bits_kept &&
         (size >= 0x1p53 || size != std::floor(size));
}

Rational widened(double number, Format format) {
  if (!is_widened(number, format)) return reference::to_rational(number);
  auto state = std::bit_cast<std::uint64_t>(std::abs(number));
  const bool up = (scrambled(state) % 2 == 0) == (number > 0);
  const Rational step = part_of_last_place(state, format) * power_of_two(std::ilogb(number) - 52);
  return reference::to_rational(number) + (up ? step : -step);
}

std::vector<Rational> widened(std::span<const double> numbers, Format format) {
  if (!format.is_wide()) return reference::to_rationals(numbers);
  std::vector<Rational> all;
  for (const double number : numbers) all.push_back(widened(number, format));
  return all;
}

ExactSpline widened(const SplineData& spline, Format format) {
  validate(spline);
  std::vector<reference::Axis<Rational>> axes;
  for (std::size_t v = 0; v < spline.variables(); ++v)
    axes.emplace_back(spline.degree[v], widened(spline.knots[v], format), spline.is_periodic(v));
  return {std::move(axes), widened(spline.coefficients, format), spline.components,
          widened(spline.weights, format)};
}

Rational rounded_to(const Rational& number, Format format) {
  if (format.is_exact()) return number;
  mpfr_t nearest;
  mpfr_init2(nearest, format.bits());
  mpfr_set_q(nearest, number.backend().data(), MPFR_RNDN);
  Rational result;
  mpfr_get_q(result.backend().data(), nearest);
  mpfr_clear(nearest);
  return result;
}

ExactSpline rounded_to(const ExactSpline& spline, Format format) {
  const auto all = [&](std::vector<Rational> numbers) {
    for (Rational& number : numbers) number = rounded_to(number, format);
    return numbers;
  };
  std::vector<reference::Axis<Rational>> axes;
  for (const auto& axis : spline.axes()) axes.emplace_back(axis.degree(), all(axis.knots()), axis.periodic());
  return {std::move(axes), all(spline.coefficients()), spline.components(), all(spline.weights())};
}

std::optional<Rational> parse_rational(std::string_view text) {
  if (text.size() > longest_number)
    refuse("a number has {} characters, and the limit is {}", text.size(), longest_number);
  const std::size_t slash = text.find('/');
  std::optional<Rational> above = parse_positional(text.substr(0, slash));
  if (!above || slash == std::string_view::npos) return above;
  const std::optional<Rational> below = parse_positional(text.substr(slash + 1));
  if (!below || *below == 0) return std::nullopt;
  return *above / *below;
}

std::string exact_text(const Rational& number, Format format) {
  const Integer below = denominator(number);
  if (format.is_exact() || lsb(below) != msb(below)) return number.str();
  const Integer figures = numerator(number) * pow(Integer(5), static_cast<unsigned>(msb(below)));
  return without_end_zeros(
      reference::to_decimal(number, static_cast<int>(mpz_sizeinbase(figures.backend().data(), 10))));
}

std::string shown_text(const Rational& number, Format format) {
  if (!format.is_exact()) return without_end_zeros(reference::to_decimal(number, format.decimal_digits()));
  const std::string whole = number.str();
  return whole.size() <= 200 ? whole : reference::to_decimal(number, 60) + " (rounded)";
}

Rational exact_value(const Reply& reply, std::size_t index, Format format) {
  if (!format.is_wide()) return reference::to_rational(format.round(reply.values[index]));
  const std::optional<Rational> given =
      index < reply.digits.size() ? parse_rational(reply.digits[index]) : std::nullopt;
  return given ? rounded_to(*given, format) : reference::to_rational(reply.values[index]);
}

std::string number_text(double number, Precision precision) {
  if (std::isnan(number)) return "NaN";
  if (number == 0 && std::signbit(number) && precision != Precision::exact) return "-0.0";
  return exact_text(widened(number, Format(precision)), Format(precision));
}

std::optional<double> nearest_double(std::string_view text) {
  const std::optional<Rational> number = parse_rational(text);
  if (!number) return std::nullopt;
  return *number == 0 && text.front() == '-' ? -0.0 : reference::nearest(*number);
}

bool stands_for(double number, std::string_view text, Format format) {
  return parse_rational(text) == widened(number, format);
}

std::vector<double> detail::to_parts(double number, Precision precision) {
  if (!is_widened(number, Format(precision))) return {number};
  std::vector<double> parts;
  for (Rational rest = widened(number, Format(precision)); rest != 0 && parts.size() < most_parts;) {
    parts.push_back(reference::nearest(rest));
    rest = (rest - reference::to_rational(parts.back())) * reference::to_rational(part_step);
  }
  return parts;
}

std::string detail::from_parts(std::span<const double> parts) {
  Rational sum = 0;
  for (std::size_t i = parts.size(); i-- > 0;)
    sum = sum / reference::to_rational(part_step) + reference::to_rational(parts[i]);
  return sum.str();
}

}  // namespace splinecert
