// (x - t_j)_+^{n+1-k} is in the space for k = 1 .. the multiplicity of t_j.
#include <algorithm>

#include "laws/law.hpp"
#include "requests/knot_runs.hpp"

namespace splinecert {
namespace {

void try_truncated_powers(Trial& trial) {
  const std::vector<double> breaks = breakpoints(trial.spline, trial.axis);
  const double knot = breaks[trial.draw.below(breaks.size() - 1)];
  const int power =
      trial.n + 1 -
      trial.draw.between(1, std::min(multiplicity(trial.spline.knots[trial.axis], knot), trial.n + 1));
  const Rational start = reference::to_rational(knot);
  const ExactSpline spline =
      trial.along(reference::truncated_power_coefficients(trial.exact_axis(), start, power));
  for (const Values& x : trial.exact_points()) {
    const Rational expected =
        x[trial.axis] < start ? 0 : Polynomial(x[trial.axis] - start).power(power).coefficient(0);
    trial.expect(trial.at(spline, x) == Values{expected});
  }
  trial.ask_values(spline);
}

}  // namespace

Law truncated_powers_law() {
  return {.name = "truncated-powers",
          .identity = "the truncated powers at the knots are in the space",
          .shape = {.max_degree = 6},
          .cases = 3,
          .run = try_truncated_powers};
}

}  // namespace splinecert
