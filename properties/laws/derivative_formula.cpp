// D sum of c_i B_{i,n} = sum of n (c_i - c_{i-1}) / (t_{i+n} - t_i) B_{i,n-1}: on the domain with the first
// and last knots dropped, and on the whole line with c_{-1} = c_m = 0.
#include "laws/law.hpp"

namespace splinecert {
namespace {

void try_derivative_formula(Trial& trial) {
  const ExactSpline derivative = reference::differentiate(trial.exact(), trial.axis);
  const int order = trial.draw.between(0, trial.n - 1);
  for (const Values& x : trial.exact_points()) {
    trial.expect(trial.at(derivative, x, trial.order_along(order)) ==
                 trial.at(trial.exact(), x, trial.order_along(order + 1)));
  }
  if (trial.can_afford(trial.n <= 5)) {
    Values x = trial.exact_points()[0];
    const Values& t = trial.exact_axis().knots();
    x[trial.axis] = t.front() + (t.back() - t.front()) * trial.draw.between(1, 30) / 31;
    trial.expect(
        reference::evaluate(reference::differentiate_whole_line(trial.exact(), trial.axis), x,
                            {.outside = reference::Outside::sum}) ==
            reference::evaluate(trial.exact(), x,
                                {.derivative = trial.order_along(1), .outside = reference::Outside::sum}) ||
        x[trial.axis] == trial.exact_axis().upper());
  }
  trial.ask_values(trial.spline, trial.order_along(order + 1));
  trial.ask_spline(Operation::differentiate);
}

bool prove_derivative_formula(const SpanPattern& span) {
  const int n = span.axis.degree();
  const ExactSpline derivative = reference::differentiate(unit_spline(span.axis));
  const std::vector<Polynomial> slopes = reference::pieces(derivative, derivative.axes()[0].degree());
  for (int j = 0; j <= n; ++j) {
    if (slopes[j] != span.b[j].derivative()) return false;
  }
  return true;
}

}  // namespace

Law derivative_formula_law() {
  return {.name = "derivative-formula",
          .identity = "the derivative is the spline of n (c_i - c_{i-1}) / (t_{i+n} - t_i)",
          .shape = {.min_degree = 1, .max_degree = 20, .max_spans = 1200, .points = 16},
          .cases = 12,
          .run = try_derivative_formula,
          .prove = prove_derivative_formula};
}

}  // namespace splinecert
