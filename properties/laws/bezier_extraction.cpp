// With every knot n + 1 times, the coefficients of each span are the Bezier form of its piece.
#include "laws/law.hpp"
#include "requests/knot_runs.hpp"

namespace splinecert {
namespace {

void try_bezier_extraction(Trial& trial) {
  const ExactSpline pieces = reference::extract_bezier(trial.exact(), trial.axis);
  trial.expect(pieces.axes()[trial.axis].size() ==
               (breakpoints(trial.spline, trial.axis).size() - 1) * (trial.n + 1));
  trial.expect_equal(pieces, trial.exact());
  trial.ask_spline(Operation::extract_bezier);
  if (!trial.spline.rational()) trial.ask_values(pieces, trial.draw_orders());
}

}  // namespace

Law bezier_extraction_law() {
  return {.name = "bezier-extraction",
          .identity = "Bezier extraction keeps the function",
          .shape = {.max_degree = 6, .weights = Shape::Weights::sometimes, .lowest = true},
          .cases = 5,
          .run = try_bezier_extraction};
}

}  // namespace splinecert
