#include "case_plot.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include <splinecert/properties/judge.hpp>

#include "certifier/requests.hpp"

namespace splinecert::reports {
namespace {

/// The function that a request is about, and the line along which it is drawn.
struct Section {
  SplineData spline;
  std::vector<int> derivative;
  std::size_t component = 0;
  std::size_t axis = 0;
  std::vector<double> through{};
  std::string name = "spline";
  Outside rule = Outside::extend;
};

/// The failing point; or else the request's first, or the middle of the domain.
std::vector<double> anchor_of(const Counterexample& found) {
  const SplineData& spline = found.request.spline;
  const std::vector<double>& known = found.point.empty() ? found.request.points : found.point;
  std::vector<double> point;
  for (std::size_t v = 0; v < spline.variables(); ++v) {
    const bool has_values_outside =
        spline.is_periodic(v) ||
        (found.outside && found.outside != Outside::error && found.outside != Outside::nan);
    const bool usable = v < known.size() && std::isfinite(known[v]) &&
                        (has_values_outside || (known[v] >= spline.lower(v) && known[v] <= spline.upper(v)));
    point.push_back(usable ? known[v] : std::midpoint(spline.lower(v), spline.upper(v)));
  }
  return point;
}

Section section_of(const Counterexample& found) {
  const Request& request = found.request;
  Section section{request.spline, request.derivative, found.component, request.axis, anchor_of(found)};
  SplineData& spline = section.spline;
  section.derivative.resize(spline.variables());
  const Meaning& meaning = meaning_of(request.operation);
  if (meaning.order > 0) ++section.derivative[request.axis];
  section.rule = found.outside.value_or(Outside::extend);
  if (fields_of(request.operation).derivative ==
      Fields::Orders::all_up_to) {  // a row holds each order's components in turn
    const std::vector<std::vector<int>> orders = reply_orders(request);
    section.derivative = orders[std::min(found.component / spline.components, orders.size() - 1)];
    section.component %= spline.components;
  }
  if (meaning.mirrored && !found.point.empty()) {  // the point is one of s(-x)
    Counterexample mirrored = found;
    mirrored.point[request.axis] = -found.point[request.axis];
    section.through = anchor_of(mirrored);
  }
  if (meaning.of_basis) {
    const std::size_t count = spline.coefficients.size() / spline.components;
    const std::size_t index = std::min(found.component, count - 1);
    spline.components = 1;
    spline.coefficients.assign(count, 0);
    spline.coefficients[index] = 1;
    section.name = fmt::format("B-spline {}", index);
  }
  section.component = std::min(section.component, spline.components - 1);
  if (spline.components > 1) section.name = fmt::format("component {}", section.component);
  if (std::any_of(section.derivative.begin(), section.derivative.end(),
                  [](int order) { return order > 0; })) {
    section.name = fmt::format("derivative {} of {}", fmt::join(section.derivative, ","), section.name);
  }
  return section;
}

/// The distinct knots of the domain that are nearest to the point; and the point, if it is outside.
std::vector<double> breakpoints_near(const Section& section) {
  constexpr std::ptrdiff_t each_side = 8;
  const std::vector<double>& knots = section.spline.knots[section.axis];
  const int n = section.spline.is_periodic(section.axis) ? 0 : section.spline.degree[section.axis];
  std::vector<double> all(knots.begin() + n, knots.end() - n);
  all.erase(std::unique(all.begin(), all.end()), all.end());
  const double x = section.through[section.axis];
  if (x < all.front() || x > all.back()) all.insert(x < all.front() ? all.begin() : all.end(), x);
  const auto next = std::lower_bound(all.begin(), all.end(), x);
  return {next - std::min(each_side, next - all.begin()), next + std::min(each_side, all.end() - next)};
}

/// Each piece is drawn apart from the others, up to its limit from the left, so that a jump shows as one.
Series exact_curve(const Section& section, const std::vector<double>& breakpoints) {
  const Judge judge(section.spline, Precision::float64, section.rule);
  const std::size_t steps = std::max<std::size_t>(8, 96 / breakpoints.size());
  Series curve{"exact", 0, Stroke::line};
  std::vector<double> point = section.through;
  for (std::size_t piece = 0; piece + 1 < breakpoints.size(); ++piece) {
    for (std::size_t i = 0; i <= steps; ++i) {
      const double x = std::lerp(breakpoints[piece], breakpoints[piece + 1],
                                 static_cast<double>(i) / static_cast<double>(steps));
      point[section.axis] = x;
      const Side side = x == breakpoints[piece + 1] ? Side::left : Side::right;
      curve.points.push_back({x, judge.truths(point, section.derivative, side)[section.component].nearest});
    }
    curve.points.push_back({NAN, NAN});
  }
  return curve;
}

}  // namespace

Plot counterexample_plot(const Counterexample& counterexample) {
  const Request& request = counterexample.request;
  const Section section = section_of(counterexample);
  const std::vector<double> breakpoints = breakpoints_near(section);
  const SplineData& spline = section.spline;
  Plot plot{fmt::format("Degree {}", fmt::join(spline.degree, " × ")), {"x"}, {section.name}};
  plot.height = 300;
  if (spline.variables() > 1) {
    plot.title += fmt::format(", a section along variable {}", section.axis);
    plot.x.label = fmt::format("x[{}]", section.axis);
  }
  if (breakpoints.front() > spline.lower(section.axis) || breakpoints.back() < spline.upper(section.axis)) {
    plot.title += ", part of the domain";
  }
  for (const double knot : spline.knots[section.axis]) {
    if (knot >= breakpoints.front() && knot <= breakpoints.back()) plot.knots.push_back(knot);
  }

  const double x = section.through[section.axis];
  if (x < spline.lower(section.axis) || x > spline.upper(section.axis))
    plot.title += fmt::format(", continued by the rule {}", to_string(section.rule));
  const bool integral = meaning_of(request.operation).order < 0;
  if (counterexample.point == section.through || request.points == section.through) {
    plot.marked = x;
    plot.marked_name = "the failing point";
  }
  if (counterexample.point == section.through && !integral) {
    plot.series.push_back(
        {fmt::format("got {}", counterexample.got), 3, Stroke::markers, {{x, counterexample.got}}});
    plot.series.push_back({"expected", 0, Stroke::markers, {{x, counterexample.expected}}});
  }
  plot.series.push_back(exact_curve(section, breakpoints));
  return plot;
}

}  // namespace splinecert::reports
