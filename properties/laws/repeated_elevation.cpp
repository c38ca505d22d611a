// Raising the degree by several at once is raising it by one, as many times.
#include "laws/law.hpp"

namespace splinecert {
namespace {

void try_repeated_elevation(Trial& trial) {
  const int times = trial.draw.pick({1, 2, 2, 3, 3, 5});
  trial.ask({.operation = Operation::elevate_degree_by,
             .spline = trial.spline,
             .axis = trial.axis,
             .times = times});
  if (!trial.can_afford(trial.n + times <= 6 && trial.spline.coefficients.size() <= 40)) return;
  ExactSpline stepwise = trial.exact();
  for (int step = 0; step < times; ++step) stepwise = reference::elevate_degree(stepwise, trial.axis);
  const ExactSpline at_once = reference::elevate_degree_by(trial.exact(), times, trial.axis);
  trial.expect(at_once.coefficients() == stepwise.coefficients());
  trial.expect_equal(at_once, trial.exact());
}

}  // namespace

Law repeated_elevation_law() {
  return {
      .name = "repeated-elevation",
      .identity = "raising the degree by several is raising it by one, as many times",
      .shape = {.max_degree = 5, .max_variables = 2, .weights = Shape::Weights::sometimes, .lowest = true},
      .cases = 4,
      .run = try_repeated_elevation,
      .applies = offers<Operation::elevate_degree_by>};
}

}  // namespace splinecert
