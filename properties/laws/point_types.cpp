// A result does not depend on how its point is written, nor on a NaN elsewhere in the batch.
#include <algorithm>
#include <cmath>
#include <limits>

#include "cases/reshape.hpp"
#include "laws/law.hpp"

namespace splinecert {
namespace {

/// On knots that are stretched, where the scope allows, until whole numbers lie between them.
void ask_at_integers(Trial& trial) {
  SplineData spline = trial.spline;
  for (std::vector<double>& knots : spline.knots) {
    std::vector<double> whole{static_cast<double>(trial.draw.between(-4, 0))};
    while (whole.size() < distinct(knots).size()) whole.push_back(whole.back() + trial.draw.between(2, 4));
    move_distinct_knots(knots, whole);
  }
  if (!trial.scope.objection(spline).empty()) spline = trial.spline;
  Request request{.operation = trial.scope.for_values(), .spline = spline, .integer_points = true};
  request.derivative =
      trial.order_along(trial.index % 2 == 1 && trial.n > 0 && trial.subject.max_derivative > 0 ? 1 : 0);
  for (std::size_t i = 0; i < 6 * spline.variables(); ++i) {
    const double lower = std::ceil(spline.lower(i % spline.variables()));
    const double upper = std::floor(spline.upper(i % spline.variables()));
    if (lower > upper || std::max(-lower, upper) > 0x1p24)
      return trial.leave_out("integer points in a domain without any");
    request.points.push_back(0 + std::round(between(lower, upper, trial.draw.uniform(0, 1))));
  }
  trial.ask(request);
}

void try_point_types(Trial& trial) {
  ask_at_integers(trial);
  std::vector<double> points = trial.points;
  points.insert(points.end(), trial.points.begin(), trial.points.end());
  const std::size_t any = trial.draw.below(points.size());
  points[trial.draw.pick({std::size_t{0}, points.size() - 1, any, any})] =
      std::numeric_limits<double>::quiet_NaN();
  trial.ask_at(trial.spline, points, trial.draw.one_in(3) ? trial.order_along(1) : Orders{});
}

}  // namespace

Law point_types_law() {
  return {.name = "point-types",
          .identity = "an integer is a point like any other, and a NaN disturbs no other point",
          .shape = {.weights = Shape::Weights::sometimes},
          .run = try_point_types,
          .applies = [](const Scope& scope) { return scope.subject.protocol > 1; }};
}

}  // namespace splinecert
