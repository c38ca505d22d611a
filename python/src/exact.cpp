#include "exact.hpp"

#include <cmath>
#include <cstring>
#include <stdexcept>

#include <splinecert/reference/batch.hpp>
#include <splinecert/reference/transform.hpp>

namespace splinecert::python {
namespace {

using reference::Rational;

Rational from_ratio(const Ratio& ratio) {
  Rational value;
  mpq_ptr raw = value.backend().data();
  if (mpz_set_str(mpq_numref(raw), ratio.first.c_str(), 16) != 0 ||
      mpz_set_str(mpq_denref(raw), ratio.second.c_str(), 16) != 0 || mpz_sgn(mpq_denref(raw)) <= 0) {
    throw std::invalid_argument("a coordinate is not a ratio of hexadecimal integers");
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

reference::Outside to_reference(fast::Outside outside) {
  switch (outside) {
    case fast::Outside::error:
      break;
    case fast::Outside::nan:
      return reference::Outside::nan;
    case fast::Outside::extend:
      return reference::Outside::extend;
    case fast::Outside::clamp:
      return reference::Outside::clamp;
    case fast::Outside::periodic:
      return reference::Outside::periodic;
    case fast::Outside::sum:
      return reference::Outside::sum;
  }
  return reference::Outside::error;
}

}  // namespace

struct ExactSpline::State {
  reference::Spline<Rational> spline;
};

ExactSpline::ExactSpline(const fast::Spline& spline) {
  std::vector<reference::Axis<Rational>> axes;
  for (const fast::Axis& axis : spline.axes())
    axes.emplace_back(axis.degree(), reference::to_rationals(axis.knots()));
  state_ = std::make_shared<State>(State{{std::move(axes), reference::to_rationals(spline.coefficients()),
                                          spline.components(), reference::to_rationals(spline.weights())}});
}

std::vector<std::optional<Ratio>> ExactSpline::evaluate(const std::vector<std::optional<Ratio>>& points,
                                                        const fast::Options& options) const {
  const reference::Spline<Rational>& spline = state_->spline;
  const std::size_t variables = spline.variables();
  const std::size_t components = spline.components();
  const reference::Options rules{
      options.derivative, options.side == fast::Side::left ? reference::Side::left : reference::Side::right,
      to_reference(options.outside)};
  std::vector<std::optional<Ratio>> values(points.size() / variables * components);

  // Points of the domain go in one batch, which is much quicker.
  std::vector<Rational> batch;
  std::vector<std::size_t> places;
  for (std::size_t p = 0; p < points.size() / variables; ++p) {
    std::vector<Rational> point;
    bool inside = true;
    for (std::size_t v = 0; v < variables && points[p * variables + v]; ++v) {
      point.push_back(from_ratio(*points[p * variables + v]));
      inside = inside && spline.axes()[v].lower() <= point[v] && point[v] <= spline.axes()[v].upper();
    }
    if (point.size() < variables) continue;
    if (inside) {
      batch.insert(batch.end(), point.begin(), point.end());
      places.push_back(p);
    } else {
      std::size_t i = p * components;
      for (const Rational& value : reference::evaluate(spline, point, rules)) values[i++] = to_ratio(value);
    }
  }
  const std::vector<Rational> results = reference::evaluate_batch(spline, batch, rules);
  for (std::size_t i = 0; i < results.size(); ++i) {
    values[places[i / components] * components + i % components] = to_ratio(results[i]);
  }
  return values;
}

int ExactSpline::removable(double knot, std::size_t axis) const {
  return std::isfinite(knot) ? reference::removable(state_->spline, reference::to_rational(knot), axis) : 0;
}

}  // namespace splinecert::python
