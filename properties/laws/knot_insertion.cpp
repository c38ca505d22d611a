// Inserting a knot leaves the function as it was, whether it is new or there already, inside the domain or at
// an end, once or up to multiplicity n + 1.
#include "laws/law.hpp"

namespace splinecert {
namespace {

void try_knot_insertion(Trial& trial) {
  double knot = trial.draw_coordinate();
  for (int tries = 0; tries < 3 && trial.room_at(knot) == 0; ++tries) knot = trial.draw_coordinate();
  const int room = trial.room_at(knot);
  const int times = trial.draw.one_in(2) ? 1 : trial.draw.between(1, std::max(room, 1));
  const ExactSpline refined =
      reference::insert_knot(trial.exact(), reference::to_rational(knot), times, trial.axis);
  trial.expect_equal(refined, trial.exact());
  // Code goes wrong at unclamped ends, which chance would seldom pick.
  for (const double end : {trial.spline.lower(trial.axis), trial.spline.upper(trial.axis)}) {
    if (end != knot && trial.room_at(end) > 0) trial.ask_spline(Operation::insert_knot, {end});
  }
  if (const double beside = trial.draw_beside_knot(); trial.index % 2 == 0 && trial.room_at(beside) > 0)
    trial.ask_spline(Operation::insert_knot, {beside});
  if (room == 0) return;
  trial.ask_spline(Operation::insert_knot, std::vector(times, knot));
  if (!trial.spline.rational()) trial.ask_values(refined);
}

bool prove_knot_insertion(const SpanPattern& span) {
  const ExactSpline basis = unit_spline(span.axis);
  for (const Rational& knot :
       {span.axis.lower(), Rational(span.axis.lower() + Rational(1) / 3), span.axis.upper()}) {
    const ExactSpline refined = reference::insert_knot(basis, knot);
    const ExactAxis& axis = refined.axes()[0];
    for (std::size_t l = axis.span(axis.lower()); l <= axis.span(axis.upper()); ++l) {
      if (reference::pieces(refined, l) != span.b) return false;
    }
  }
  return true;
}

}  // namespace

Law knot_insertion_law() {
  return {
      .name = "knot-insertion",
      .identity = "inserting a knot keeps the function",
      .shape = {.max_degree = 20, .weights = Shape::Weights::sometimes, .max_spans = 1200, .lowest = true},
      .cases = 16,
      .run = try_knot_insertion,
      .prove = prove_knot_insertion};
}

}  // namespace splinecert
