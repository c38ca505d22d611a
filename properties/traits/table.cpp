// The traits. Of two that say the same of a fault, its cause names the earlier.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "certifier/requests.hpp"
#include "requests/hash.hpp"
#include "traits/traits.hpp"

namespace splinecert {
namespace {

constexpr double not_applicable = std::numeric_limits<double>::quiet_NaN();

const SplineData& spline_of(const Scene& s) {
  return s.request->spline;
}

int order_along(const Scene& s, std::size_t v) {
  return v < s.request->derivative.size() ? s.request->derivative[v] : 0;
}

double domain_length(const Scene& s, std::size_t v) {
  return spline_of(s).upper(v) - spline_of(s).lower(v);
}

/// What a tolerance that is partly absolute and partly relative is a multiple of.
double unit_of_tolerance(const Scene& s, std::size_t v) {
  return std::max({1.0, -spline_of(s).lower(v), spline_of(s).upper(v), domain_length(s, v)});
}

double batch_size(const Scene& s) {
  const std::size_t count = s.request->points.size() / spline_of(s).variables() + s.request->knots.size();
  return static_cast<double>(count);
}

bool is_inside(const Scene& s, std::size_t v) {
  return spline_of(s).lower(v) < s.point[v] && s.point[v] < spline_of(s).upper(v);
}

bool is_at_end(const Scene& s, std::size_t v) {
  return s.point[v] == spline_of(s).lower(v) || s.point[v] == spline_of(s).upper(v);
}

bool is_on_knot(const Scene& s, std::size_t v) {
  return is_inside(s, v) && multiplicity(spline_of(s).knots[v], s.point[v]) > 0;
}

/// Whether no knot lies between the point and that end. A knot belongs to the span on its right.
bool is_in_end_span(const Scene& s, std::size_t v, bool last) {
  const std::vector<double>& t = spline_of(s).knots[v];
  const double x = s.point[v];
  if (!is_inside(s, v) && !is_at_end(s, v)) return false;
  const auto limit = last ? std::ranges::lower_bound(t, spline_of(s).upper(v)) - 1
                          : std::ranges::upper_bound(t, spline_of(s).lower(v));
  return last ? x >= *limit : x < *limit || *limit == spline_of(s).upper(v);
}

double roughness(const Scene& s, std::size_t v) {
  if (s.axes[v].interior_multiplicity == 0) return 0;
  const bool differentiates = meaning_of(s.request->operation).order > 0 && s.request->axis == v;
  return std::max(
      0, s.axes[v].interior_multiplicity + (differentiates ? 1 : order_along(s, v)) - spline_of(s).degree[v]);
}

double distance_to_knot(const Scene& s, std::size_t v) {
  const std::vector<double>& t = spline_of(s).knots[v];
  const auto [first, last] = std::equal_range(t.begin(), t.end(), s.point[v]);
  constexpr double none = std::numeric_limits<double>::infinity();
  return std::min(first == t.begin() ? none : s.point[v] - first[-1],
                  last == t.end() ? none : *last - s.point[v]);
}

/// The coordinate of the point before it in a batch of points.
double previous_coordinate(const Scene& s, std::size_t v) {
  if (s.index == 0 || !is_pointwise(s.request->operation)) return not_applicable;
  return s.request->points[(s.index - 1) * spline_of(s).variables() + v];
}

double knots_passed(const Scene& s, std::size_t v) {
  const std::vector<double>& t = spline_of(s).knots[v];
  const double previous = previous_coordinate(s, v);
  if (std::isnan(previous)) return not_applicable;
  return std::abs(static_cast<double>(std::upper_bound(t.begin(), t.end(), s.point[v]) -
                                      std::upper_bound(t.begin(), t.end(), previous)));
}

/// How far the farthest of the numbers is from where equal steps would put it, in steps.
double unevenness(std::size_t count, const auto& number) {
  const double step = (number(count - 1) - number(0)) / static_cast<double>(count - 1);
  double worst = 0;
  for (std::size_t i = 1; i + 1 < count; ++i)
    worst = std::max(worst, std::abs(number(i) - (number(0) + step * static_cast<double>(i))));
  return worst / std::abs(step);
}

bool has_even_points(const Scene& s, std::size_t v) {
  const std::size_t variables = spline_of(s).variables();
  const std::size_t count = s.request->points.size() / variables;
  return count > 3 &&
         unevenness(count, [&](std::size_t i) { return s.request->points[i * variables + v]; }) < 1e-3;
}

bool has_unsorted_points(const Scene& s, std::size_t v) {
  const std::vector<double>& x = s.request->points;
  const std::size_t variables = spline_of(s).variables();
  for (std::size_t i = variables + v; i < x.size(); i += variables) {
    if (x[i] < x[i - variables]) return true;
  }
  return v == s.request->axis && !std::ranges::is_sorted(s.request->knots);
}

double knot_unevenness(const Scene& s, std::size_t v) {
  const std::size_t n = spline_of(s).is_periodic(v) ? 0 : spline_of(s).degree[v];
  const std::size_t count = spline_of(s).size(v) - n + 1;
  if (count < 3) return not_applicable;
  return unevenness(count, [&](std::size_t i) { return spline_of(s).knots[v][n + i]; });
}

bool has_twin_axis(const Scene& s, std::size_t v) {
  for (std::size_t other = 0; other < v; ++other) {
    if (spline_of(s).degree[other] == spline_of(s).degree[v] &&
        spline_of(s).size(other) == spline_of(s).size(v))
      return true;
  }
  return false;
}

/// The least or the greatest size among numbers that are not zero. A list belongs to no axis, so the first
/// stands for all.
double extreme_size(const std::vector<double>& numbers, std::size_t v, bool greatest) {
  double found = not_applicable;
  for (std::size_t i = 0; v == 0 && i < numbers.size(); ++i) {
    const double size = std::abs(numbers[i]);
    if (size != 0 && !(greatest ? size <= found : size >= found)) found = size;
  }
  return found;
}

double product_over_axes(const Scene& s, const auto& factor) {
  double product = 1;
  for (std::size_t v = 0; v < spline_of(s).variables(); ++v) product *= static_cast<double>(factor(v));
  return product;
}

#define MEASURE(...)                                                    \
  []([[maybe_unused]] const Scene& s, [[maybe_unused]] std::size_t v) { \
    return static_cast<double>(__VA_ARGS__);                            \
  }

using enum Trait::Kind;
using Level = Trait::Level;

constexpr auto trait_table = std::to_array<Trait>({
    {"op", operation, Level::request, true, "the operation", MEASURE(s.request->operation)},
    {"tier", tier, Level::point, false, "how ordinary the input is: everyday, corner or stress", nullptr},
    {"routine", name, Level::request, true, "which of the subject's routines is asked",
     MEASURE(routine_code(s.request->routine))},
    {"at-left-end", flag, Level::point, true, "the point is the domain's lower end",
     MEASURE(s.point[v] == spline_of(s).lower(v))},
    {"at-right-end", flag, Level::point, true, "the point is the domain's upper end",
     MEASURE(s.point[v] == spline_of(s).upper(v))},
    {"on-knot", flag, Level::point, true, "the point is an interior knot", MEASURE(is_on_knot(s, v))},
    {"outside", flag, Level::point, true, "the point is outside the domain",
     MEASURE(!is_inside(s, v) && !is_at_end(s, v) && !spline_of(s).is_periodic(v))},
    {"other-period", flag, Level::point, true, "along a periodic axis, the point is below t_0 or above t_m",
     MEASURE(!is_inside(s, v) && !is_at_end(s, v) && spline_of(s).is_periodic(v))},
    {"periodic-axis", flag, Level::spline, true, "a variable is declared periodic",
     MEASURE(spline_of(s).is_periodic(v))},
    {"short-period", flag, Level::spline, true, "a periodic axis has no more control points than its degree",
     MEASURE(spline_of(s).is_periodic(v) &&
             std::cmp_less_equal(spline_of(s).size(v), spline_of(s).degree[v]))},
    {"repeated-seam", flag, Level::spline, true,
     "the first knot of a periodic axis, or its last, is multiple",
     MEASURE(spline_of(s).is_periodic(v) && seam_multiplicity(spline_of(s), v) > 1)},
    {"nan", flag, Level::request, true, "the batch holds a NaN",
     MEASURE(v == 0 && has_nan_point(*s.request))},
    {"integer-points", flag, Level::request, true, "the points are written as JSON integers",
     MEASURE(s.request->integer_points)},
    {"derivative", flag, Level::request, true, "an order is above 0", MEASURE(order_along(s, v) > 0)},
    {"above-degree", flag, Level::request, true, "an order is above its axis's degree",
     MEASURE(order_along(s, v) > spline_of(s).degree[v])},
    {"top-derivative", flag, Level::request, false, "an order equals its axis's degree",
     MEASURE(order_along(s, v) == spline_of(s).degree[v])},
    {"weights", flag, Level::spline, true, "the spline is rational", MEASURE(spline_of(s).rational())},
    {"mixed-degrees", flag, Level::spline, true, "the axes' degrees differ",
     MEASURE(spline_of(s).degree[v] != spline_of(s).degree[0])},
    {"unclamped", flag, Level::spline, true, "an end knot is not repeated n + 1 times",
     MEASURE(s.axes[v].unclamped)},
    {"repeated-end", flag, Level::spline, true,
     "an end of the domain is a multiple knot with more knots beyond it, or beyond its first n + 1 copies",
     MEASURE(s.axes[v].repeated_end)},
    {"repeated-knot", flag, Level::spline, true, "a knot other than an end is multiple",
     MEASURE(s.axes[v].repeated_knot)},
    {"jump", flag, Level::spline, true, "a knot other than the first and last has n + 1 copies or more",
     MEASURE(s.axes[v].interior_multiplicity > spline_of(s).degree[v])},
    {"degenerate", flag, Level::spline, true, "a knot has more than n + 1 copies",
     MEASURE(s.axes[v].degenerate)},
    {"degree", count, Level::spline, true, "the degree n", MEASURE(spline_of(s).degree[v])},
    {"order", count, Level::request, true, "the derivative's total order",
     MEASURE(std::accumulate(s.request->derivative.begin(), s.request->derivative.end(), 0.0))},
    {"variables", count, Level::spline, true, "the number of variables", MEASURE(spline_of(s).variables())},
    {"components", count, Level::spline, true, "the number of components", MEASURE(spline_of(s).components)},
    {"knot-count", count, Level::spline, true, "the number of knots, with their copies",
     MEASURE(spline_of(s).knots[v].size())},
    {"batch", count, Level::request, true, "the number of points, or of knots to insert or remove",
     MEASURE(batch_size(s) > 0 ? batch_size(s) : not_applicable)},
    {"gap", size, Level::spline, true, "the smallest gap between distinct knots",
     MEASURE(s.axes[v].least_gap)},
    {"distance", size, Level::point, true, "from the point to the nearest knot that it is not on",
     MEASURE(distance_to_knot(s, v))},
    {"relative-gap", size, Level::spline, true, "`gap` over the domain's length",
     MEASURE(s.axes[v].least_gap / domain_length(s, v))},
    {"relative-distance", size, Level::point, true, "`distance` over the domain's length",
     MEASURE(distance_to_knot(s, v) / domain_length(s, v))},
    {"scaled-gap", size, Level::spline, true,
     "`gap` over the largest of 1, the domain's length and its ends' sizes",
     MEASURE(s.axes[v].least_gap / unit_of_tolerance(s, v))},
    {"scaled-distance", size, Level::point, true, "`distance` over the same",
     MEASURE(distance_to_knot(s, v) / unit_of_tolerance(s, v))},
    {"weight-ratio", size, Level::spline, true, "the largest weight over the smallest",
     MEASURE(extreme_size(spline_of(s).weights, v, true) / extreme_size(spline_of(s).weights, v, false))},

    {"returns-spline", flag, Level::request, false, "the operation is answered with splines",
     MEASURE(!gives_values(s.request->operation))},
    {"inserts", flag, Level::request, false, "the operation is `insert_knot` or `refine`",
     MEASURE(inserts_knots(s.request->operation))},
    {"at-end", flag, Level::point, false, "the point is either end", MEASURE(is_at_end(s, v))},
    {"on-breakpoint", flag, Level::point, false, "the point is an end or an interior knot",
     MEASURE(is_at_end(s, v) || is_on_knot(s, v))},
    {"below-domain", flag, Level::point, false, "the point is below the lower end",
     MEASURE(s.point[v] < spline_of(s).lower(v))},
    {"above-domain", flag, Level::point, false, "the point is above the upper end",
     MEASURE(s.point[v] > spline_of(s).upper(v))},
    {"first-span", flag, Level::point, false, "the point is in the domain's first span",
     MEASURE(is_in_end_span(s, v, false))},
    {"last-span", flag, Level::point, false, "the point is in its last span",
     MEASURE(is_in_end_span(s, v, true))},
    {"minus-zero", flag, Level::point, false, "the point is -0",
     MEASURE(s.point[v] == 0 && std::signbit(s.point[v]))},
    {"falling", flag, Level::point, false, "the point is below the one before it in the batch",
     MEASURE(s.point[v] < previous_coordinate(s, v))},
    {"same-point", flag, Level::point, false, "the point equals the one before it in the batch",
     MEASURE(s.point[v] == previous_coordinate(s, v))},
    {"unsorted", flag, Level::request, false,
     "some point, limit of integration or knot to insert is below the one before it",
     MEASURE(has_unsorted_points(s, v))},
    {"even-points", flag, Level::request, false, "four or more points are about equally spaced",
     MEASURE(has_even_points(s, v))},
    {"mixed-partial", flag, Level::request, false, "two orders are above 0",
     MEASURE(std::ranges::count_if(s.request->derivative, [](int order) { return order > 0; }) > 1)},
    {"odd-order", flag, Level::request, false, "an order is odd", MEASURE(order_along(s, v) % 2)},
    {"odd-degree", flag, Level::spline, false, "the degree is odd", MEASURE(spline_of(s).degree[v] % 2)},
    {"periodic", flag, Level::spline, false, "the knots and coefficients wrap around, along every axis",
     MEASURE(v == 0 && is_periodic(spline_of(s)))},
    {"equal-knots", flag, Level::spline, false, "any two knots are equal, as those of a clamped end are",
     MEASURE(std::ranges::adjacent_find(spline_of(s).knots[v]) != spline_of(s).knots[v].end())},
    {"equal-sizes", flag, Level::spline, false, "two axes have the same degree and number of knots",
     MEASURE(has_twin_axis(s, v))},
    {"after-similar", flag, Level::history, false,
     "the spline sent before this one differed only in its numbers", MEASURE(s.after_similar)},
    {"axis", count, Level::request, false, "the axis along which a spline is transformed",
     MEASURE(fields_of(s.request->operation).axis ? static_cast<double>(s.request->axis) : not_applicable)},
    {"along-periodic", flag, Level::request, false, "a spline is transformed along a periodic axis",
     MEASURE(fields_of(s.request->operation).axis && spline_of(s).is_periodic(s.request->axis))},
    {"axis-order", count, Level::request, false, "the derivative's order along an axis",
     MEASURE(order_along(s, v))},
    {"roughness", count, Level::request, false,
     "an inner knot's copies plus the order, less n, or else 0; from 1 on, the derivative may jump",
     MEASURE(roughness(s, v))},
    {"spans", count, Level::spline, false, "the number of spans in the domain", MEASURE(s.axes[v].spans)},
    {"active", count, Level::spline, false, "the number of control points that are active at a point",
     MEASURE(product_over_axes(s, [&](std::size_t w) { return spline_of(s).degree[w] + 1; }))},
    {"control-points", count, Level::spline, false, "the number of control points",
     MEASURE(product_over_axes(s, [&](std::size_t w) { return spline_of(s).size(w); }))},
    {"multiplicity", count, Level::point, false, "the number of knots that equal the point",
     MEASURE(multiplicity(spline_of(s).knots[v], s.point[v]))},
    {"index", count, Level::point, false, "the number of points before this one in the batch",
     MEASURE(s.index)},
    {"remaining", count, Level::point, false, "the number of points after this one, in a batch of several",
     MEASURE(is_pointwise(s.request->operation) && batch_size(s) > 1
                 ? batch_size(s) - 1 - static_cast<double>(s.index)
                 : not_applicable)},
    {"knots-passed", count, Level::point, false, "the knots between this point and the one before it",
     MEASURE(knots_passed(s, v))},
    {"length", size, Level::spline, false, "the domain's length", MEASURE(domain_length(s, v))},
    {"offset", size, Level::spline, false, "the size of the domain's farther end, over its length",
     MEASURE(std::max(-spline_of(s).lower(v), spline_of(s).upper(v)) / domain_length(s, v))},
    {"unevenness", size, Level::spline, false, "how far a knot of the domain is from equal spacing, in gaps",
     MEASURE(knot_unevenness(s, v))},
    {"closeness", size, Level::point, false,
     "the point's size over `distance`, which is 1e16 one ULP from a knot",
     MEASURE(s.point[v] != 0 ? std::abs(s.point[v]) / distance_to_knot(s, v) : not_applicable)},
    {"separation", size, Level::point, false, "0 on a knot, and elsewhere `distance` over the point's size",
     MEASURE(multiplicity(spline_of(s).knots[v], s.point[v]) > 0
                 ? 0
                 : distance_to_knot(s, v) / std::abs(s.point[v]))},
    {"point-size", size, Level::point, false, "the size of the point's coordinate, if it is not zero",
     MEASURE(s.point[v] != 0 ? std::abs(s.point[v]) : not_applicable)},
    {"scale", size, Level::spline, false, "the largest knot in size or one over `gap`, whichever is more",
     MEASURE(
         std::max({-spline_of(s).knots[v].front(), spline_of(s).knots[v].back(), 1 / s.axes[v].least_gap}))},
    {"largest-coefficient", size, Level::spline, false, "the largest coefficient in size",
     MEASURE(extreme_size(spline_of(s).coefficients, v, true))},
    {"smallest-coefficient", size, Level::spline, false, "the smallest that is not zero",
     MEASURE(extreme_size(spline_of(s).coefficients, v, false))},
    {"largest-weight", size, Level::spline, false, "the largest weight",
     MEASURE(extreme_size(spline_of(s).weights, v, true))},
    {"smallest-weight", size, Level::spline, false, "the smallest weight",
     MEASURE(extreme_size(spline_of(s).weights, v, false))},
    {"result", size, Level::result, false, "the size of the exact result, if it is not zero",
     MEASURE(s.result != 0 ? std::abs(s.result) : not_applicable)},
    {"first-knot", position, Level::spline, false, "the first knot", MEASURE(spline_of(s).knots[v].front())},
    {"point", position, Level::point, false, "the point's coordinate", MEASURE(s.point[v])},
});
#undef MEASURE
static_assert(trait_table.size() <= most_traits && trait_table[tier_trait].name == "tier");

}  // namespace

double routine_code(std::string_view routine) {
  return routine.empty() || routine == "usual" ? 0 : static_cast<double>(hash(routine) >> 12U);
}

std::span<const Trait> all_traits() {
  return trait_table;
}

}  // namespace splinecert
