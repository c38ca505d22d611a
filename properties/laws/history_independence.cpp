// A result does not depend on earlier requests. The same points are asked for on a run of splines, each one
// small change away from the last, which is what a cache with too weak a key gets wrong. In the reference,
// changing c_i by d changes the value by d B_i(x).
#include <algorithm>
#include <cmath>

#include "laws/law.hpp"
#include "requests/knot_runs.hpp"

namespace splinecert {
namespace {

void try_history_independence(Trial& trial) {
  const std::size_t i = trial.active_index();
  Values c(trial.spline.size(trial.axis), 3);
  c[i] += 2;
  for (const Values& x : trial.exact_points())
    trial.expect(trial.at(trial.along(c), x)[0] == 3 + 2 * trial.at(trial.along_unit(i), x)[0]);

  // A key is often made of the first few numbers, so the changes are often in the last span.
  SplineData spline = trial.spline;
  const std::vector<double> breaks = breakpoints(spline, trial.axis);
  const std::size_t span = trial.draw.one_in(2) ? breaks.size() - 2 : trial.draw.below(breaks.size() - 1);
  const auto within_span = [&](double part) {
    return trial.format.round(between(breaks[span], breaks[span + 1], part));
  };
  const std::vector<double> points = trial.points_at({within_span(0.2), within_span(0.7)});
  const auto ask = [&] { trial.ask_at(spline, points); };
  ask();

  std::size_t active = 0;  // a control point that counts at the first point
  for (std::size_t v = 0; v < spline.variables(); ++v) {
    const std::size_t l = trial.exact().axes()[v].span(reference::to_rational(points[v]));
    active = active * spline.size(v) + l - spline.degree[v] / 2;
  }
  const double slight = std::ldexp(1.0, -trial.format.digits() * 3 / 5);
  for (const double change : {slight, 0.4}) {
    double& coefficient = spline.coefficients[(active + 1) * spline.components - 1];
    coefficient = trial.format.round(coefficient == 0 ? 1 : coefficient * (1 - change));
    ask();
    if (!spline.rational()) continue;
    spline.weights[active] = trial.format.round(spline.weights[active] * (1 - change));
    ask();
  }
  if (active > 0) {  // this keeps a sum of the coefficients
    std::swap(spline.coefficients[active * spline.components], spline.coefficients[0]);
    ask();
  }
  double knot = breaks[span];
  for (const double moved : {within_span(slight), within_span(0.4)}) {
    if (span == 0 || moved <= knot || moved >= breaks[span + 1]) continue;
    std::replace(spline.knots[trial.axis].begin(), spline.knots[trial.axis].end(), double{knot}, moved);
    knot = moved;
    ask();
  }
  trial.ask_at(spline, points, trial.order_along(1));

  // A long batch on one spline may make a subject build tables, and later points then take those.
  if (!trial.scope.objection(spline).empty()) spline = trial.spline;
  Request batch{.spline = spline, .derivative = Orders(spline.variables())};
  const std::size_t repeats = trial.index % 2 == 0 ? std::min<std::size_t>(4 * breaks.size() + 32, 400) : 2;
  for (std::size_t copy = 0; copy < repeats; ++copy)
    batch.points.insert(batch.points.end(), points.begin(), points.end());
  trial.ask(batch, trial.subject.batch_independent);
  ask();
}

}  // namespace

Law history_independence_law() {
  return {.name = "history-independence",
          .identity = "a result does not depend on earlier requests",
          .shape = {.max_degree = 12, .weights = Shape::Weights::sometimes, .max_spans = 300},
          .cases = 8,
          .run = try_history_independence};
}

}  // namespace splinecert
