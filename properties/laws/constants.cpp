// A spline that is of degree 0 along an axis has the zero spline as its derivative along it. That is where
// differentiating n + 1 times ends.
#include "laws/law.hpp"

namespace splinecert {
namespace {

void try_constants(Trial& trial) {
  ExactSpline steps = trial.exact();
  for (int k = 0; k < trial.n; ++k) steps = reference::differentiate(steps, trial.axis);
  const ExactSpline derivative = reference::differentiate(steps, trial.axis);
  for (const Values& x : trial.exact_points())
    trial.expect(trial.at(derivative, x) == Values(trial.spline.components));

  // One piece with the case's first coefficients, unless the subject takes jumps.
  SplineData constant = trial.spline;
  constant.degree[trial.axis] = 0;
  constant.knots[trial.axis] =
      trial.subject.jumps ? breakpoints(trial.spline, trial.axis)
                          : std::vector{trial.spline.lower(trial.axis), trial.spline.upper(trial.axis)};
  constant.coefficients.resize(constant.coefficients.size() / trial.spline.size(trial.axis) *
                               constant.size(trial.axis));
  trial.ask({.operation = Operation::differentiate, .spline = constant, .axis = trial.axis});
}

}  // namespace

Law constants_law() {
  return {.name = "constants",
          .identity = "the derivative of a spline of degree 0 is the zero spline",
          .cases = 3,
          .run = try_constants,
          .applies = [](const Scope& scope) {
            return scope.offers(Operation::differentiate) && scope.subject.protocol > 1 &&
                   scope.subject.min_degree == 0;
          }};
}

}  // namespace splinecert
