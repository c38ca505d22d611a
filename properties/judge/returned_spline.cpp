// A spline in a reply is a function. It is evaluated exactly, at as many points as it has coefficients, and
// those values are judged like any others.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <iterator>

#include <splinecert/reference/batch.hpp>

#include "certifier/requests.hpp"
#include "judge/telling_points.hpp"
#include "operations/operation.hpp"
#include "requests/knot_runs.hpp"
#include "text/refuse.hpp"

namespace splinecert {
namespace {

using reference::Rational;

const SplineReply& form_of(const Request& request) {
  return std::get<SplineReply>(row_of(request.operation).reply.value);
}

/// For each control point, whether its B-spline is other than zero somewhere on the domain, one axis apart.
std::vector<bool> acting_control_points(const SplineData& spline, std::optional<std::size_t> apart = {}) {
  std::vector<bool> acts{true};
  for (std::size_t v = 0; v < spline.variables(); ++v) {
    const std::vector<double> t = spelt_out_knots(spline, v);
    std::vector<bool> longer;
    for (const bool outer : acts) {
      for (std::size_t i = 0; i < spline.size(v); ++i) {
        const bool overlaps =
            spline.is_periodic(v)
                ? t[i] < t[i + spline.degree[v] + 1]
                : std::max(t[i], spline.lower(v)) < std::min(t[i + spline.degree[v] + 1], spline.upper(v));
        longer.push_back(outer && (overlaps || v == apart));
      }
    }
    acts = std::move(longer);
  }
  return acts;
}

SplineData with_idle_cleared(SplineData spline, std::optional<std::size_t> apart = {}) {
  const std::vector<bool> acts = acting_control_points(spline, apart);
  for (std::size_t i = 0; i < acts.size(); ++i) {
    if (acts[i]) continue;
    std::fill_n(&spline.coefficients[i * spline.components], spline.components, 0);
    if (spline.rational()) spline.weights[i] = 1;
  }
  return spline;
}

void check_sizes(const SplineData& got, const SplineData& space) {
  if (got.degree != space.degree)
    refuse("the degree is [{}], not [{}]", fmt::join(got.degree, ","), fmt::join(space.degree, ","));
  if (got.knots.size() != space.knots.size()) refuse("there is not one list of knots for each variable");
  if (got.any_periodic() && got.periodic.size() != space.variables())
    refuse("periodic has not one entry for each variable");
  double count = 1;
  for (std::size_t v = 0; v < space.variables(); ++v) {
    if (got.is_periodic(v) != space.is_periodic(v))
      refuse("axis {} {}", v, space.is_periodic(v) ? "is no longer periodic" : "must not be periodic");
    if (std::ssize(got.knots[v]) < (got.is_periodic(v) ? 2 : 2 * (got.degree[v] + 1)))
      refuse("axis {} has {} knots, too few for its degree", v, got.knots[v].size());
    count *= static_cast<double>(got.size(v));
  }
  if (got.components != space.components ||
      static_cast<double>(got.coefficients.size()) != count * static_cast<double>(space.components)) {
    refuse("there are {} coefficients of {} components, where its knots need {} of {}",
           got.coefficients.size(), got.components, count * static_cast<double>(space.components),
           space.components);
  }
  if (got.rational() && static_cast<double>(got.weights.size()) != count)
    refuse("there are {} weights, not {}", got.weights.size(), count);
}

void check_knots(const Request& request, const SplineData& got, const SplineData& space) {
  for (std::size_t v = 0; v < space.variables(); ++v) {
    if (got.lower(v) != space.lower(v) || got.upper(v) != space.upper(v)) {
      refuse("the domain of axis {} is [{}, {}], not [{}, {}]", v, got.lower(v), got.upper(v), space.lower(v),
             space.upper(v));
    }
  }
  const std::size_t axis = request.axis;
  const std::vector<double>& t = got.knots[axis];
  for (const double knot : request.knots) {
    const int asked = multiplicity(space.knots[axis], knot);
    if (space.lower(axis) < knot && knot < space.upper(axis) && multiplicity(t, knot) != asked)
      refuse("the knot {} is there {} times, not {}", knot, multiplicity(t, knot), asked);
  }
  if (space.is_periodic(axis) && inserts_knots(request.operation) &&
      seam_multiplicity(got, axis) != seam_multiplicity(space, axis))
    refuse("the seam's knot is there {} times, not {}", seam_multiplicity(got, axis),
           seam_multiplicity(space, axis));
  form_of(request).check_knots(request, spelt_out(got));
}

/// The spline of a reply, with the digits that it has beyond its doubles, which are taken off the list.
ExactSpline with_digits(const Request& request, const SplineData& got, const SplineData& space,
                        std::span<const std::string>& digits, Format format) {
  if (!format.is_wide()) return to_exact(got);
  const auto take = [&](const std::vector<double>& doubles) {
    std::vector<Rational> numbers = reference::to_rationals(doubles);
    for (std::size_t i = 0; i < doubles.size() && !digits.empty(); ++i, digits = digits.subspan(1)) {
      // A control point that does not act has been cleared.
      const std::optional<Rational> given = parse_rational(digits.front());
      if (given && std::abs(reference::nearest(*given) - doubles[i]) <= std::abs(doubles[i]) * 0x1p-50)
        numbers[i] = rounded_to(*given, format);
    }
    return numbers;
  };
  std::vector<reference::Axis<Rational>> axes;
  for (std::size_t v = 0; v < got.variables(); ++v) {
    std::vector<Rational> knots = take(got.knots[v]);
    for (std::size_t i = 0; i < knots.size(); ++i) {
      const double knot = got.knots[v][i];
      if (multiplicity(space.knots[v], knot) > 0 && knots[i] != widened(knot, widening_of(request)))
        refuse("the knot near {} has lost some of its digits", knot);
    }
    axes.emplace_back(got.degree[v], std::move(knots), got.is_periodic(v));
  }
  std::vector<Rational> coefficients = take(got.coefficients);
  return {std::move(axes), std::move(coefficients), got.components, take(got.weights)};
}

/// A tensor product as one curve along an axis, whose components are all its fibres; with weights, those of A
/// and of w.
ExactSpline fibres(const SplineData& spline, std::size_t axis) {
  const std::size_t count = spline.size(axis);
  const std::size_t inner = slice_size(spline, axis);
  const std::size_t control_points = spline.coefficients.size() / spline.components;
  const std::size_t width = spline.components + (spline.rational() ? 1 : 0);
  std::vector<Rational> numbers(control_points * width);
  for (std::size_t i = 0; i < control_points; ++i) {
    const std::size_t fibre = i / inner / count * inner + i % inner;
    Rational* to = &numbers[(i / inner % count * (control_points / count) + fibre) * width];
    if (spline.rational()) to[width - 1] = reference::to_rational(spline.weights[i]);
    for (std::size_t c = 0; c < spline.components; ++c) {
      to[c] = reference::to_rational(spline.coefficients[i * spline.components + c]);
      if (spline.rational()) to[c] *= to[width - 1];
    }
  }
  return {{reference::Axis<Rational>(spline.degree[axis], reference::to_rationals(spline.knots[axis]))},
          std::move(numbers),
          control_points / count * width};
}

struct Comparison {
  std::vector<double> points;  ///< rounded, for the report
  std::vector<Scored> results;
  Grade grade = Grade::componentwise;
  bool is_near_rounded = true;  ///< no error is more than rounding the exact coefficients may make
};

Comparison compare(Target target, std::size_t axis, double allowance, const ExactSpline& got,
                   const std::vector<std::vector<Rational>>& coordinates, Format format) {
  std::size_t count = 1;
  for (const std::vector<Rational>& along : coordinates) count *= along.size();
  const std::size_t variables = coordinates.size();
  std::vector<Rational> points(count * variables);
  Comparison comparison;
  for (std::size_t p = 0; p < count; ++p) {
    for (std::size_t v = variables, rest = p; v-- > 0; rest /= coordinates[v].size())
      points[p * variables + v] = coordinates[v][rest % coordinates[v].size()];
  }
  for (const Rational& x : points) comparison.points.push_back(reference::nearest(x));
  std::vector<int> orders(variables);
  orders[axis] = target.order;
  const std::vector<Expected> expected =
      Oracle(std::move(target.function), std::move(target.scaler), allowance, format)
          .expected(points, orders, Side::right);
  const std::vector<reference::Unreduced> values = reference::evaluate_unreduced(got, points);
  for (std::size_t i = 0; i < values.size(); ++i) {
    const Precise value = Precise::in(format, values[i]);
    const Judgement judgement = measure(value, expected[i], format);
    comparison.grade = std::max(comparison.grade, judgement.grade);
    if (judgement.componentwise_ratio * expected[i].allowance > 3) comparison.is_near_rounded = false;
    comparison.results.push_back(
        {judgement,
         judgement.grade == Grade::wrong,
         std::span(comparison.points).subspan(i / got.components() * variables, variables),
         i % got.components(),
         expected[i].nearest,
         (value.high + value.low).narrow(),
         {expected[i].value.exact, value.exact}});
  }
  return comparison;
}

// The B-splines of the other axes are positive, so if every fibre is componentwise right, then so is the
// whole. That is far quicker to see, and is the rule. Any other reply is judged on the full grid.
Comparison compare(const Request& request, const SplineData& got, const ExactSpline& exact_got,
                   const SplineData& space, Format format) {
  const SplineData& given = request.spline;
  const std::size_t axis = request.axis;
  const bool rational = given.rational() || got.rational();
  const auto coordinates = [&](std::size_t v) {
    return telling_coordinates(space.knots[v], got.knots[v], got.degree[v], v == axis || rational,
                               widening_of(request));
  };
  bool by_fibres = given.variables() > 1 && !format.is_wide() && given.rational() == got.rational() &&
                   (!rational || within_range(request, format));
  for (std::size_t v = 0; v < given.variables(); ++v)
    by_fibres = by_fibres && (v == axis || got.knots[v] == given.knots[v]);
  if (by_fibres) {
    Comparison quick =
        compare(form_of(request).target(request, fibres(with_idle_cleared(given, axis), axis), 0), 0,
                rounding_allowance(space.degree, false, {}), fibres(got, axis), {coordinates(axis)}, format);
    if (quick.grade == Grade::componentwise) {
      for (Scored& result : quick.results) result.point = {};
      return quick;
    }
  }
  std::vector<std::vector<Rational>> grid;
  for (std::size_t v = 0; v < given.variables(); ++v) grid.push_back(coordinates(v));
  const double allowance = rounding_allowance(std::max(given.degree, space.degree), rational, {});
  return compare(form_of(request).target(request, widened(given, widening_of(request)), axis), axis,
                 allowance, exact_got, grid, format);
}

/// The spline on the knots of `like`, if it can be put there.
std::optional<ExactSpline> on_knots_of(ExactSpline spline, const ExactSpline& like) {
  for (std::size_t v = 0; v < like.variables(); ++v) {
    const std::vector<Rational>& wanted = like.axes()[v].knots();
    const reference::Axis<Rational> has = spline.axes()[v];
    if (has.periodic() != like.axes()[v].periodic() || (has.periodic() && has.knots() != wanted))
      return std::nullopt;
    std::vector<Rational> missing;
    std::vector<Rational> surplus;
    std::ranges::set_difference(wanted, has.knots(), std::back_inserter(missing));
    std::ranges::set_difference(has.knots(), wanted, std::back_inserter(surplus));
    if (!missing.empty() && (missing.front() < has.lower() || missing.back() > has.upper()))
      return std::nullopt;
    if (!missing.empty()) spline = reference::refine(spline, missing, v);
    for (const Rational& knot : surplus) {
      if (reference::removable(spline, knot, v) == 0) return std::nullopt;
      spline = reference::remove_knot(spline, knot, 1, v);
    }
  }
  return spline;
}

/// Whether every coefficient and weight that acts is the exact one, rounded.
bool is_correctly_rounded(const Request& request, std::size_t part, const SplineData& got,
                          const ExactSpline& exact_got, Format format) {
  ExactSpline given = widened(request.spline, widening_of(request));
  if (meaning_of(request.operation).opens) given = reference::spell_out(given, request.axis);
  const std::optional<ExactSpline> exact =
      on_knots_of(std::move(form_of(request).exact(request, given, request.axis)[part]), exact_got);
  if (!exact || exact->rational() != got.rational()) return false;
  const auto is_nearest = [&](double value, const Rational& in_full, const Rational& to) {
    return format.is_wide() ? in_full == rounded_to(to, format)
                            : value == nearest({numerator(to), denominator(to)}, format);
  };
  const std::vector<bool> acts = acting_control_points(got);
  for (std::size_t i = 0; i < got.coefficients.size(); ++i) {
    const std::size_t control_point = i / got.components;
    if (!acts[control_point]) continue;
    if (!is_nearest(got.coefficients[i], exact_got.coefficients()[i], exact->coefficients()[i])) return false;
    if (got.rational() && !is_nearest(got.weights[control_point], exact_got.weights()[control_point],
                                      exact->weights()[control_point]))
      return false;
  }
  return true;
}

}  // namespace

void judge_splines(const Request& request, std::span<const SplineData> reply,
                   std::span<const std::string> digits, Scorecard& card) {
  const Format format = card.standard().format;
  const std::vector<SplineData> spaces = reply_spaces(request);
  if (reply.size() != spaces.size())
    return card.fail(Mishap::wrong_shape,
                     fmt::format("the reply has {} splines, not {}", reply.size(), spaces.size()));
  for (std::size_t part = 0; part < spaces.size(); ++part) {
    SplineData got;
    std::optional<ExactSpline> exact;
    try {
      check_sizes(reply[part], spaces[part]);
      got = with_idle_cleared(rounded_to(reply[part], format));
      validate(got);
      check_knots(request, got, spaces[part]);
      exact = with_digits(request, got, spaces[part], digits, format);
    } catch (const std::invalid_argument& error) {
      const std::string_view which = spaces.size() == 1 ? "" : part == 0 ? "lower " : "upper ";
      card.fail(Mishap::wrong_shape, fmt::format("in the reply's {}spline, {}", which, error.what()));
      return;
    }
    Request ordinary = request;
    ordinary.spline = spelt_out(request.spline);
    Comparison comparison =
        compare(ordinary, spelt_out(got), spelt_out(*exact), spelt_out(spaces[part]), format);
    const bool is_rounded =
        comparison.is_near_rounded && is_correctly_rounded(request, part, got, *exact, format);
    for (Scored& result : comparison.results) {
      if (is_rounded)

        result.judgement = {Grade::rounded, result.judgement.componentwise_ratio,
                            result.judgement.normwise_ratio};
      card.add(result);
    }
  }
}

}  // namespace splinecert
