// A tensor-product spline is evaluated one variable at a time: fixing x_1 leaves a spline in the others,
// whose coefficients are the values of a spline in x_1.
#include "laws/law.hpp"

namespace splinecert {
namespace {

void try_multivariate(Trial& trial) {
  const Orders orders = trial.draw_orders();
  trial.ask_values(trial.spline);
  trial.ask_values(trial.spline, orders);
  if (trial.offers(Operation::evaluate_grid) && trial.spline.variables() <= 4) {
    const std::size_t side = trial.spline.variables() == 2 ? trial.draw.between(1, 9) : 2;
    const std::span<const double> some =
        std::span(trial.points).first(std::min(trial.points.size(), side * trial.spline.variables()));
    trial.ask_at(trial.spline, {some.begin(), some.end()}, trial.draw.one_in(2) ? orders : Orders{},
                 Operation::evaluate_grid);
  }
  if (trial.spline.rational() || !trial.can_afford(trial.spline.coefficients.size() <= 2000)) return;

  const Values& x = trial.exact_points()[0];
  Values c = trial.exact().coefficients();
  for (std::size_t v = 0; v < x.size(); ++v) {
    const ExactAxis& axis = trial.exact().axes()[v];
    c = trial.at(ExactSpline({axis}, c, c.size() / axis.size()), {x[v]}, {orders[v]});
  }
  trial.expect(c == trial.at(trial.exact(), x, orders));
}

}  // namespace

Law multivariate_law() {
  return {.name = "multivariate",
          .identity = "a tensor product is evaluated one variable at a time",
          .shape = {.max_degree = 20,
                    .min_variables = 2,
                    .max_variables = 8,
                    .weights = Shape::Weights::sometimes,
                    .max_spans = 70000,
                    .points = 24,
                    .sweeps = true},
          .cases = 24,
          .run = try_multivariate};
}

}  // namespace splinecert
