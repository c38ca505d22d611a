#include <splinecert/reference/digits.hpp>

#include <algorithm>
#include <optional>

#include <splinecert/reference/scales.hpp>

#include "recurrence.hpp"

namespace splinecert::reference {
namespace {

/// The part of the spline that is active at a point of the domain.
Spline<Rational> active_part(const Spline<Rational>& spline, const std::vector<Rational>& point, Side side) {
  std::vector<Axis<Rational>> axes;
  std::vector<BasisValues<Rational>> window;
  for (std::size_t v = 0; v < point.size(); ++v) {
    const Axis<Rational>& axis = spline.axes()[v];
    const std::size_t count = axis.degree() + 1;
    const std::size_t first = axis.span(point[v], side) + 1 - count;
    const auto knots = std::span(axis.knots()).subspan(first, 2 * count);
    axes.emplace_back(axis.degree(), std::vector<Rational>(knots.begin(), knots.end()));
    window.push_back({first, std::vector<Rational>(count)});
  }
  std::vector<Rational> coefficients;
  std::vector<Rational> weights;
  detail::for_each_term(spline.axes(), window, [&](std::size_t i, const Rational& /*factor*/) {
    const auto control_point =
        std::span(spline.coefficients()).subspan(i * spline.components(), spline.components());
    coefficients.insert(coefficients.end(), control_point.begin(), control_point.end());
    if (spline.rational()) weights.push_back(spline.weights()[i]);
  });
  return {std::move(axes), std::move(coefficients), spline.components(), std::move(weights)};
}

bool held_exactly(const std::vector<Rational>& values) {
  return std::all_of(values.begin(), values.end(),
                     [](const Rational& value) { return to_rational(to_real(value)) == value; });
}

/// The digits, if the working precision settles them.
std::optional<std::vector<std::string>> try_precision(const Spline<Rational>& spline,
                                                      const std::vector<Rational>& point, int digits,
                                                      const Options& options, unsigned working_digits) {
  const WorkingPrecision precision(working_digits);
  if (!held_exactly(point)) return std::nullopt;
  for (const Axis<Rational>& axis : spline.axes()) {
    if (!held_exactly(axis.knots())) return std::nullopt;
  }
  const Spline<Real> rounded = to_real(spline);
  std::vector<Real> x;
  for (const Rational& coordinate : point) x.push_back(to_real(coordinate));

  // Each term of S meets a few roundings for each degree, coefficient and order: far fewer than 2^64.
  constexpr long guard_bits = 64;
  const std::vector<Real> values = evaluate(rounded, x, options);
  const std::vector<Scales<Real>> scale = scales(rounded, x, options);
  std::vector<std::string> texts;
  for (std::size_t c = 0; c < values.size(); ++c) {
    const Rational value = to_rational(values[c]);
    const Rational error = to_rational(Real(ldexp(scale[c].componentwise, guard_bits - precision.bits())));
    texts.push_back(to_decimal(value - error, digits));
    if (texts.back() != to_decimal(value + error, digits)) return std::nullopt;
  }
  return texts;
}

}  // namespace

std::vector<std::string> evaluate_digits(const Spline<Rational>& spline, const std::vector<Rational>& point,
                                         int digits, const Options& options) {
  if (digits < 1) throw std::invalid_argument("the number of digits must be at least 1");
  detail::check_coordinate_count(point.size(), spline.variables());
  bool inside = true;
  for (std::size_t v = 0; v < point.size(); ++v) {
    inside = inside && spline.axes()[v].lower() <= point[v] && point[v] <= spline.axes()[v].upper();
  }
  if (inside) {
    const Spline<Rational> active = active_part(spline, point, options.side);
    for (const unsigned extra_digits : {40U, 160U, 640U}) {
      if (auto texts = try_precision(active, point, digits, options, digits + extra_digits)) return *texts;
    }
  }
  std::vector<std::string> texts;
  for (const Rational& value : evaluate(spline, point, options)) texts.push_back(to_decimal(value, digits));
  return texts;
}

}  // namespace splinecert::reference
