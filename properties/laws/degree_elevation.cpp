// A spline of degree n is one of degree n + 1 on the knots with each multiplicity raised by one.
#include "laws/law.hpp"

namespace splinecert {
namespace {

void try_degree_elevation(Trial& trial) {
  trial.ask_spline(Operation::elevate_degree);
  if (!trial.can_afford(trial.n <= 4 && trial.spline.size(trial.axis) <= 12)) return;
  const ExactSpline raised = reference::elevate_degree(trial.exact(), trial.axis);
  trial.expect(raised.axes()[trial.axis].degree() == trial.n + 1);
  trial.expect_equal(raised, trial.exact());
  if (!trial.spline.rational()) trial.ask_values(raised);
}

}  // namespace

Law degree_elevation_law() {
  return {.name = "degree-elevation",
          .identity = "raising the degree keeps the function",
          .shape = {.weights = Shape::Weights::sometimes, .lowest = true},
          .cases = 9,
          .run = try_degree_elevation};
}

}  // namespace splinecert
