#include <splinecert/certified/spline.hpp>

#include <algorithm>
#include <stdexcept>
#include <string>

#include "numbers.hpp"

namespace splinecert::certified {
namespace detail {
namespace {

template <class List>
std::vector<Given> all_given(const List& values) {
  return {values.begin(), values.end()};
}

std::shared_ptr<const Numbers> without_equal_weights(Numbers numbers) {
  const std::vector<Given>& weights = numbers.weights;
  if (std::ranges::all_of(weights, [&](const Given& weight) { return weight == weights.front(); })) {
    numbers.weights.clear();
  }
  return std::make_shared<const Numbers>(std::move(numbers));
}

bool is_spline(const std::vector<int>& degree, const std::vector<std::vector<double>>& knots,
               std::span<const double> coefficients, std::size_t components,
               std::span<const double> weights) {
  const auto finite = [](std::span<const double> values) {
    return std::ranges::all_of(values, [](double value) { return std::isfinite(value); });
  };
  double control_points = 1;
  for (std::size_t v = 0; v < degree.size(); ++v) {
    const std::vector<double>& t = knots[v];
    if (degree[v] < 0 || t.size() / 2 <= static_cast<std::size_t>(degree[v])) return false;
    const std::size_t size = t.size() - degree[v] - 1;
    if (!finite(t) || !std::ranges::is_sorted(t) || t[degree[v]] == t[size]) return false;
    control_points *= static_cast<double>(size);
  }
  return !degree.empty() && degree.size() <= reference::max_variables && components > 0 &&
         control_points * static_cast<double>(components) == static_cast<double>(coefficients.size()) &&
         (weights.empty() || weights.size() * components == coefficients.size()) && finite(coefficients) &&
         finite(weights) && std::ranges::all_of(weights, [](double weight) { return weight > 0; });
}

}  // namespace

Given::Given(const Rational& value) {
  if (value == 0) return;
  mpq_srcptr raw = value.backend().data();
  const auto numerator_bits = static_cast<long>(mpz_sizeinbase(mpq_numref(raw), 2));
  const auto denominator_bits = static_cast<long>(mpz_sizeinbase(mpq_denref(raw), 2));
  const long exponent = numerator_bits - denominator_bits;
  if (std::abs(exponent) > 1000) {
    ball_ = {0, exponent > 0 ? infinity : 0x1p-500};
  } else {
    ball_ = Ball(mpq_get_d(raw));  // which truncates
    const auto significant = numerator_bits - static_cast<long>(mpz_scan1(mpq_numref(raw), 0));
    if (significant <= 53 && mpz_popcount(mpq_denref(raw)) == 1) return;
    ball_ = around(ball_.middle, unit_roundoff * std::abs(ball_.middle));
  }
  rational_ = std::make_shared<const Rational>(value);
}

reference::Axis<Rational> to_reference(const GivenAxis& axis) {
  std::vector<Rational> knots;
  const std::size_t margin = axis.periodic ? axis.degree : 0;
  for (std::size_t i = margin; i + margin < axis.knots.size(); ++i) knots.push_back(axis.knots[i].exact());
  return {static_cast<int>(axis.degree), std::move(knots), axis.periodic};
}

std::vector<int> checked_orders(const std::vector<int>& derivative, std::size_t variables) {
  if (derivative.empty()) return std::vector<int>(variables);
  if (derivative.size() != variables) {
    throw std::invalid_argument("the derivative has " + std::to_string(derivative.size()) +
                                " orders, but needs " + std::to_string(variables) +
                                ", one for each variable");
  }
  if (std::ranges::min(derivative) < 0) {
    throw std::invalid_argument("a derivative's order must not be negative");
  }
  return derivative;
}

const GivenAxis& checked_axis(const Spline& spline, std::size_t axis) {
  if (axis >= spline.variables()) {
    throw std::invalid_argument("there is no axis " + std::to_string(axis) + "; the spline has " +
                                std::to_string(spline.variables()) + ", counted from 0");
  }
  return spline.numbers().axes[axis];
}

}  // namespace detail

Spline::Spline(const reference::Spline<Rational>& spline) {
  const detail::DefaultEnvironment environment;
  detail::Numbers numbers{
      {}, spline.components(), detail::all_given(spline.coefficients()), detail::all_given(spline.weights())};
  for (const reference::Axis<Rational>& axis : spline.axes()) {
    numbers.axes.push_back({static_cast<std::size_t>(axis.degree()),
                            detail::all_given(axis.spelt_out().knots()), axis.size(), axis.periodic()});
  }
  numbers_ = detail::without_equal_weights(std::move(numbers));
}

Spline::Spline(const std::vector<int>& degree, const std::vector<std::vector<double>>& knots,
               std::span<const double> coefficients, std::size_t components,
               std::span<const double> weights) {
  const detail::DefaultEnvironment environment;
  if (degree.size() != knots.size()) {
    throw std::invalid_argument("a spline has a degree and a list of knots for each variable");
  }
  if (!detail::is_spline(degree, knots, coefficients, components, weights)) {
    // The reference says what is wrong.
    using reference::to_rationals;
    std::vector<reference::Axis<Rational>> axes;
    for (std::size_t v = 0; v < degree.size(); ++v) axes.emplace_back(degree[v], to_rationals(knots[v]));
    *this = reference::Spline(std::move(axes), to_rationals(coefficients), components, to_rationals(weights));
    return;
  }
  detail::Numbers numbers{{}, components, detail::all_given(coefficients), detail::all_given(weights)};
  for (std::size_t v = 0; v < degree.size(); ++v) {
    const auto n = static_cast<std::size_t>(degree[v]);
    numbers.axes.push_back({n, detail::all_given(knots[v]), knots[v].size() - n - 1});
  }
  numbers_ = detail::without_equal_weights(std::move(numbers));
}

std::size_t Spline::variables() const {
  return numbers_->axes.size();
}

std::size_t Spline::components() const {
  return numbers_->components;
}

Spline Spline::on_domain_of(const Spline& other) const {
  const detail::DefaultEnvironment environment;
  if (variables() != other.variables()) {
    throw std::invalid_argument("the numbers of variables differ: " + std::to_string(other.variables()) +
                                " and " + std::to_string(variables()));
  }
  detail::Numbers moved = *numbers_;
  for (std::size_t v = 0; v < variables(); ++v) {
    const Rational from = moved.axes[v].lower().exact();
    const Rational to = other.numbers_->axes[v].lower().exact();
    const Rational scale =
        (other.numbers_->axes[v].upper().exact() - to) / (moved.axes[v].upper().exact() - from);
    for (detail::Given& knot : moved.axes[v].knots) knot = detail::Given(to + (knot.exact() - from) * scale);
  }
  Spline result = *this;
  result.numbers_ = std::make_shared<const detail::Numbers>(std::move(moved));
  return result;
}

}  // namespace splinecert::certified
