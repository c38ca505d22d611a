// B_i > 0 on (t_i, t_{i+n+1}), and B_i = 0 outside [t_i, t_{i+n+1}].
#include "laws/law.hpp"

namespace splinecert {
namespace {

void try_positivity(Trial& trial) {
  const Values& t = trial.exact_axis().knots();
  for (const std::size_t i : {trial.active_index(), trial.draw.below(trial.spline.size(trial.axis))}) {
    const ExactSpline b = trial.along_unit(i);
    for (const Values& point : trial.exact_points()) {
      const Rational& x = point[trial.axis];
      const Rational value = trial.at(b, point)[0];
      const Rational& end = t[i + trial.n + 1];
      trial.expect(x == t[i] || x == end ? value >= 0 : t[i] < x && x < end ? value > 0 : value == 0);
    }
    trial.ask_values(b);
  }
  if (trial.offers(Operation::basis) && trial.spline.variables() == 1)
    trial.ask_at(trial.spline, trial.points, {}, Operation::basis);
}

}  // namespace

Law positivity_law() {
  return {.name = "positivity",
          .identity = "B_i is positive inside its support and zero outside it",
          .shape = {.max_degree = 20, .points = 12},
          .run = try_positivity};
}

}  // namespace splinecert
