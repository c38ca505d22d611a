// s(x) = sum of c_i B_i(x), and so for its derivatives: the subject and the reference side by side, on every
// degree, size and kind of number. In the reference, the integer batch path equals the plain recurrence.
#include "laws/law.hpp"

namespace splinecert {
namespace {

void try_evaluation(Trial& trial) {
  trial.ask_values(trial.spline);
  trial.ask_values(trial.spline, trial.draw_orders());
  if (trial.spline.coefficients.size() > 2000) return;  // the rest would only send a long spline again
  const Orders orders = trial.draw_orders();
  trial.ask_values(trial.spline, orders);
  if (trial.n > 10) return;
  const Values& x = trial.exact_points()[0];
  trial.expect(trial.at(trial.exact(), x, orders) == reference::evaluate(trial.exact(), x, {orders}));
}

}  // namespace

Law evaluation_law() {
  return {.name = "evaluation",
          .identity = "values and derivatives are those of the recurrence",
          .shape = {.max_degree = 26, .max_variables = 1, .max_spans = 70000, .points = 32, .sweeps = true},
          .cases = 81,
          .run = try_evaluation};
}

}  // namespace splinecert
