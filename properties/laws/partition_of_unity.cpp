// sum of B_i(x) = 1 on the domain, and so each derivative of that sum is 0.
#include "laws/law.hpp"

namespace splinecert {
namespace {

void try_partition_of_unity(Trial& trial) {
  const ExactSpline one = trial.along(Values(trial.spline.size(trial.axis), 1));
  const Orders orders = trial.draw_orders();
  for (const Values& x : trial.exact_points()) {
    trial.expect(trial.at(one, x) == Values{1});
    trial.expect(trial.at(one, x, orders) == Values{0});
  }
  const SplineData ones = trial.rounded(one);
  trial.ask_values(ones);
  trial.ask_values(ones, orders);
}

bool prove_partition_of_unity(const SpanPattern& span) {
  return combination(Values(span.b.size(), 1), span.b) == Polynomial(Rational(1));
}

}  // namespace

Law partition_of_unity_law() {
  return {.name = "partition-of-unity",
          .identity = "the B-splines sum to 1",
          .shape = {.max_degree = 20, .max_spans = 1200, .points = 16},
          .cases = 8,
          .run = try_partition_of_unity,
          .prove = prove_partition_of_unity};
}

}  // namespace splinecert
