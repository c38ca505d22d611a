#include <splinecert/formats/exact.hpp>

#include <cmath>

#include <splinecert/formats/limits.hpp>
#include <splinecert/formats/printable.hpp>
#include <splinecert/formats/refuse.hpp>

#include "number_parts.hpp"

namespace splinecert::formats {
namespace {

using reference::Integer;
using reference::Rational;

/// Boost would take a leading zero to mean octal.
Integer integer_from(const std::string& figures, int base) {
  Integer result;
  mpz_set_str(result.backend().data(), figures.c_str(), base);
  return result;
}

reference::Unreduced fraction_from(const NumberParts& parts) {
  reference::Unreduced result{
      integer_from(std::string(parts.whole).append(parts.places), parts.hexadecimal ? 16 : 10)};
  if (parts.negative) result.numerator = -result.numerator;
  if (!parts.denominator.empty()) result.denominator = integer_from(std::string(parts.denominator), 10);
  const long exponent = parts.exponent - static_cast<long>(parts.places.size()) * (parts.hexadecimal ? 4 : 1);
  Integer power;
  mpz_ui_pow_ui(power.backend().data(), parts.hexadecimal ? 2 : 10, std::abs(exponent));
  (exponent >= 0 ? result.numerator : result.denominator) *= power;
  return result;
}

bool has_literal(const Literals& literals, std::size_t i) {
  return i < literals.size() && !literals[i].empty();
}

const Literals& knot_literals(const NamedSpline& spline, std::size_t axis) {
  static const Literals none;
  return axis < spline.knot_literals.size() ? spline.knot_literals[axis] : none;
}

std::vector<Rational> exact_list(const std::vector<double>& values, const Literals& literals) {
  std::vector<Rational> result;
  result.reserve(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    result.push_back(has_literal(literals, i) ? parse_exact(literals[i], Decimals::exact)
                                              : reference::to_rational(values[i]));
  }
  return result;
}

template <class Text>
std::string json_list(std::size_t count, Text text_of) {
  std::string text = "[";
  for (std::size_t i = 0; i < count; ++i) text.append(i == 0 ? "" : ",").append(text_of(i));
  return text + "]";
}

std::string exact_json_list(const std::vector<Rational>& values) {
  return json_list(values.size(), [&](std::size_t i) {
    std::string text = values[i].str();
    if (denominator(values[i]) == 1) {
      if (!is_literal(text, Decimals::exact)) return text;
      text += "/1";  // a bare number would be rounded on reading
    }
    within("the result could not be read back", [&] { parse_number(text); });
    return '"' + text + '"';
  });
}

std::string literal_json_list(const std::vector<double>& values, const Literals& literals) {
  return json_list(values.size(), [&](std::size_t i) {
    if (has_literal(literals, i)) return '"' + literals[i] + '"';
    std::string text;
    append_number(text, values[i]);
    return text == "-0" ? "-0.0" : text;
  });
}

std::string spline_json(const std::string& degree, const std::string& knots, std::size_t components,
                        const std::string& coefficients, const std::string& weights) {
  return fmt::format(R"({{"degree":{},"knots":{},"components":{},"coefficients":{}{}}})", degree, knots,
                     components, coefficients, weights == "[]" ? "" : R"(,"weights":)" + weights);
}

}  // namespace

double nearest_to_fraction(const NumberParts& parts) {
  return reference::nearest(fraction_from(parts));
}

Rational parse_exact(std::string_view text, Decimals decimals) {
  const double value = parse_number(text);
  if (!std::isfinite(value)) refuse("{} is not finite, and so has no exact value", quote(text));
  const std::string plain = plain_spelling(text).value();
  if (!is_literal(plain, decimals)) return reference::to_rational(value);
  return reference::to_rational(fraction_from(split_number(plain).value()));
}

std::string shifted_by_periods(std::string_view x, long periods, std::string_view first,
                               std::string_view last, Decimals decimals) {
  const Rational period = parse_exact(last, decimals) - parse_exact(first, decimals);
  return Rational(parse_exact(x, decimals) + periods * period).str();
}

ExactSpline to_exact(const NamedSpline& spline) {
  return within(spline.name, [&] {
    const SplineData& data = spline.data;
    std::vector<reference::Axis<Rational>> axes;
    for (std::size_t v = 0; v < data.variables(); ++v) {
      axes.emplace_back(data.degree[v], exact_list(data.knots[v], knot_literals(spline, v)));
    }
    return ExactSpline(std::move(axes), exact_list(data.coefficients, spline.coefficient_literals),
                       data.components, exact_list(data.weights, spline.weight_literals));
  });
}

std::string to_exact_json(const ExactSpline& spline) {
  const auto& axes = spline.axes();
  return spline_json(json_list(axes.size(), [&](std::size_t v) { return std::to_string(axes[v].degree()); }),
                     json_list(axes.size(), [&](std::size_t v) { return exact_json_list(axes[v].knots()); }),
                     spline.components(), exact_json_list(spline.coefficients()),
                     exact_json_list(spline.weights()));
}

std::string to_literal_json(const NamedSpline& spline) {
  const SplineData& data = spline.data;
  const auto knots = [&](std::size_t v) {
    return literal_json_list(data.knots[v], knot_literals(spline, v));
  };
  return spline_json(
      json_list(data.variables(), [&](std::size_t v) { return std::to_string(data.degree[v]); }),
      json_list(data.variables(), knots), data.components,
      literal_json_list(data.coefficients, spline.coefficient_literals),
      literal_json_list(data.weights, spline.weight_literals));
}

}  // namespace splinecert::formats
