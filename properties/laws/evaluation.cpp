// s(x) = sum of c_i B_i(x), and so for its derivatives: the subject and the reference side by side, on every
// degree, size and kind of number. In the reference, the integer batch path equals the plain recurrence.
#include <splinecert/reference/batch.hpp>

#include "laws/law.hpp"

namespace splinecert {
namespace {

void try_evaluation(Trial& trial) {
  trial.ask_values(trial.spline);
  trial.ask_values(trial.spline, trial.draw_orders());
  if (!trial.can_afford(trial.spline.coefficients.size() <= 2000)) return;
  const Orders orders = trial.draw_orders();
  trial.ask_values(trial.spline, orders);
  if (!trial.can_afford(trial.n <= 10)) return;
  const Values& x = trial.exact_points()[0];
  trial.expect(trial.at(trial.exact(), x, orders) == reference::evaluate(trial.exact(), x, {orders}));
}

// Every verdict comes from the batch path. On a span it computes polynomials of degree n, and n + 1 points
// fix those; the ends are tried too, since there a distance is zero.
bool prove_evaluation(const SpanPattern& span) {
  const int n = span.axis.degree();
  const ExactSpline basis = unit_spline(span.axis);
  Values points;
  for (int k = 0; k <= n + 1; ++k)
    points.push_back(span.axis.lower() + (span.axis.upper() - span.axis.lower()) * k / (n + 1));
  std::vector<Polynomial> b = span.b;
  for (int order = 0; order <= n + 1; ++order) {
    const Values values = reference::evaluate_batch(basis, points, {{order}});
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (values[i] != b[i % b.size()](points[i / b.size()])) return false;
    }
    for (Polynomial& each : b) each = each.derivative();
  }
  return true;
}

}  // namespace

Law evaluation_law() {
  return {.name = "evaluation",
          .identity = "values and derivatives are those of the recurrence",
          .shape = {.max_degree = 26, .max_variables = 1, .max_spans = 70000, .points = 32, .sweeps = true},
          .cases = 81,
          .run = try_evaluation,
          .prove = prove_evaluation};
}

}  // namespace splinecert
