#include <splinecert/formats/exact.hpp>

#include <cmath>

#include <splinecert/formats/limits.hpp>
#include <splinecert/formats/printable.hpp>
#include <splinecert/formats/refuse.hpp>

#include "number_parts.hpp"
#include "text/json_text.hpp"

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

JsonText exact_json(const Rational& value) {
  std::string text = value.str();
  if (denominator(value) == 1) {
    if (!is_literal(text, Decimals::exact)) return std::stoll(text);
    text += "/1";  // a bare number would be rounded on reading
  }
  within("the result could not be read back", [&] { parse_number(text); });
  return text;
}

JsonText exact_json_list(const std::vector<Rational>& values) {
  return JsonText::list(values, Layout::tight, exact_json);
}

JsonText literal_json_list(const std::vector<double>& values, const Literals& literals) {
  if (literals.empty()) return JsonText::numbers(values, WholeNumbers::bare);
  std::vector<JsonText> items;
  for (std::size_t i = 0; i < values.size(); ++i)
    items.push_back(has_literal(literals, i) ? JsonText(literals[i]) : JsonText(values[i]));
  return JsonText::list(items, Layout::tight);
}

/// The layout of to_json(). Only the degrees, the flags and the components are taken from `shape`.
std::string spline_json(const SplineData& shape, const std::vector<JsonText>& knots,
                        const JsonText& coefficients, const JsonText& weights) {
  std::vector<JsonMember> members{{"degree", JsonText::list(shape.degree, Layout::tight)},
                                  {"knots", JsonText::list(knots, Layout::tight)}};
  if (shape.any_periodic()) {
    members.push_back(
        {"periodic", JsonText::list(shape.periodic, Layout::tight, [](bool is) { return is; })});
  }
  members.push_back({"components", shape.components});
  members.push_back({"coefficients", coefficients});
  if (weights.str() != "[]") members.push_back({"weights", weights});
  return JsonText::object(members, Layout::tight).str();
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
      axes.emplace_back(data.degree[v], exact_list(data.knots[v], knot_literals(spline, v)),
                        data.is_periodic(v));
    }
    return ExactSpline(std::move(axes), exact_list(data.coefficients, spline.coefficient_literals),
                       data.components, exact_list(data.weights, spline.weight_literals));
  });
}

std::string to_exact_json(const ExactSpline& spline) {
  SplineData shape{{}, {}, spline.components(), {}};
  std::vector<JsonText> knots;
  for (const reference::Axis<Rational>& axis : spline.axes()) {
    shape.degree.push_back(axis.degree());
    shape.periodic.push_back(axis.periodic());
    knots.push_back(exact_json_list(axis.knots()));
  }
  return spline_json(shape, knots, exact_json_list(spline.coefficients()), exact_json_list(spline.weights()));
}

std::string to_literal_json(const NamedSpline& spline) {
  const SplineData& data = spline.data;
  std::vector<JsonText> knots;
  for (std::size_t v = 0; v < data.variables(); ++v)
    knots.push_back(literal_json_list(data.knots[v], knot_literals(spline, v)));
  return spline_json(data, knots, literal_json_list(data.coefficients, spline.coefficient_literals),
                     literal_json_list(data.weights, spline.weight_literals));
}

}  // namespace splinecert::formats
