#include <splinecert/formats/number.hpp>

#include <fmt/compile.h>

#include <array>
#include <charconv>
#include <cmath>
#include <limits>

#ifndef __cpp_lib_to_chars
#include <fast_float/fast_float.h>
#endif

#include <splinecert/formats/limits.hpp>
#include <splinecert/formats/printable.hpp>
#include <splinecert/formats/refuse.hpp>

#include "number_parts.hpp"
#include "text/ascii.hpp"

namespace splinecert::formats {
namespace {

#ifdef __cpp_lib_to_chars
using std::from_chars;
#else
using fast_float::from_chars;  // libc++ was long without it for floating-point types
#endif

constexpr std::string_view typographic_minus = "\xe2\x88\x92";
constexpr std::string_view no_break_space = "\xc2\xa0";

bool names_non_finite(std::string_view plain) {
  consume(plain, "-");
  return plain == "nan" || plain == "inf" || plain == "infinity" || plain == "nan(ind)";
}

/// Fortran writes 1.5D+03, and drops the letter before an exponent of three digits: 0.15-102.
void respell_fortran(std::string& plain) {
  if (contains(plain, 'x') || names_non_finite(plain)) return;
  std::replace(plain.begin(), plain.end(), 'd', 'e');
  if (plain.size() < 6 || !contains(plain, '.')) return;
  const std::size_t sign = plain.size() - 4;
  if (contains("+-", plain[sign]) && is_digit(plain[sign - 1])) plain.insert(sign, 1, 'e');
}

/// NumPy prints a scalar as np.float64(0.25). The digits of a float32 name a float, which is spelt anew.
void respell_numpy(std::string& plain) {
  std::string_view rest = plain;
  if (!(consume(rest, "np.") || consume(rest, "numpy.")) || !rest.ends_with(')')) return;
  const std::string_view type = consume_while(rest, [](char c) { return c != '(' && c != ')'; });
  if (!consume(rest, "(")) return;
  rest.remove_suffix(1);
  if (type == "float64" || type == "int64" || type == "int32") {
    plain = std::string(rest);
  } else if (float value = 0; type == "float32") {
    const auto [end, error] = from_chars(rest.data(), rest.data() + rest.size(), value);
    if (error == std::errc() && end == rest.data() + rest.size()) plain = fmt::format("{}", double{value});
  }
}

/// As in 1 250, 1'250 or 1_250.
bool has_grouped_digits(std::string_view text) {
  consume(text, "-");
  if (consume_while(text, is_digit).empty()) return false;
  consume_while(text, [](char c) { return contains(" '_", c) || (c & 0x80) != 0; });
  return consume_while(text, is_digit).size() == 3;
}

double nearest_to_positional(std::string_view plain, const NumberParts& parts) {
  consume(plain, "-");
  consume(plain, "0x");
  double value = 0;
  if (parts.hexadecimal || from_chars(plain.data(), plain.data() + plain.size(), value).ec != std::errc()) {
    // strtod tells overflow from underflow. Without a point in the text, its locale does not matter.
    const long shift = static_cast<long>(parts.places.size()) * (parts.hexadecimal ? 4 : 1);
    const std::string pointless =
        fmt::format("{}{}{}{}{}", parts.hexadecimal ? "0x" : "", parts.whole, parts.places,
                    parts.hexadecimal ? 'p' : 'e', parts.exponent - shift);
    value = std::strtod(pointless.c_str(), nullptr);
  }
  return parts.negative ? -value : value;
}

}  // namespace

std::optional<NumberParts> split_number(std::string_view plain) {
  NumberParts parts;
  parts.negative = consume(plain, "-");
  parts.hexadecimal = consume(plain, "0x");
  const auto is_figure = [&](char c) { return is_digit(c) || (parts.hexadecimal && c >= 'a' && c <= 'f'); };
  parts.whole = consume_while(plain, is_figure);
  if (!parts.hexadecimal && !parts.whole.empty() && consume(plain, "/")) {
    parts.negative = parts.negative != consume(plain, "-");
    parts.denominator = consume_while(plain, is_digit);
    if (parts.denominator.empty() || !plain.empty()) return std::nullopt;
    return parts;
  }
  if (consume(plain, ".")) parts.places = consume_while(plain, is_figure);
  if (parts.whole.empty() && parts.places.empty()) return std::nullopt;
  parts.has_exponent = consume(plain, parts.hexadecimal ? "p" : "e");
  if (parts.has_exponent) {
    const bool downward = !consume(plain, "+") && consume(plain, "-");
    const std::string_view figures = consume_while(plain, is_digit);
    if (figures.empty()) return std::nullopt;
    for (const char c : figures)
      parts.exponent = std::min(parts.exponent * 10 + (c - '0'), limits::exponent + 1);
    if (downward) parts.exponent = -parts.exponent;
  }
  if (!plain.empty()) return std::nullopt;
  return parts;
}

std::optional<std::string> plain_spelling(std::string_view text) {
  text = trimmed(text);
  consume(text, no_break_space);
  if (text.ends_with(no_break_space)) text.remove_suffix(no_break_space.size());
  const bool plus = consume(text, "+");
  std::string plain;
  plain.reserve(text.size());
  while (!text.empty()) {
    if (consume(text, typographic_minus)) {
      plain += '-';
    } else {
      plain += to_lower(text.front());
      text.remove_prefix(1);
    }
  }
  respell_numpy(plain);
  respell_fortran(plain);
  if ((plus && plain.starts_with('-')) || !(split_number(plain) || names_non_finite(plain)))
    return std::nullopt;
  return plain;
}

bool consume_usual_number(std::string_view& text, double& value) {
  constexpr std::size_t longest = 64;
  if (text.empty()) return false;
  const auto [end, error] = from_chars(text.data(), text.data() + text.size(), value);
  const std::string_view number = text.substr(0, end - text.data());
  if (error != std::errc() || number.size() > longest || !std::isfinite(value)) return false;
  // Only a zero can have an exponent past the limit and still be in range.
  if (value == 0 && number.find_first_of("eE") != std::string_view::npos && !number.ends_with("e+00"))
    return false;
  text.remove_prefix(number.size());
  return true;
}

bool parse_usual_number(std::string_view text, double& value) {
  return consume_usual_number(text, value) && text.empty();
}

double parse_number(std::string_view text) {
  if (double value = 0; parse_usual_number(text, value)) return value;
  if (text.size() > limits::digits) {
    refuse("{} has {} characters; the limit for a number is {}", quote(text), text.size(), limits::digits);
  }
  const std::optional<std::string> plain = plain_spelling(text);
  if (!plain) {
    const bool marked = contains(text, ',') || has_grouped_digits(text);
    refuse("{} is not a number{}", quote(text),
           marked ? "; write a decimal point, and nothing between thousands" : "");
  }
  const std::optional<NumberParts> parts = split_number(*plain);
  if (!parts) {
    using Limits = std::numeric_limits<double>;
    if (contains(*plain, 'a')) return Limits::quiet_NaN();
    return plain->starts_with('-') ? -Limits::infinity() : Limits::infinity();
  }
  if (std::abs(parts->exponent) > limits::exponent) {
    refuse("the exponent of {} is past the limit of {}", quote(text), limits::exponent);
  }
  const bool fraction = !parts->denominator.empty();
  if (fraction && parts->denominator.find_first_not_of('0') == std::string_view::npos) {
    refuse("{} divides by zero", quote(text));
  }
  const double value = fraction ? nearest_to_fraction(*parts) : nearest_to_positional(*plain, *parts);
  if (std::isinf(value)) refuse("{} is too large to be a finite double; the limit is 1.8e308", quote(text));
  return value;
}

bool is_literal(std::string_view plain, Decimals decimals) {
  if (decimals == Decimals::nearest) return contains(plain, '/');
  constexpr std::size_t exact_digits = 15;
  consume(plain, "-");
  return plain.size() > exact_digits || !std::all_of(plain.begin(), plain.end(), is_digit);
}

void append_number(std::string& text, double value) {
  if (std::isnan(value)) {
    text += "nan";
    return;
  }
  std::array<char, 32> buffer{};
  text.append(buffer.data(), fmt::format_to(buffer.data(), FMT_COMPILE("{}"), value) - buffer.data());
}

}  // namespace splinecert::formats
