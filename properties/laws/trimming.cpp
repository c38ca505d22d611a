// A spline that is trimmed to an interval is the same function there, with the parameter unchanged.
#include "laws/law.hpp"

namespace splinecert {
namespace {

void try_trimming(Trial& trial) {
  const double one = trial.index % 3 == 2 ? trial.draw_beside_knot() : trial.draw_coordinate();
  double other = one;
  for (int tries = 0; tries < 8 && other == one; ++tries) other = trial.draw_coordinate();
  if (other == one) return trial.leave_out("trims for which no two points of the domain were found");
  const std::vector<double> ends{std::min(one, other), std::max(one, other)};
  const Values exact_ends = reference::to_rationals(ends);
  Values x = trial.exact_points()[0];
  x[trial.axis] = (2 * exact_ends[0] + exact_ends[1]) / 3;
  trial.expect(trial.at(reference::trim(trial.exact(), exact_ends[0], exact_ends[1], trial.axis), x) ==
               trial.at(trial.exact(), x));
  trial.ask_spline(Operation::trim, ends);
}

}  // namespace

Law trimming_law() {
  return {.name = "trimming",
          .identity = "a spline trimmed to an interval is the same function there",
          .shape = {.weights = Shape::Weights::sometimes, .lowest = true},
          .cases = 6,
          .run = try_trimming,
          .applies = offers<Operation::trim>};
}

}  // namespace splinecert
