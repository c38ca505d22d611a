// With weights, A = w s gives D_u D_v A = D_u D_v w s + D_u w D_v s + D_v w D_u s + w D_u D_v s. Libraries
// write each partial out by hand, so every one up to the second order is asked for.
#include "laws/law.hpp"

namespace splinecert {
namespace {

void check_product_rule(Trial& trial) {
  const ExactSpline& s = trial.exact();
  Values weighted = s.coefficients();
  for (std::size_t i = 0; i < weighted.size(); ++i) weighted[i] *= s.weights()[i / s.components()];
  const ExactSpline w(s.axes(), s.weights());
  const Values& x = trial.exact_points()[0];
  const auto first = [&](const ExactSpline& of, int u, int v) {
    Orders orders(s.variables());
    orders[0] = u;
    orders[1] = v;
    return trial.at(of, x, orders)[0];
  };
  Rational sum = 0;
  for (const int k : {0, 1, 2, 3}) sum += first(w, k / 2, k % 2) * first(s, 1 - k / 2, 1 - k % 2);
  trial.expect(sum == first(ExactSpline(s.axes(), weighted, s.components()), 1, 1));
}

void try_rational_partials(Trial& trial) {
  check_product_rule(trial);
  const std::size_t variables = trial.spline.variables();
  std::vector<double> point;
  for (std::size_t v = 0; v < variables; ++v) {
    const std::vector<double> breaks = breakpoints(trial.spline, v);
    point.push_back(trial.format.round(between(breaks[0], breaks[1], 0.375)));
  }
  for (std::size_t u = 0; u < variables; ++u) {
    for (std::size_t v = u; v <= variables; ++v) {
      Orders orders(variables);
      ++orders[u];
      if (v < variables) ++orders[v];
      trial.to_every_routine = v != u && v < variables;
      trial.ask_at(trial.spline, point, orders);
    }
  }
}

}  // namespace

Law rational_partials_law() {
  return {.name = "rational-partials",
          .identity = "every first and second partial of a NURBS follows the product rule",
          .shape = {.min_degree = 1,
                    .max_degree = 3,
                    .min_variables = 2,
                    .weights = Shape::Weights::always,
                    .points = 3,
                    .most_variables_first = true},
          .cases = 2,
          .run = try_rational_partials,
          .applies = [](const Scope& scope) { return scope.subject.max_derivative > 0; }};
}

}  // namespace splinecert
