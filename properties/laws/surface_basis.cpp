// The basis functions of a surface or a volume, times the control points, sum to the spline.
#include "laws/law.hpp"

namespace splinecert {
namespace {

void try_surface_basis(Trial& trial) {
  const SplineData& spline = trial.spline;
  trial.ask_at(spline, trial.points, trial.index % 2 == 0 ? Orders{} : trial.draw_orders(),
               Operation::tensor_basis);
  const std::size_t count = spline.coefficients.size() / spline.components;
  if (!trial.can_afford(count <= 40)) return;
  Values units(count * count);
  for (std::size_t i = 0; i < count; ++i) units[i * count + i] = 1;
  const ExactSpline& exact = trial.exact();
  const Values& x = trial.exact_points()[0];
  const Values basis = trial.at(ExactSpline(exact.axes(), std::move(units), count, exact.weights()), x);
  Values sum(spline.components);
  for (std::size_t i = 0; i < exact.coefficients().size(); ++i)
    sum[i % sum.size()] += basis[i / sum.size()] * exact.coefficients()[i];
  trial.expect(sum == trial.at(exact, x));
}

}  // namespace

Law surface_basis_law() {
  return {.name = "surface-basis",
          .identity = "the basis of a surface or a volume, times the control points, sums to the spline",
          .shape = {.max_degree = 4, .min_variables = 2, .weights = Shape::Weights::sometimes, .points = 4},
          .cases = 4,
          .run = try_surface_basis,
          .applies = offers<Operation::tensor_basis>};
}

}  // namespace splinecert
