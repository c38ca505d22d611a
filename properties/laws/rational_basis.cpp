// With weights, s = sum of c_i R_i, where R_i = w_i B_i / (sum of w_j B_j); and so for the derivatives.
#include "laws/law.hpp"

namespace splinecert {
namespace {

void try_rational_basis(Trial& trial) {
  const ExactSpline& nurbs = trial.exact();
  const int order = trial.draw.between(1, 2);
  const Values& x = trial.exact_points()[0];
  const auto [first, functions] = reference::basis(trial.exact_axis(), nurbs.weights(), x[0], order - 1);
  Values sum(nurbs.components());
  for (std::size_t i = 0; i < functions.size() * sum.size(); ++i)
    sum[i % sum.size()] += functions[i / sum.size()] * nurbs.coefficients()[first * sum.size() + i];
  trial.expect(sum == trial.at(nurbs, x, {order - 1}));
  trial.ask_at(trial.spline, trial.points, {}, Operation::basis);
  trial.ask_at(trial.spline, trial.points, {order}, Operation::basis);
}

}  // namespace

Law rational_basis_law() {
  return {.name = "rational-basis",
          .identity = "a NURBS is the sum of its coefficients times the rational basis functions",
          .shape = {.max_degree = 7, .max_variables = 1, .weights = Shape::Weights::always},
          .run = try_rational_basis,
          .applies = [](const Scope& scope) {
            return scope.offers(Operation::basis) && scope.subject.protocol > 1;
          }};
}

}  // namespace splinecert
