// Steps that make a request's numbers simpler.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "cases/simplify.hpp"
#include "requests/knot_runs.hpp"
#include "text/json_tree.hpp"

namespace splinecert {
namespace {

/// Lists longer than this are changed only as a whole.
constexpr std::size_t few_numbers = 24;

/// 0 is the simplest, then 1, then by the length of the shortest decimal.
std::size_t complexity(double x, Format format) {
  if (std::isnan(x)) return 0;
  if (x == 0 || x == 1) return static_cast<std::size_t>(x);
  return 1 + (format.is_narrow() ? fmt::formatted_size("{}", static_cast<float>(x))
                                 : fmt::formatted_size("{}", x));
}

std::size_t complexity(const std::vector<double>& values, Format format) {
  std::size_t sum = 0;
  for (const double value : values) sum += complexity(value, format);
  return sum;
}

double with_digits(double x, int digits, Format format) {
  if (!(std::abs(x) < 1e308)) return x;
  return format.round(Json(parse_json(fmt::format("{:.{}e}", x, digits - 1))).number());
}

/// Replaces entries first .. first + count - 1 with change(value, index), if that makes them simpler.
template <class Change>
void change_if_simpler(std::vector<double>& values, std::size_t first, std::size_t count, Format format,
                       const Change& change) {
  std::vector<double> changed = values;
  for (std::size_t i = first; i < first + count; ++i) changed[i] = format.round(change(values[i], i));
  if (complexity(changed, format) < complexity(values, format)) values = std::move(changed);
}

void add_list_steps(std::vector<double> SplineData::* list, std::size_t size, Format format,
                    std::vector<Simplification>& steps) {
  const auto add = [&](std::size_t first, std::size_t count, auto change) {
    steps.emplace_back([=](Request& r) { change_if_simpler(r.spline.*list, first, count, format, change); });
  };
  const auto add_all = [&](std::size_t first, std::size_t count) {
    for (const double constant : {0.0, 1.0, 2.0})
      add(first, count, [=](double, std::size_t) { return constant; });
    for (const int digits : {1, 3})
      add(first, count, [=](double x, std::size_t) { return with_digits(x, digits, format); });
  };
  if (size == 0) return;
  add(0, size, [](double, std::size_t i) { return static_cast<double>(i % 2); });
  add(0, size, [](double, std::size_t i) { return static_cast<double>(1 + i * i % 7); });
  add_all(0, size);
  add(0, size / 2, [](double, std::size_t) { return 0.0; });
  add(size / 2, size - size / 2, [](double, std::size_t) { return 0.0; });
  for (std::size_t i = 0; size <= few_numbers && i < size; ++i) add_all(i, 1);
}

/// Calls visit(number) for each coordinate and each inserted knot along the axis.
template <class Visit>
void for_each_coordinate(Request& request, std::size_t axis, const Visit& visit) {
  for (std::size_t i = axis; i < request.points.size(); i += request.spline.variables())
    visit(request.points[i]);
  for (std::size_t i = 0; request.axis == axis && i < request.knots.size(); ++i) visit(request.knots[i]);
}

/// Gives the distinct knots new values, if that is simpler. A point on a knot or an ULP from it stays so, and
/// any other keeps its place within its span.
template <class Change>
void move_knots(Request& request, std::size_t axis, Format format, const Change& change) {
  const std::vector<double> from = distinct(request.spline.knots[axis]);
  std::vector<double> to = from;
  change_if_simpler(to, 0, to.size(), format, change);
  if (to == from || std::adjacent_find(to.begin(), to.end(), std::greater_equal<>()) != to.end()) return;
  const auto move = [&](double& x) {
    if (std::isnan(x)) return;
    if (x < from.front() || x > from.back()) {
      x = format.round(x + (x < from.front() ? to.front() - from.front() : to.back() - from.back()));
      return;
    }
    const auto i = static_cast<std::size_t>(std::upper_bound(from.begin(), from.end(), x) - from.begin() - 1);
    if (x == from[i]) {
      if (to[i] != x) x = to[i];
    } else if (x == format.next(from[i])) {
      x = format.next(to[i]);
    } else if (x == format.next(from[i + 1], -1)) {
      x = format.next(to[i + 1], -1);
    } else if (to[i] != from[i] || to[i + 1] != from[i + 1]) {
      const Wide fraction = (Wide(x) - from[i]) / (Wide(from[i + 1]) - from[i]);
      x = format.round(between(to[i], to[i + 1], fraction.narrow()));
    }
  };
  for_each_coordinate(request, axis, move);
  for (double& knot : request.spline.knots[axis]) move(knot);
}

void add_knot_steps(const Request& request, std::size_t v, Format format,
                    std::vector<Simplification>& steps) {
  const std::ptrdiff_t n = request.spline.degree[v];
  steps.emplace_back([=](Request& r) { std::fill_n(r.spline.knots[v].begin(), n, r.spline.lower(v)); });
  steps.emplace_back([=](Request& r) { std::fill_n(r.spline.knots[v].rbegin(), n, r.spline.upper(v)); });
  const auto add = [&](auto change) {
    steps.emplace_back([=](Request& r) { move_knots(r, v, format, change); });
  };
  for (const double first : {0.0, 1.0})
    add([=](double, std::size_t i) { return first + static_cast<double>(i); });
  const std::size_t count = distinct(request.spline.knots[v]).size();
  for (const int digits : {1, 2, 4, 8, 12}) {
    add([=](double x, std::size_t) { return with_digits(x, digits, format); });
    for (std::size_t only = 0; count <= few_numbers / 2 && only < count; ++only) {
      add([=](double x, std::size_t i) { return i == only ? with_digits(x, digits, format) : x; });
    }
  }
}

/// Off a knot and into the middle of a span first, so that a point stays special only if it has to.
void add_coordinate_steps(const Request& request, std::size_t v, Format format,
                          std::vector<Simplification>& steps) {
  const auto add = [&](auto change) {
    steps.emplace_back([=](Request& r) {
      const std::vector<double> breaks = breakpoints(r.spline, v);
      for_each_coordinate(r, v, [&](double& x) {
        const auto above = std::upper_bound(breaks.begin() + 1, breaks.end() - 1, x);
        const double length = breaks.back() - breaks.front();
        const bool beyond =
            x < breaks.front() || x > breaks.back();  // then a length beside the domain is its span
        const double lower = !beyond              ? above[-1]
                             : x < breaks.front() ? breaks.front() - length
                                                  : breaks.back();
        const double upper = !beyond ? above[0] : lower + length;
        const double changed = format.round(change(x, lower, upper));
        const bool on_knot = x == lower || x == upper;
        if (lower < changed && changed < upper &&
            (on_knot || complexity(changed, format) < complexity(x, format)))
          x = changed;
      });
    });
  };
  if (request.points.empty() && request.knots.empty()) return;
  for (const double fraction : {0.5, 0.25})
    add([=](double, double lower, double upper) { return between(lower, upper, fraction); });
  for (const int digits : {1, 2, 3, 5, 8, 11, 14})
    add([=](double x, double, double) { return with_digits(x, digits, format); });
}

}  // namespace

void add_number_steps(const Request& request, Format format, std::vector<Simplification>& steps) {
  for (std::size_t v = 0; v < request.spline.variables(); ++v) {
    add_knot_steps(request, v, format, steps);
    add_coordinate_steps(request, v, format, steps);
  }
  add_list_steps(&SplineData::coefficients, request.spline.coefficients.size(), format, steps);
  add_list_steps(&SplineData::weights, request.spline.weights.size(), format, steps);
}

}  // namespace splinecert
