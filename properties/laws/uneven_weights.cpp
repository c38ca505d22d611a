// Scaling all weights leaves a NURBS as it was, so no weight is small by itself. One that is tiny beside the
// others matters only near where its B-spline stands alone: here, near the lower end.
#include "laws/law.hpp"

namespace splinecert {
namespace {

void try_uneven_weights(Trial& trial) {
  Values scaled = trial.exact().weights();
  for (Rational& weight : scaled) weight *= 7;
  trial.expect_equal(trial.exact(),
                     {trial.exact().axes(), trial.exact().coefficients(), trial.spline.components, scaled});

  // Among weights of 1, one of w gives its B-spline B the share w B / (w B + 1 - B).
  const std::size_t heavy = trial.exact_axis().span(trial.exact_axis().lower());
  const Values middle{(trial.exact_axis().lower() + trial.exact_axis().knots()[heavy + 1]) / 2};
  Values weights(scaled.size(), 1);
  weights[heavy] = reference::Integer(1) << 100;
  Values unit(scaled.size());
  unit[heavy] = 1;
  const Rational share = trial.at({trial.exact().axes(), unit, 1, weights}, middle)[0];
  const Rational plain = trial.at({trial.exact().axes(), unit}, middle)[0];
  trial.expect(share == weights[heavy] * plain / (weights[heavy] * plain + 1 - plain));

  SplineData spline = trial.spline;
  const int most = std::min(trial.format.digits() - 7, trial.format.weight_range() - 2);
  const int octaves = trial.draw.between(most * 3 / 4, most);
  for (double& weight : spline.weights)
    weight = trial.format.round(std::ldexp(trial.draw.uniform(1, 2), octaves));
  // Only at a clamped end does a B-spline stand alone.
  spline.weights[0] = 1;
  if (trial.subject.knots == Knots::any && !trial.scope.periodic && !trial.scope.first_knot)
    std::fill_n(spline.knots[0].begin(), trial.n, spline.lower(0));
  const std::vector<double> breaks = breakpoints(spline, 0);
  std::vector<double> points;
  for (const int nearer : {-3, 0, 3})
    points.push_back(
        trial.format.round(between(breaks[0], breaks[1], std::ldexp(1.0, std::min(nearer - octaves, -1)))));
  trial.ask_at(spline, points);
}

}  // namespace

Law uneven_weights_law() {
  return {.name = "uneven-weights",
          .identity = "only the ratios of the weights count, however large they are",
          .shape = {.min_degree = 1,
                    .max_degree = 5,
                    .max_variables = 1,
                    .weights = Shape::Weights::always,
                    .points = 3},
          .cases = 5,
          .run = try_uneven_weights};
}

}  // namespace splinecert
