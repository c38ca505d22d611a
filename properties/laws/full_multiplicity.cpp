// Once x is a knot of multiplicity n, one B-spline is 1 there, and its coefficient is s(x). If x was a knot
// of multiplicity mu, that takes n - mu insertions: the shortened triangle.
#include <algorithm>

#include "laws/law.hpp"
#include "requests/knot_runs.hpp"

namespace splinecert {
namespace {

void try_full_multiplicity(Trial& trial) {
  const double knot = trial.points[0];
  const Rational x = reference::to_rational(knot);
  const int missing = std::max(trial.n - multiplicity(trial.spline.knots[0], knot), 0);
  const ExactSpline full = reference::insert_knot(trial.exact(), x, missing);
  const std::size_t span = full.axes()[0].span(x);
  const std::span<const Rational> control_point =
      std::span(full.coefficients())
          .subspan((x == full.axes()[0].upper() ? span : span - trial.n) * full.components(),
                   full.components());
  trial.expect(trial.at(trial.exact(), {x}) == Values(control_point.begin(), control_point.end()));
  if (missing > 0) trial.ask_spline(Operation::insert_knot, std::vector(missing, knot));
  trial.ask_at(trial.spline.rational() ? trial.spline : trial.rounded(full), {knot});
}

}  // namespace

Law full_multiplicity_law() {
  return {.name = "full-multiplicity",
          .identity = "inserting x to multiplicity n gives the value as a coefficient",
          .shape = {.min_degree = 1, .max_variables = 1, .weights = Shape::Weights::sometimes},
          .run = try_full_multiplicity};
}

}  // namespace splinecert
