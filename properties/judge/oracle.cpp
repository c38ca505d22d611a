#include "judge/oracle.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <stdexcept>

#include <splinecert/reference/batch.hpp>
#include <splinecert/reference/scales.hpp>

namespace splinecert {
namespace {

using reference::Rational;
using LongSpline = reference::Spline<long double>;

static_assert(std::numeric_limits<long double>::digits >= 64 &&
                  std::numeric_limits<long double>::max_exponent >= 16384,
              "tolerances need a long double that is wider than a double");

LongSpline to_long(const SplineData& spline) {
  const auto widen = [](const std::vector<double>& values) {
    return std::vector<long double>(values.begin(), values.end());
  };
  std::vector<reference::Axis<long double>> axes;
  for (std::size_t v = 0; v < spline.variables(); ++v)
    axes.emplace_back(spline.degree[v], widen(spline.knots[v]));
  return {std::move(axes), widen(spline.coefficients), spline.components, widen(spline.weights)};
}

LongSpline to_long(const ExactSpline& spline) {
  const auto narrow = [](const std::vector<Rational>& values) {
    std::vector<long double> result;
    for (const Rational& value : values) result.push_back(reference::nearest<long double>(value));
    return result;
  };
  std::vector<reference::Axis<long double>> axes;
  for (const auto& axis : spline.axes()) axes.emplace_back(axis.degree(), narrow(axis.knots()));
  return {std::move(axes), narrow(spline.coefficients()), spline.components(), narrow(spline.weights())};
}

/// The coordinates that the test for `backward` tries: the ends of the interval, and both sides of its knots.
std::vector<Rational> nearby_coordinates(const reference::Axis<Rational>& axis, double coordinate,
                                         Format format, std::size_t most_knots) {
  const Rational x = reference::to_rational(coordinate);
  const Rational reach = std::max(abs(axis.lower()), abs(axis.upper())) *
                         reference::to_rational(std::ldexp(8.0, -format.digits()));
  std::vector<Rational> coordinates{std::max(Rational(x - reach), axis.lower()),
                                    std::min(Rational(x + reach), axis.upper())};
  const std::vector<Rational>& t = axis.knots();
  const auto nearest = std::lower_bound(t.begin(), t.end(), x) - t.begin();
  const auto radius = static_cast<std::ptrdiff_t>(most_knots);
  std::ptrdiff_t i =
      std::max(std::lower_bound(t.begin(), t.end(), coordinates[0]) - t.begin(), nearest - radius);
  for (; i < std::min(std::ssize(t), nearest + radius) && t[i] <= coordinates[1]; ++i) {
    if (i > 0 && t[i] == t[i - 1]) continue;
    // So small a part of the span away that the value is the one-sided limit, as far as any tolerance can
    // tell.
    const Rational sliver = reference::to_rational(0x1p-80);
    if (t[i] > axis.lower()) coordinates.push_back(t[i] - sliver * (t[i] - t[i - 1]));
    if (t[i] < axis.upper())
      coordinates.push_back(t[i] + sliver * (*std::upper_bound(t.begin(), t.end(), t[i]) - t[i]));
  }
  return coordinates;
}

}  // namespace

long double rounding_allowance(const std::vector<int>& degrees, bool rational,
                               const std::vector<int>& derivative) {
  long double sum = 0;
  long double product = 1;
  for (const int n : degrees) {
    sum += n + 1;
    product *= n + 1;
  }
  const long double allowance = 8 * sum + product;
  if (!rational) return allowance;
  long double order = 0;
  long double terms = 1;
  for (const int r : derivative) {
    order += r;
    terms *= r + 1;
  }
  return (order + 1) * (2 * allowance + terms + 2 * order);
}

Truth make_truth(const reference::Unreduced& exact, long double componentwise_scale,
                 long double normwise_scale, long double allowance, Format format) {
  const long double floor = std::ldexp(std::max(1.0L, normwise_scale), 2 - format.range());
  const long double unit = std::ldexp(allowance, -format.digits());
  return {reference::nearest<long double>(exact),
          format.single() ? reference::nearest<float>(exact) : reference::nearest<double>(exact),
          componentwise_scale,
          normwise_scale,
          unit * componentwise_scale + floor,
          unit * normwise_scale + floor};
}

Judgement measure(long double got, const Truth& truth, Format format) {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  if (std::isnan(got)) return {Grade::wrong, infinity, infinity};
  // An infinity stands for every number beyond the format's range.
  const long double error =
      std::isinf(got)
          ? std::max(0.0L, std::ldexp(1.0L, format.range()) - (got > 0 ? truth.value : -truth.value))
          : std::abs(got - truth.value);
  const auto over = [&](long double tolerance) {
    const long double ratio = error / tolerance;
    if (!(ratio < 1e300L)) return infinity;
    // To 24 bits, so that the width of a machine's long double does not show.
    int exponent = 0;
    const auto leading = static_cast<float>(std::frexp(ratio, &exponent));
    return std::ldexp(static_cast<double>(leading), exponent);
  };
  Judgement judgement{Grade::wrong, over(truth.componentwise_tolerance), over(truth.normwise_tolerance)};
  if (got == truth.nearest) {
    judgement.grade = Grade::rounded;
  } else if (error <= truth.componentwise_tolerance) {
    judgement.grade = Grade::componentwise;
  } else if (error <= truth.normwise_tolerance) {
    judgement.grade = Grade::normwise;
  } else if (error <= std::sqrt(std::ldexp(1.0L, -format.digits())) * truth.normwise_scale) {
    judgement.grade = Grade::unstable;
  }
  return judgement;
}

Oracle::Oracle(const SplineData& spline, Format format)
    : exact_(to_exact(spline)), for_scales_(to_long(spline)), format_(format) {}

Oracle::Oracle(ExactSpline exact, const ExactSpline& for_scales, Format format)
    : exact_(std::move(exact)), for_scales_(to_long(for_scales)), format_(format) {}

std::vector<Truth> Oracle::truths(std::span<const double> points, const std::vector<int>& derivative,
                                  Side side) const {
  const std::size_t variables = exact_.variables();
  const std::size_t components = exact_.components();
  if (points.size() % variables != 0) throw std::invalid_argument("the coordinates do not make whole points");

  // Long batches are made of few points repeated, and each is worked out once.
  std::vector<double> unique;
  std::vector<std::size_t> places;
  std::map<std::array<double, reference::max_variables>, std::size_t> seen;
  for (std::size_t i = 0; i < points.size(); i += variables) {
    const std::span<const double> point = points.subspan(i, variables);
    if (std::any_of(point.begin(), point.end(), [](double x) { return !std::isfinite(x); })) {
      throw std::domain_error("a NaN or an infinity is outside the domain");
    }
    std::array<double, reference::max_variables> key{};
    std::copy(point.begin(), point.end(), key.begin());
    const auto [entry, is_new] = seen.try_emplace(key, seen.size());
    if (is_new) unique.insert(unique.end(), point.begin(), point.end());
    places.push_back(entry->second);
  }

  const reference::Options options{derivative, to_reference(side)};
  const std::vector<reference::Unreduced> values =
      reference::evaluate_unreduced(exact_, reference::to_rationals(unique), options);
  std::vector<int> degrees;
  for (const auto& axis : exact_.axes()) degrees.push_back(axis.degree());
  const long double allowance = rounding_allowance(degrees, exact_.rational(), derivative);
  std::vector<Truth> found;
  for (std::size_t i = 0; i < unique.size(); i += variables) {
    for (const auto& scale : reference::scales(for_scales_, {&unique[i], &unique[i] + variables}, options)) {
      found.push_back(
          make_truth(values[found.size()], scale.componentwise, scale.normwise, allowance, format_));
    }
  }
  std::vector<Truth> result;
  result.reserve(places.size() * components);
  for (const std::size_t place : places)
    result.insert(result.end(), &found[place * components], &found[place * components] + components);
  return result;
}

bool Oracle::is_right_nearby(double got, const Truth& truth, std::span<const double> point,
                             std::size_t component, const reference::Options& options) const {
  const std::size_t variables = point.size();
  std::vector<std::vector<Rational>> nearby{{}};
  for (std::size_t v = 0; v < variables; ++v) {
    std::vector<std::vector<Rational>> longer;
    const std::size_t most_knots = nearby.size() > 64 ? 0 : variables == 1 ? 64 : 8;
    for (const Rational& x : nearby_coordinates(exact_.axes()[v], point[v], format_, most_knots)) {
      for (const std::vector<Rational>& start : nearby) longer.emplace_back(start).push_back(x);
    }
    nearby = std::move(longer);
  }
  std::vector<Rational> flat;
  for (const std::vector<Rational>& each : nearby) flat.insert(flat.end(), each.begin(), each.end());
  const std::vector<reference::Unreduced> values = reference::evaluate_unreduced(exact_, flat, options);

  std::vector<int> degrees;
  for (const auto& axis : exact_.axes()) degrees.push_back(axis.degree());
  const long double allowance = rounding_allowance(degrees, exact_.rational(), options.derivative);
  long double least = truth.value - truth.normwise_tolerance;
  long double most = truth.value + truth.normwise_tolerance;
  for (std::size_t p = 0; p < nearby.size(); ++p) {
    std::vector<long double> x;
    for (std::size_t v = 0; v < variables; ++v) {  // rounded down, so that it stays in its span
      x.push_back(reference::nearest<long double>(nearby[p][v]));
      const auto& axis = exact_.axes()[v];
      if (for_scales_.axes()[v].span(x[v]) > axis.span(nearby[p][v]))
        x[v] = std::nextafter(x[v], -std::numeric_limits<long double>::infinity());
    }
    const auto scale = reference::scales(for_scales_, x, {options.derivative})[component];
    const Truth there = make_truth(values[p * exact_.components() + component], scale.componentwise,
                                   scale.normwise, allowance, format_);
    least = std::min(least, there.value - there.normwise_tolerance);
    most = std::max(most, there.value + there.normwise_tolerance);
  }
  return least <= got && got <= most;
}

Judgement Oracle::grade(double got, const Truth& truth, std::span<const double> point, std::size_t component,
                        const std::vector<int>& derivative, Side side) const {
  got = format_.round(got);
  Judgement judgement = measure(got, truth, format_);
  if (judgement.grade > Grade::backward && std::isfinite(got) &&
      is_right_nearby(got, truth, point, component, {derivative, to_reference(side)})) {
    judgement.grade = Grade::backward;
  }
  return judgement;
}

struct Judge::State {
  Oracle oracle;
};

Judge::Judge(const SplineData& spline, Precision precision)
    : state_(std::make_shared<State>(State{Oracle(spline, Format{precision})})) {}

std::vector<Truth> Judge::truths(std::span<const double> points, const std::vector<int>& derivative,
                                 Side side) const {
  return state_->oracle.truths(points, derivative, side);
}

Judgement Judge::grade(double got, const Truth& truth, std::span<const double> point, std::size_t component,
                       const std::vector<int>& derivative, Side side) const {
  if (point.size() != state_->oracle.exact().variables() ||
      component >= state_->oracle.exact().components()) {
    throw std::invalid_argument("the point or the component is not one of this spline");
  }
  return state_->oracle.grade(got, truth, point, component, derivative, side);
}

}  // namespace splinecert
