// The reversed spline is s(-x), and reversing it again gives s.
#include "laws/law.hpp"

namespace splinecert {
namespace {

void try_reversal(Trial& trial) {
  const ExactSpline reversed = reference::reverse(trial.exact(), trial.axis);
  trial.expect_equal(reference::reverse(reversed, trial.axis), trial.exact());
  Values x = trial.exact_points()[0];
  const Values& t = trial.exact_axis().knots();
  const std::size_t span = trial.exact_axis().span(x[trial.axis]);
  x[trial.axis] = (3 * t[span] + t[span + 1]) / 4;  // off the knots, whose sides change places
  Values mirrored = x;
  mirrored[trial.axis] = -x[trial.axis];
  trial.expect(trial.at(reversed, mirrored) == trial.at(trial.exact(), x));
  const Orders slope = trial.order_along(1);
  trial.expect(trial.at(reversed, mirrored, slope)[0] == -trial.at(trial.exact(), x, slope)[0]);
  trial.ask_spline(Operation::reverse);
}

}  // namespace

Law reversal_law() {
  return {.name = "reversal",
          .identity = "the reversed spline is s(-x)",
          .shape = {.weights = Shape::Weights::sometimes, .lowest = true},
          .cases = 5,
          .run = try_reversal,
          .applies = offers<Operation::reverse>};
}

}  // namespace splinecert
