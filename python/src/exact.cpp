#include "exact.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <stdexcept>

#include <splinecert/reference/batch.hpp>
#include <splinecert/reference/digits.hpp>
#include <splinecert/reference/transform.hpp>

namespace splinecert::python {
namespace {

using reference::Rational;
using Exact = reference::Spline<Rational>;

Rational from_ratio(const Ratio& ratio) {
  Rational value;
  mpq_ptr raw = value.backend().data();
  if (mpz_set_str(mpq_numref(raw), ratio.first.c_str(), 16) != 0 ||
      mpz_set_str(mpq_denref(raw), ratio.second.c_str(), 16) != 0 || mpz_sgn(mpq_denref(raw)) <= 0) {
    throw std::invalid_argument("a number is not a ratio of hexadecimal integers");
  }
  mpq_canonicalize(raw);
  return value;
}

std::string hexadecimal(mpz_srcptr integer) {
  std::string text(mpz_sizeinbase(integer, 16) + 2, '\0');
  text.resize(std::strlen(mpz_get_str(text.data(), 16, integer)));
  return text;
}

Ratio to_ratio(const Rational& value) {
  return {hexadecimal(mpq_numref(value.backend().data())), hexadecimal(mpq_denref(value.backend().data()))};
}

template <class From, class Convert>
auto converted(const std::vector<From>& values, const Convert& convert) {
  std::vector<decltype(convert(values[0]))> result;
  result.reserve(values.size());
  for (const From& value : values) result.push_back(convert(value));
  return result;
}

std::vector<Rational> from_ratios(const Ratios& ratios) {
  return converted(ratios, from_ratio);
}

std::vector<double> nearest_doubles(const std::vector<Rational>& values) {
  return converted(values, [](const Rational& value) {
    const double result = reference::nearest(value);
    if (std::isinf(result)) throw std::overflow_error("a number of the result is too large for a double");
    return result;
  });
}

// Both engines list their sides and their rules in the same order.
static_assert(static_cast<int>(fast::Outside::hold) == static_cast<int>(reference::Outside::hold));
reference::Options to_reference(const fast::Options& options) {
  return {options.derivative, static_cast<reference::Side>(options.side),
          static_cast<reference::Outside>(options.outside)};
}

/// Nothing if there is no value. Under the rules that have a limit at infinity, any point past all the knots
/// stands in for it.
std::optional<Rational> coordinate(const std::optional<Ratio>& x, const reference::Axis<Rational>& axis,
                                   reference::Outside rule) {
  using enum reference::Outside;
  if (!x) return std::nullopt;
  if (x->second != "0") return from_ratio(*x);
  if (rule == error && !axis.periodic()) throw std::domain_error("an infinite x is outside the domain");
  if (axis.periodic() || (rule != clamp && rule != hold && rule != sum)) return std::nullopt;
  return x->first.starts_with('-') ? axis.knots().front() - 1 : axis.knots().back() + 1;
}

/// The points of the domain go to together(points) in one batch, which is much quicker. For any other, each
/// exact value goes to finish().
template <class Result, class Together, class Finish>
std::vector<Result> at_points(const Exact& spline, const ExactPoints& points,
                              const reference::Options& options, const Result& no_value,
                              const Together& together, const Finish& finish) {
  const std::size_t variables = spline.variables();
  const std::size_t components = spline.components();
  std::vector<Result> values(points.size() / variables * components, no_value);
  std::vector<Rational> batch;
  std::vector<std::size_t> places;
  for (std::size_t p = 0; p < points.size() / variables; ++p) {
    std::vector<Rational> point;
    bool inside = true;
    for (std::size_t v = 0; v < variables; ++v) {
      std::optional<Rational> x = coordinate(points[p * variables + v], spline.axes()[v], options.outside);
      if (!x) break;
      inside = inside && spline.axes()[v].contains(*x);
      point.push_back(std::move(*x));
    }
    if (point.size() < variables) continue;
    if (inside) {
      std::move(point.begin(), point.end(), std::back_inserter(batch));
      places.push_back(p);
    } else {
      std::size_t i = p * components;
      for (const Rational& value : reference::evaluate(spline, point, options)) values[i++] = finish(value);
    }
  }
  auto results = together(batch);
  for (std::size_t i = 0; i < results.size(); ++i)
    values[places[i / components] * components + i % components] = std::move(results[i]);
  return values;
}

template <class Knots>
std::vector<reference::Axis<Rational>> axes_like(const fast::Spline& like, const Knots& knots) {
  std::vector<reference::Axis<Rational>> axes;
  for (const fast::Axis& axis : like.axes())
    axes.emplace_back(axis.degree(), knots(axes.size()), axis.periodic());
  return axes;
}

}  // namespace

struct ExactSpline::State {
  Exact spline;
};

ExactSpline::ExactSpline(State state) : state_(std::make_shared<State>(std::move(state))) {}

ExactSpline::ExactSpline(const fast::Spline& spline)
    : ExactSpline(
          State{{axes_like(spline,
                           [&](std::size_t v) { return reference::to_rationals(spline.axes()[v].knots()); }),
                 reference::to_rationals(spline.coefficients()), spline.components(),
                 reference::to_rationals(spline.weights())}}) {}

ExactSpline::ExactSpline(const fast::Spline& like, const std::vector<Ratios>& knots,
                         const Ratios& coefficients, const Ratios& weights)
    : ExactSpline(State{{axes_like(like, [&](std::size_t v) { return from_ratios(knots.at(v)); }),
                         from_ratios(coefficients), like.components(), from_ratios(weights)}}) {}

std::vector<Ratios> ExactSpline::knots() const {
  return converted(state_->spline.axes(), [](const auto& axis) { return converted(axis.knots(), to_ratio); });
}

Ratios ExactSpline::coefficients() const {
  return converted(state_->spline.coefficients(), to_ratio);
}

Ratios ExactSpline::weights() const {
  return converted(state_->spline.weights(), to_ratio);
}

fast::Spline ExactSpline::rounded() const {
  const Exact& spline = state_->spline;
  try {
    const auto rounded_axis = [](const auto& axis) {
      return fast::Axis(axis.degree(), nearest_doubles(axis.knots()), axis.periodic());
    };
    return {converted(spline.axes(), rounded_axis), nearest_doubles(spline.coefficients()),
            spline.components(), nearest_doubles(spline.weights())};
  } catch (const std::invalid_argument& error) {
    throw std::invalid_argument(std::string("the exact result is no spline once it is rounded to doubles: ") +
                                error.what());
  }
}

std::vector<std::optional<Ratio>> ExactSpline::evaluate(const ExactPoints& points,
                                                        const fast::Options& options) const {
  const reference::Options rules = to_reference(options);
  const auto together = [&](const auto& batch) {
    return converted(reference::evaluate_batch(state_->spline, batch, rules), to_ratio);
  };
  return at_points(state_->spline, points, rules, std::optional<Ratio>(), together, to_ratio);
}

std::vector<double> ExactSpline::evaluate_rounded(const ExactPoints& points,
                                                  const fast::Options& options) const {
  const reference::Options rules = to_reference(options);
  const auto nearest = [](const auto& value) { return reference::nearest(value); };
  const auto together = [&](const auto& batch) {
    return converted(reference::evaluate_unreduced(state_->spline, batch, rules), nearest);
  };
  return at_points(state_->spline, points, rules, std::nan(""), together, nearest);
}

std::vector<std::string> ExactSpline::evaluate_digits(const ExactPoints& points, int digits,
                                                      const fast::Options& options) const {
  const reference::Options rules = to_reference(options);
  const auto together = [&](const auto& batch) {
    return reference::evaluate_digits_batch(state_->spline, batch, digits, rules);
  };
  return at_points(state_->spline, points, rules, std::string(), together,
                   [&](const Rational& value) { return reference::to_decimal(value, digits); });
}

Ratios ExactSpline::integrate(const Ratios& from, const Ratios& to, fast::Outside outside) const {
  return converted(reference::integrate(state_->spline, from_ratios(from), from_ratios(to),
                                        static_cast<reference::Outside>(outside)),
                   to_ratio);
}

int ExactSpline::removable(const Ratio& knot, std::size_t axis) const {
  return reference::removable(state_->spline, from_ratio(knot), axis);
}

ExactSpline ExactSpline::differentiate(std::size_t axis) const {
  return ExactSpline(State{reference::differentiate(state_->spline, axis)});
}

ExactSpline ExactSpline::antiderivative(std::size_t axis) const {
  return ExactSpline(State{reference::antiderivative(state_->spline, axis)});
}

ExactSpline ExactSpline::insert_knot(const Ratio& knot, int times, std::size_t axis) const {
  return ExactSpline(State{reference::insert_knot(state_->spline, from_ratio(knot), times, axis)});
}

ExactSpline ExactSpline::remove_knot(const Ratio& knot, int times, std::size_t axis) const {
  return ExactSpline(State{reference::remove_knot(state_->spline, from_ratio(knot), times, axis)});
}

ExactSpline ExactSpline::refine(const Ratios& knots, std::size_t axis) const {
  return ExactSpline(State{reference::refine(state_->spline, from_ratios(knots), axis)});
}

std::pair<ExactSpline, ExactSpline> ExactSpline::split(const Ratio& knot, std::size_t axis) const {
  auto [lower, upper] = reference::split(state_->spline, from_ratio(knot), axis);
  return {ExactSpline(State{std::move(lower)}), ExactSpline(State{std::move(upper)})};
}

ExactSpline ExactSpline::trim(const Ratio& from, const Ratio& to, std::size_t axis) const {
  return ExactSpline(State{reference::trim(state_->spline, from_ratio(from), from_ratio(to), axis)});
}

ExactSpline ExactSpline::reverse(std::size_t axis) const {
  return ExactSpline(State{reference::reverse(state_->spline, axis)});
}

ExactSpline ExactSpline::extract_bezier(std::size_t axis) const {
  return ExactSpline(State{reference::extract_bezier(state_->spline, axis)});
}

ExactSpline ExactSpline::elevate_degree_by(int times, std::size_t axis) const {
  return ExactSpline(State{reference::elevate_degree_by(state_->spline, times, axis)});
}

ExactSpline ExactSpline::spell_out(std::size_t axis) const {
  return ExactSpline(State{reference::spell_out(state_->spline, axis)});
}

ExactSpline ExactSpline::make_periodic(std::size_t axis) const {
  return ExactSpline(State{reference::make_periodic(state_->spline, axis)});
}

ExactSpline ExactSpline::open_at_seam(std::size_t axis) const {
  return ExactSpline(State{reference::open_at_seam(state_->spline, axis)});
}

ExactSpline ExactSpline::move_seam(const Ratio& seam, std::size_t axis) const {
  return ExactSpline(State{reference::move_seam(state_->spline, from_ratio(seam), axis)});
}

}  // namespace splinecert::python
