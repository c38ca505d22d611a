#include "cases/reshape.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "certifier/requests.hpp"
#include "families/family.hpp"

namespace splinecert {
namespace {

double upper_end(const std::vector<double>& t, int n) {
  return t[t.size() - 1 - n];
}

/// A power of two near the mean gap, and a multiple of it near the lower end that leaves digits for the rest.
std::pair<double, double> unit_and_start(const std::vector<double>& t, int n, Format format) {
  const Wide mean = (Wide(upper_end(t, n)) - t[n]) / static_cast<double>(distinct(t).size() - 1);
  const int most = std::max(format.range() - 24, 2);
  const double unit =
      std::ldexp(1.0, static_cast<int>(std::clamp<std::int64_t>(mean.exponent(), -most, most)));
  const double farthest = std::ldexp(1.0, std::max(format.digits() - 12, 2));
  return {unit, unit * std::clamp(std::round(t[n] / unit), -farthest, farthest)};
}

std::vector<double> equally_spaced(double lower, double gap, std::size_t spans, int n, Format format) {
  std::vector<double> t;
  for (int i = -n; i <= static_cast<int>(spans) + n; ++i) t.push_back(format.round(lower + gap * i));
  return t;
}

/// As many knots, from the same domain, as numpy.linspace makes them.
std::vector<double> linspace_knots(const std::vector<double>& t, int n, const Scope& scope) {
  const std::size_t spans = t.size() - 1 - 2 * static_cast<std::size_t>(n);
  const auto [lower, upper] = scope.subject.domain.value_or(std::array{t[n], upper_end(t, n)});
  const double gap = (upper - lower) / static_cast<double>(spans);
  if (scope.format.is_wide() || scope.first_knot ||
      !std::isfinite(gap * static_cast<double>(t.size()) + std::abs(lower)) ||
      gap < std::ldexp(std::max(-lower, upper), 8 - scope.format.digits()) + scope.least_gap)
    return uniform_knots(t, n, scope);
  std::vector<double> even = equally_spaced(lower, gap, spans, n, scope.format);
  even[n + spans] = upper;
  return even;
}

/// The domain's knots once each, and the outer ones in steps of the nearest gap.
std::vector<double> simple_knots(const std::vector<double>& t, int n, Format format) {
  if (std::ranges::adjacent_find(t) == t.end()) return t;
  std::vector<double> simple = distinct({t.begin() + n, t.end() - n});
  for (int end = 0; end < 2; ++end) {  // the lower end is the upper end of the mirror image
    const double gap = simple.back() - simple.end()[-2];
    for (int i = 0; i < n; ++i)
      simple.push_back(std::max(format.round(simple.back() + gap), format.next(simple.back())));
    std::ranges::reverse(simple);
    for (double& knot : simple) knot = 0 - knot;
  }
  return std::isfinite(simple.front()) && std::isfinite(simple.back()) ? simple : t;
}

void widen_gaps(std::vector<double>& points, double least) {
  double shift = 0;
  for (std::size_t i = 1; i < points.size(); ++i) {
    shift += std::max(0.0, 1.5 * least - (points[i] + shift - points[i - 1]));
    points[i] += shift;
  }
}

}  // namespace

std::vector<double> uniform_knots(const std::vector<double>& t, int n, const Scope& scope) {
  const Format format = scope.format;
  const bool whole = scope.subject.knots == Knots::integer;
  const std::size_t spans = t.size() - 1 - 2 * static_cast<std::size_t>(n);
  if (scope.subject.domain) {
    const auto [lower, upper] = *scope.subject.domain;
    constexpr double most_spans = 1e6;
    if (whole)
      return equally_spaced(lower, 1.0, static_cast<std::size_t>(std::min(upper - lower, most_spans)), n,
                            format);
    for (const std::size_t count :
         {spans, spans + 1, std::bit_ceil(spans), std::bit_floor(spans), std::size_t{2}}) {
      std::vector<double> even =
          equally_spaced(lower, (upper - lower) / static_cast<double>(count), count, n, format);
      if (is_exactly_uniform(even) && upper_end(even, n) == upper) return even;
    }
    return equally_spaced(lower, upper - lower, 1, n, format);
  }
  auto [gap, lower] = unit_and_start(t, n, format);
  if (whole) {
    const double farthest = std::ldexp(1.0, format.digits() / 3);
    lower = std::clamp(std::round(t[n]), -farthest, farthest);
    gap = 1;
  } else {
    while (gap <= scope.least_gap) gap *= 2;
    lower = gap * std::round(lower / gap);
    if (spans % 3 == 0) gap *= 1.5;  // a quotient by a power of two would always be exact
  }
  if (scope.first_knot) lower = *scope.first_knot + n * gap;
  return equally_spaced(lower, gap, spans, n, format);
}

void move_distinct_knots(std::vector<double>& knots, const std::vector<double>& to) {
  const std::vector<double> from = distinct(knots);
  for (double& knot : knots) {
    const double moved = to[std::lower_bound(from.begin(), from.end(), knot) - from.begin()];
    if (moved != knot) knot = moved;  // a zero keeps its sign
  }
}

std::vector<double> on_lattice(const std::vector<double>& knots, int degree, Format format) {
  const auto [unit, start] = unit_and_start(knots, degree, format);
  const std::vector<double> from = distinct(knots);
  std::vector<double> steps{0};
  double origin = 0;
  for (std::size_t i = 1; i < from.size(); ++i) {
    if (from[i - 1] == knots[degree]) origin = steps.back();
    steps.push_back(steps.back() + std::clamp(std::round((from[i] - from[i - 1]) / unit), 1.0, 3.0));
    if (from[i] == upper_end(knots, degree))
      steps.back() =
          origin + static_cast<double>(std::bit_ceil(static_cast<std::size_t>(steps.back() - origin)));
  }
  for (double& step : steps) step = format.round(start + unit * (step - origin));
  std::vector<double> moved = knots;
  move_distinct_knots(moved, increasing(steps, format));
  return moved;
}

std::vector<double> periodic_knots(const std::vector<double>& knots, int degree, Format format) {
  std::vector<double> t = on_lattice(knots, degree, format);
  const std::size_t n = degree;
  const std::size_t period = t.size() - 1 - 2 * n;
  const double length = t[n + period] - t[n];
  for (std::size_t i = 1; i <= n; ++i) {
    t[n - i] = format.round(t[n - i + period] - length);
    t[n + period + i] = format.round(t[n + i] + length);
  }
  return t;
}

void wrap_control_points(SplineData& spline) {
  for (std::size_t v = 0; v < spline.variables(); ++v) {
    const std::size_t period = spline.size(v) - spline.degree[v];
    const auto wrap = [&](std::vector<double>& numbers, std::size_t slice) {
      for (std::size_t i = 0; i < numbers.size(); ++i) {
        if (i / slice % spline.size(v) >= period) numbers[i] = numbers[i - period * slice];
      }
    };
    wrap(spline.coefficients, slice_size(spline, v) * spline.components);
    wrap(spline.weights, slice_size(spline, v));
  }
}

double with_exact_shifts(double x, const SplineData& spline, std::size_t axis, Format format) {
  const double period = spline.upper(axis) - spline.lower(axis);
  const double reach = std::max(-spline.lower(axis), spline.upper(axis)) + (spline.degree[axis] + 3) * period;
  if (!std::isfinite(reach)) return x;
  const int last_place = std::ilogb(reach) + 1 - (format.is_wide() ? most_bits_kept : format.digits());
  return format.round(std::ldexp(std::round(std::ldexp(x, -last_place)), last_place));
}

SplineData made_periodic(Draw& draw, SplineData spline, const Scope& scope) {
  std::vector<bool> periodic(spline.variables(), draw.one_in(3));
  periodic[draw.below(periodic.size())] = true;
  spline = folded(std::move(spline), periodic);
  for (std::size_t v = 0; v < spline.variables(); ++v) {
    if (!periodic[v]) continue;
    std::vector<double> t = spline.knots[v];
    for (double& knot : t) knot = with_exact_shifts(knot, spline, v, scope.format);
    if (t.front() == t.back()) continue;  // the scope objects to what is left
    const int most =
        AxisPlan{spline.degree[v], 1, scope.format, &scope.subject, scope.repeated_knots}.most_repeats();
    if (scope.subject.knots == Knots::any && draw.one_in(3)) {
      const bool at_front = draw.one_in(2);
      const std::size_t copies = draw.between(1, most);
      for (std::size_t i = 1; i < copies && i + 1 < t.size(); ++i)
        (at_front ? t[i] : t[t.size() - 1 - i]) = at_front ? t.front() : t.back();
    }
    spline.knots[v] = std::move(t);
  }
  return spline;
}

std::vector<double> reshaped(std::vector<double> knots, int degree, const Scope& scope) {
  if (scope.subject.knots == Knots::linspace) return linspace_knots(knots, degree, scope);
  if (scope.subject.knots == Knots::uniform || scope.subject.knots == Knots::integer)
    return uniform_knots(knots, degree, scope);
  if (scope.subject.knots == Knots::simple) knots = simple_knots(knots, degree, scope.format);
  if (scope.periodic) knots = periodic_knots(knots, degree, scope.format);
  const auto& domain = scope.subject.domain;
  if (!domain && !scope.first_knot && scope.least_gap == 0 && scope.least_relative_gap == 0) return knots;

  std::vector<double> points = distinct(knots);
  const auto lower = std::ranges::lower_bound(points, knots[degree]);
  const auto upper = std::ranges::lower_bound(points, upper_end(knots, degree));
  const double half_length = *upper / 2 - *lower / 2;
  const double least_part = domain ? scope.least_gap / ((*domain)[1] - (*domain)[0]) : 0;
  widen_gaps(points, std::max(domain ? 0 : scope.least_gap,
                              2 * std::max(scope.least_relative_gap, least_part) * half_length));
  const Wide origin = domain ? *lower : points.front();
  const Wide length = Wide(*upper) - *lower;
  for (double& point : points) {
    if (domain) {
      const double part = ((point - origin) / length).narrow();
      point = (*domain)[0] * (1 - part) + (*domain)[1] * part;
    } else if (scope.first_knot) {
      point = (point - origin + *scope.first_knot).narrow();
    }
  }
  const std::ptrdiff_t last = upper - points.begin();
  points = increasing(points, scope.format);
  if (domain) {  // knots that rounding has pushed up come down again
    points[last] = (*domain)[1];
    for (std::ptrdiff_t i = last; i > 0 && points[i - 1] >= points[i]; --i)
      points[i - 1] = scope.format.next(points[i], -1);
  }
  if (std::ranges::all_of(points, [](double x) { return std::isfinite(x); }))
    move_distinct_knots(knots, points);
  return knots;
}

}  // namespace splinecert
