// The derivative of a spline of degree 0 is the zero spline.
#include "laws/law.hpp"

namespace splinecert {
namespace {

void try_constants(Trial& trial) {
  const ExactSpline derivative = reference::differentiate(trial.exact(), trial.axis);
  for (const Values& x : trial.exact_points())
    trial.expect(trial.at(derivative, x) == Values(trial.spline.components));
  trial.ask_spline(Operation::differentiate);
}

}  // namespace

Law constants_law() {
  return {.name = "constants",
          .identity = "the derivative of a spline of degree 0 is the zero spline",
          .shape = {.max_degree = 0},
          .cases = 1,
          .run = try_constants,
          .applies = [](const Scope& scope) {
            return scope.offers(Operation::differentiate) && scope.subject.protocol > 1;
          }};
}

}  // namespace splinecert
