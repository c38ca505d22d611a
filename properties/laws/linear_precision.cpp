// x = sum of t*_i B_i(x), where the t*_i = (t_{i+1} + ... + t_{i+n}) / n are the Greville abscissae.
#include "laws/law.hpp"

namespace splinecert {
namespace {

void try_linear_precision(Trial& trial) {
  const ExactSpline line = trial.along(reference::greville(trial.exact_axis()));
  for (const Values& x : trial.exact_points()) trial.expect(trial.at(line, x) == Values{x[trial.axis]});
  const SplineData rounded = trial.rounded(line);
  trial.ask_values(rounded);
  trial.ask_values(rounded, trial.order_along(1));
}

bool prove_linear_precision(const SpanPattern& span) {
  return combination(reference::greville(span.axis), span.b) == Polynomial::identity();
}

}  // namespace

Law linear_precision_law() {
  return {.name = "linear-precision",
          .identity = "the Greville abscissae as coefficients give x",
          .shape = {.min_degree = 1, .max_degree = 20, .max_spans = 300},
          .run = try_linear_precision,
          .prove = prove_linear_precision};
}

}  // namespace splinecert
