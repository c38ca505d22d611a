// A refinement of the knots holds the old space, and a spline has one form in it: inserting the knots one by
// one, in any order, gives what inserting them in one pass does.
#include <algorithm>

#include "laws/law.hpp"

namespace splinecert {
namespace {

void try_nested_spaces(Trial& trial) {
  std::vector<double> knots;
  for (int count = trial.draw.between(2, 6); count > 0; --count) {
    const double knot = !knots.empty() && trial.draw.one_in(4) ? knots.back() : trial.draw_coordinate();
    if (std::count(knots.begin(), knots.end(), knot) < trial.room_at(knot)) knots.push_back(knot);
  }
  const ExactSpline at_once = reference::refine(trial.exact(), reference::to_rationals(knots), trial.axis);
  ExactSpline one_by_one = trial.exact();
  for (const double knot : knots)
    one_by_one = reference::insert_knot(one_by_one, reference::to_rational(knot), 1, trial.axis);
  trial.expect(at_once.coefficients() == one_by_one.coefficients() &&
               at_once.weights() == one_by_one.weights());
  trial.expect_equal(at_once, trial.exact());
  if (!trial.spline.rational()) trial.ask_values(at_once);
  if (!knots.empty()) trial.ask_spline(Operation::refine, knots);
}

}  // namespace

Law nested_spaces_law() {
  return {.name = "nested-spaces",
          .identity = "refinement keeps the function, in any order of insertion",
          .shape = {.weights = Shape::Weights::sometimes, .max_spans = 300},
          .run = try_nested_spaces};
}

}  // namespace splinecert
