#include "judge/oracle.hpp"
#include "certifier/digits.hpp"
#include "certifier/requests.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <stdexcept>

#include <splinecert/reference/batch.hpp>
#include <splinecert/reference/transform.hpp>

namespace splinecert {

using reference::Rational;

reference::Outside to_reference(Outside rule) {
  return static_cast<reference::Outside>(rule);  // they list the same rules in the same order
}

reference::Integer turns_to(const reference::Axis<Rational>& axis, const Rational& x) {
  const Rational turns = (x - axis.lower()) / (axis.upper() - axis.lower());
  const reference::Integer whole = numerator(turns) / denominator(turns);
  return whole > turns ? whole - 1 : whole;
}

Rational wrapped(const reference::Axis<Rational>& axis, const Rational& x) {
  return x - (axis.upper() - axis.lower()) * turns_to(axis, x);
}

ExactSpline spelt_out(ExactSpline spline) {
  for (std::size_t v = 0; v < spline.variables(); ++v) {
    if (spline.axes()[v].periodic()) spline = reference::spell_out(spline, v);
  }
  return spline;
}

Oracle::Oracle(const SplineData& spline, Format format, std::optional<Outside> outside, Format widening)
    : exact_(spelt_out(widened(spline, widening))),
      scaler_(spline.any_periodic() || widening.is_wide() ? Scaler(exact_) : Scaler(spline)),
      format_(format),
      outside_(outside),
      widening_(widening),
      periodic_(spline.periodic) {
  if (spline.rational()) hull_ = spelt_out(spline).coefficients;
}

Oracle::Oracle(const ExactSpline& spline, Format format, std::optional<Outside> outside)
    : Oracle(spelt_out(spline), Scaler(spelt_out(spline)), 0, format) {
  outside_ = outside;
  allowance_.reset();
  for (const auto& axis : spline.axes()) periodic_.push_back(axis.periodic());
}

std::vector<Rational> Oracle::exact_point(std::span<const double> point) const {
  return widened(point, widening_);
}

// Moving the knots by d changes each quotient of the recurrence by up to d over the gap.
void Oracle::allow_rebuilt_knots() {
  rebuilt_knots_ = true;
  for (const std::vector<double>& t : scaler_.knots)
    scaler_.amplification += std::max(-t.front(), t.back()) / (t[1] - t[0]);
}

std::optional<std::vector<Rational>> Oracle::other_side_of_end(std::span<const double> point,
                                                               Side side) const {
  if (outside_ != Outside::periodic && outside_ != Outside::sum && periodic_.empty()) return std::nullopt;
  if (!std::ranges::all_of(point, [](double x) { return std::isfinite(x); })) return std::nullopt;
  std::vector<Rational> other = exact_point(point);
  bool moved = false;
  for (std::size_t v = 0; v < other.size(); ++v) {
    const reference::Axis<Rational>& axis = exact_.axes()[v];
    const std::vector<Rational>& t = axis.knots();
    const Rational x = other[v];
    if (rule_along(v) == Outside::periodic && (x < axis.lower() || x > axis.upper())) return std::nullopt;
    if (rule_along(v) == Outside::periodic && !is_periodic(v) && x == axis.upper()) other[v] = axis.lower();
    // So small a step that the value is the one-sided limit, as far as any tolerance can tell.
    const auto step_to = [&](const Rational& knot) {
      return (knot - x) / (reference::Integer(1) << (std::min(format_.bits(), most_precision_bits) + 200));
    };
    if (rule_along(v) == Outside::sum && side == Side::right && x == axis.upper() && x < t.back())
      other[v] += step_to(*std::ranges::upper_bound(t, x));
    if (rule_along(v) == Outside::sum && side == Side::left && x == axis.lower() && x > t.front())
      other[v] += step_to(std::ranges::lower_bound(t, x)[-1]);
    moved = moved || other[v] != x;
  }
  return moved ? std::optional(other) : std::nullopt;
}

Oracle::Oracle(ExactSpline exact, Scaler scaler, double allowance, Format format)
    : exact_(std::move(exact)), scaler_(std::move(scaler)), format_(format), allowance_(allowance) {
  for (std::size_t i = 0; exact_.rational() && scaler_.amplification == 1 && i < exact_.coefficients().size();
       ++i)
    hull_.push_back(reference::nearest(exact_.coefficients()[i]));
}

Place Oracle::place_of(std::size_t axis, Rational x, Side side) const {
  const reference::Axis<Rational>& along = exact_.axes()[axis];
  const bool beyond = outside_ && (x < along.lower() || x > along.upper());
  Place place;
  if (beyond && outside_ == Outside::clamp) {
    x = std::clamp(x, along.lower(), along.upper());
    place.vanishing_order = 1;
  } else if (beyond && (outside_ == Outside::hold || outside_ == Outside::linear)) {
    x = std::clamp(x, along.lower(), along.upper());
    if (outside_ == Outside::linear) place.vanishing_order = 2;
  } else if (beyond && outside_ == Outside::mirror) {
    const bool reflected = turns_to(along, x) % 2 != 0;
    x = reflected ? along.lower() + along.upper() - wrapped(along, x) : wrapped(along, x);
    if (reflected) side = side == Side::left ? Side::right : Side::left;
  } else if (beyond && outside_ == Outside::periodic) {
    x = wrapped(along, x);
    if (x == along.lower() && side == Side::left) x = along.upper();
  }
  place.span = static_cast<std::ptrdiff_t>(along.span(x, to_reference(side)));
  if (beyond && outside_ == Outside::sum) {
    const std::vector<Rational>& t = along.knots();
    const auto above = side == Side::right ? std::upper_bound(t.begin(), t.end(), x)
                                           : std::lower_bound(t.begin(), t.end(), x);
    if (above == t.begin() || above == t.end()) {
      place.vanishing_order = 0;
    } else {
      place.span = above - t.begin() - 1;
    }
  }
  place.anchor = mpq_get_d(x.backend().data());
  if (!std::isfinite(place.anchor)) place.anchor = 0;
  if (const Rational anchor = reference::to_rational(place.anchor); anchor != x) {
    // From the nearer knot, so that a short distance to it keeps its digits.
    const std::vector<Rational>& t = along.knots();
    const std::ptrdiff_t nearer = place.span + (2 * x > t[place.span] + t[place.span + 1] ? 1 : 0);
    if (t[place.span] <= x && x <= t[place.span + 1]) place.anchor = scaler_.knots[axis][nearer];
    place.rest = Precise::of(Rational(x - reference::to_rational(place.anchor))).high;
  }
  return place;
}

// A value never leaves the hull, however uneven the weights; the room is for the roundings of a long sum.
void Oracle::add_hull(std::span<const Place> point, std::span<Expected> results) const {
  const std::vector<std::size_t> active = scaler_.active(point);
  for (std::size_t c = 0; c < results.size(); ++c) {
    const auto coefficient = [&](std::size_t i) { return hull_[i * results.size() + c]; };
    const auto [first, last] = std::ranges::minmax(active, {}, coefficient);
    const double part = format_.is_coarse()
                            ? (format_.unit() * rounding_allowance(scaler_.degree, true, {})).narrow()
                            : 1 / 256.0;
    const double room =
        std::max(-coefficient(first), coefficient(last)) * part + format_.least_normal().narrow();
    results[c].least = coefficient(first) - room;
    results[c].most = coefficient(last) + room;
  }
}

// Along each axis in turn, the tangent is the end's value plus the distance times the end's slope.
std::vector<Scales> Oracle::tangent_scales(const std::vector<Rational>& point, std::span<const Place> places,
                                           std::vector<int> derivative, std::size_t axis) const {
  if (axis == point.size()) return scaler_.at(places, derivative);
  derivative.resize(point.size());
  std::vector<Scales> scales = tangent_scales(point, places, derivative, axis + 1);
  const reference::Axis<Rational>& along = exact_.axes()[axis];
  const Rational beyond = point[axis] - std::clamp(point[axis], along.lower(), along.upper());
  if (beyond == 0 || derivative[axis]++ > 0) return scales;
  const Wide distance = abs(Precise::of(beyond).high);
  const std::vector<Scales> slopes = tangent_scales(point, places, derivative, axis + 1);
  for (std::size_t c = 0; c < scales.size(); ++c) {
    scales[c].componentwise += distance * slopes[c].componentwise;
    scales[c].normwise += distance * slopes[c].normwise;
    scales[c].natural += distance * slopes[c].natural;
  }
  return scales;
}

std::vector<Expected> Oracle::expected_outside(const std::vector<Rational>& point,
                                               const std::vector<int>& derivative, Side side) const {
  const auto all = [&](Expected::Kind kind) {
    return std::vector(exact_.components(), Expected::no_number(kind));
  };
  if (outside_ == Outside::error) return all(Expected::Kind::refusal);
  if (outside_ == Outside::nan) return all(Expected::Kind::nan);
  reference::Options options{derivative, to_reference(side), to_reference(outside_.value_or(Outside::error))};
  const std::vector<Rational> values = reference::evaluate(exact_, point, options);
  if (values.empty()) return all(Expected::Kind::anything);  // a pole
  std::vector<Place> places;
  for (std::size_t v = 0; v < point.size(); ++v) places.push_back(place_of(v, point[v], side));
  std::vector<int> orders = derivative;  // of the highest derivative that has a part in the result
  orders.resize(point.size());
  for (int& order : orders) order = std::max(order, outside_ == Outside::linear ? 1 : 0);
  const double allowance = rounding_allowance(scaler_.degree, exact_.rational(), orders);
  std::optional<Wide> denominator;
  if (exact_.rational() && outside_ == Outside::extend) {
    options.derivative.clear();
    const ExactSpline w(exact_.axes(), exact_.weights());
    denominator = abs(Precise::of(reference::evaluate(w, point, options)[0]).high);
    // So near a pole, the first order says nothing of the error.
    if (Scaler(w).at(places, {})[0].normwise * format_.unit() * (128 * allowance) > *denominator)
      return all(Expected::Kind::anything);
  }
  std::vector<Expected> results;
  for (const Scales& scales : outside_ == Outside::linear ? tangent_scales(point, places, derivative, 0)
                                                          : scaler_.at(places, derivative, denominator)) {
    const Rational& value = values[results.size()];
    results.push_back(Expected::of({numerator(value), boost::multiprecision::denominator(value)}, scales,
                                   allowance, format_));
  }
  return results;
}

std::vector<Expected> Oracle::expected(std::span<const Rational> points, const std::vector<int>& derivative,
                                       Side side) const {
  const std::size_t variables = exact_.variables();
  const std::size_t components = exact_.components();
  std::vector<Rational> in_period;
  for (std::size_t i = 0; !periodic_.empty() && i < points.size(); ++i) {
    const auto& axis = exact_.axes()[i % variables];
    in_period.push_back(is_periodic(i % variables) ? wrapped(axis, points[i]) : points[i]);
    if (is_periodic(i % variables) && side == Side::left && in_period[i] == axis.lower())
      in_period[i] = axis.upper();
  }
  if (!periodic_.empty()) points = in_period;
  std::vector<bool> beyond(points.size() / variables);
  for (std::size_t i = 0; outside_ && i < points.size(); ++i) {
    const auto& axis = exact_.axes()[i % variables];
    if (points[i] < axis.lower() || points[i] > axis.upper()) beyond[i / variables] = true;
  }
  std::vector<Rational> inside;
  const bool all_inside = std::count(beyond.begin(), beyond.end(), true) == 0;
  for (std::size_t i = 0; !all_inside && i < points.size(); ++i) {
    if (!beyond[i / variables]) inside.push_back(points[i]);
  }
  const std::vector<reference::Unreduced> values =
      reference::evaluate_unreduced(exact_, all_inside ? points : inside, {derivative, to_reference(side)});

  const double allowance =
      allowance_.value_or(rounding_allowance(scaler_.degree, exact_.rational(), derivative));
  const bool has_hull =
      !hull_.empty() && std::ranges::all_of(derivative, [](int order) { return order == 0; });
  std::vector<Expected> results;
  results.reserve(beyond.size() * components);
  std::vector<Place> places(variables);
  for (std::size_t p = 0, next = 0; p < beyond.size(); ++p) {
    const std::span<const Rational> point = points.subspan(p * variables, variables);
    if (beyond[p]) {
      for (const Expected& each : expected_outside({point.begin(), point.end()}, derivative, side))
        results.push_back(each);
      continue;
    }
    for (std::size_t v = 0; v < variables; ++v) places[v] = place_of(v, point[v], side);
    for (const Scales& scales : scaler_.at(places, derivative))
      results.push_back(Expected::of(values[next++], scales, allowance, format_));
    if (has_hull) add_hull(places, std::span(results).last(components));
  }
  return results;
}

std::vector<Expected> Oracle::expected(std::span<const double> points, const std::vector<int>& derivative,
                                       Side side) const {
  const std::size_t variables = exact_.variables();
  const std::size_t components = exact_.components();
  if (points.size() % variables != 0) throw std::invalid_argument("the coordinates do not make whole points");

  // Long batches are made of few points repeated, and each is worked out once.
  std::vector<double> unique;
  std::vector<std::optional<std::size_t>> places;
  std::map<std::array<double, reference::max_variables>, std::size_t> seen;
  for (std::size_t i = 0; i < points.size(); i += variables) {
    const std::span<const double> point = points.subspan(i, variables);
    if (std::ranges::any_of(point, [](double x) { return std::isinf(x); }))
      throw std::domain_error("an infinity is no point");
    if (std::ranges::any_of(point, [](double x) { return std::isnan(x); })) {
      places.emplace_back();
      continue;
    }
    std::array<double, reference::max_variables> key{};
    std::copy(point.begin(), point.end(), key.begin());
    const auto [entry, is_new] = seen.try_emplace(key, seen.size());
    if (is_new) unique.insert(unique.end(), point.begin(), point.end());
    places.emplace_back(entry->second);
  }
  std::vector<Expected> found = expected(exact_point(unique), derivative, side);
  if (seen.size() == places.size()) return found;
  std::vector<Expected> results;
  results.reserve(places.size() * components);
  for (const std::optional<std::size_t>& place : places) {
    for (std::size_t c = 0; c < components; ++c)
      results.push_back(place ? found[*place * components + c]
                              : Expected::no_number(Expected::Kind::anything));
  }
  return results;
}

}  // namespace splinecert
