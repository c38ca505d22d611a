// Asking for all derivatives up to some orders at once gives what asking for each does.
#include <algorithm>

#include "laws/law.hpp"

namespace splinecert {
namespace {

void try_all_derivatives(Trial& trial) {
  const std::size_t variables = trial.spline.variables();
  Orders orders = trial.draw_orders();
  if (trial.draw.one_in(2)) orders.assign(variables, variables > 2 || trial.spline.rational() ? 1 : 2);
  for (int& order : orders) order = std::min(order, variables == 1 ? trial.n + 2 : 2);

  const Values& x = trial.exact_points()[0];
  const Values all = reference::derivatives(trial.exact(), x, {trial.order_along(1)});
  Values each = trial.at(trial.exact(), x);
  for (const Rational& slope : trial.at(trial.exact(), x, trial.order_along(1))) each.push_back(slope);
  trial.expect(all == each);
  trial.ask_at(trial.spline, trial.points, orders, Operation::derivatives);
}

}  // namespace

Law all_derivatives_law() {
  return {.name = "all-derivatives",
          .identity = "all derivatives at once are each derivative by itself",
          .shape = {.max_variables = 4, .weights = Shape::Weights::sometimes, .points = 4},
          .cases = 6,
          .run = try_all_derivatives,
          .applies = offers<Operation::derivatives>};
}

}  // namespace splinecert
