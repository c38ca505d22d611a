// Insertion changes n coefficients of each fibre and copies the rest. The surfaces here are large, so that
// most of the reply is such copies.
#include "certifier/requests.hpp"
#include "laws/law.hpp"

namespace splinecert {
namespace {

void try_local_insertion(Trial& trial) {
  const std::vector<double> breaks = breakpoints(trial.spline, trial.axis);
  const std::size_t span = trial.draw.below(breaks.size() - 1);
  const double knot =
      trial.format.round(between(breaks[span], breaks[span + 1], trial.draw.uniform(0.1, 0.9)));
  const Rational x = reference::to_rational(knot);
  const ExactSpline refined = reference::insert_knot(trial.exact(), x, 1, trial.axis);
  const std::size_t copies =
      (trial.exact_axis().span(x) + 1 - trial.n) * slice_size(trial.spline, trial.axis);
  trial.expect(std::equal(
      refined.coefficients().begin(),
      refined.coefficients().begin() + static_cast<std::ptrdiff_t>(copies * trial.spline.components),
      trial.exact().coefficients().begin()));
  trial.expect_equal(refined, trial.exact());
  if (trial.room_at(knot) > 0) trial.ask_spline(Operation::insert_knot, {knot});
}

}  // namespace

Law local_insertion_law() {
  return {.name = "local-insertion",
          .identity = "insertion changes only n coefficients of each fibre",
          .shape = {.min_degree = 1, .min_variables = 2, .max_variables = 2, .max_spans = 40, .grid = true},
          .cases = 12,
          .run = try_local_insertion,
          .applies = offers<Operation::insert_knot>};
}

}  // namespace splinecert
