// The two parts of a split are the function below and above the knot, with the parameter unchanged.
#include "laws/law.hpp"

namespace splinecert {
namespace {

void try_splitting(Trial& trial) {
  const double lower = trial.spline.lower(trial.axis);
  const double upper = trial.spline.upper(trial.axis);
  double knot = trial.index % 3 == 2 ? trial.draw_beside_knot() : lower;
  for (int tries = 0; tries < 8 && (knot == lower || knot == upper); ++tries) knot = trial.draw_coordinate();
  if (knot == lower || knot == upper)
    return trial.leave_out("splits for which no point inside the domain was found");
  const Rational cut = reference::to_rational(knot);
  const auto [below, above] = reference::split(trial.exact(), cut, trial.axis);
  for (const Values& x : trial.exact_points())
    trial.expect(trial.at(x[trial.axis] < cut ? below : above, x) == trial.at(trial.exact(), x));
  trial.ask_spline(Operation::split, {knot});
}

}  // namespace

Law splitting_law() {
  return {.name = "splitting",
          .identity = "the parts of a split are the function on either side",
          .shape = {.weights = Shape::Weights::sometimes, .lowest = true},
          .cases = 9,
          .run = try_splitting,
          .applies = offers<Operation::split>};
}

}  // namespace splinecert
