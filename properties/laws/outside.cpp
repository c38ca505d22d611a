// Outside the domain a subject follows its declared rule. In the reference, the extension is the end piece,
// the clamped and the held spline have the end's value, the linear one is the tangent, the mirrored one is
// reflected, and the periodic one repeats with the domain's length.
#include <cmath>

#include "cases/reshape.hpp"
#include "laws/law.hpp"

namespace splinecert {
namespace {

void check_rules(Trial& trial) {
  using reference::Outside;
  const ExactSpline& spline = trial.exact();
  const ExactAxis& axis = trial.exact_axis();
  const Rational length = axis.upper() - axis.lower();
  Values x = trial.exact_points()[0];
  const auto by_rule = [&](const Rational& coordinate, Outside rule) {
    Values y = x;
    y[trial.axis] = coordinate;
    return reference::evaluate(spline, y, {.outside = rule});
  };
  if (x[trial.axis] != axis.upper())
    trial.expect(by_rule(x[trial.axis] - 3 * length, Outside::periodic) == trial.at(spline, x));
  x[trial.axis] = axis.upper();
  trial.expect(by_rule(axis.upper() + length, Outside::clamp) == trial.at(spline, x));
  trial.expect(by_rule(axis.upper() + length, Outside::hold) == trial.at(spline, x));
  const Values slope = trial.at(spline, x, trial.order_along(1));
  Values tangent = trial.at(spline, x);
  for (std::size_t c = 0; c < tangent.size(); ++c) tangent[c] += length * slope[c];
  trial.expect(by_rule(axis.upper() + length, Outside::linear) == tangent);
  trial.expect(by_rule(2 * axis.upper() - axis.lower(), Outside::mirror) ==
               by_rule(axis.lower(), Outside::error));
  if (spline.rational()) return;
  Values taylor(spline.components());
  Rational factor = 1;
  for (int r = 0; r <= trial.n; factor *= length / ++r) {
    const Values derivative = trial.at(spline, x, trial.order_along(r));
    for (std::size_t c = 0; c < taylor.size(); ++c) taylor[c] += factor * derivative[c];
  }
  trial.expect(by_rule(axis.upper() + length, Outside::extend) == taylor);
}

void try_outside(Trial& trial) {
  if (trial.can_afford(trial.n <= 3)) check_rules(trial);
  SplineData spline = trial.spline;
  if (trial.subject.outside == Outside::periodic && trial.index % 2 == 1 &&
      trial.subject.knots == Knots::any) {
    for (std::size_t v = 0; v < spline.variables(); ++v)
      spline.knots[v] = reshaped(periodic_knots(spline.knots[v], spline.degree[v], trial.format),
                                 spline.degree[v], trial.scope);
  }
  if (trial.index % 2 == 1) wrap_control_points(spline);
  if (!trial.scope.objection(spline).empty()) spline = trial.spline;
  const std::size_t count = trial.points.size() / spline.variables();
  // Under the rule `error` one point decides for its batch, so each batch has but one outside.
  const bool one_by_one = trial.subject.outside == Outside::error;
  for (int round = 0; round < (one_by_one ? 4 : 2); ++round) {
    std::vector<double> points = draw_points(trial.draw, spline, count, trial.format, false);
    move_outside(trial.draw, spline, points, one_by_one ? 1 : count, trial.format,
                 trial.subject.outside == Outside::extend);
    trial.ask_at(spline, points, round % 2 == 0 ? Orders{} : trial.draw_orders());
  }
  std::vector<double> outer = distinct(trial.spline.knots[trial.axis]);
  std::erase_if(outer, [&](double x) {
    return trial.spline.lower(trial.axis) <= x && x <= trial.spline.upper(trial.axis);
  });
  if (!outer.empty() && !one_by_one) trial.ask_at(trial.spline, trial.points_at(outer));
  // The bare sum has pieces beyond an unclamped domain, so this rule gets such knots from every family.
  if (trial.subject.outside != Outside::sum || !outer.empty() || trial.n == 0) return;
  spline = trial.spline;
  std::vector<double>& t = spline.knots[trial.axis];
  t.back() = trial.format.round(t.back() + (t.back() - t.front()) / 4);
  if (std::isfinite(t.back()))
    trial.ask_at(spline, trial.points_at({t.back(), between(t.end()[-2], t.back(), 0.5)}));
}

}  // namespace

Law outside_law() {
  return {.name = "outside",
          .identity = "outside the domain, values and derivatives follow the declared rule",
          .shape = {.max_degree = 7, .weights = Shape::Weights::sometimes, .points = 8},
          .cases = 8,
          .run = try_outside,
          .applies = [](const Scope& scope) { return scope.subject.outside.has_value(); }};
}

}  // namespace splinecert
