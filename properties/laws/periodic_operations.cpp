// An operation keeps a periodic spline's function, and keeps it periodic: a knot that is inserted near the
// seam changes control points on both sides of it.
#include "cases/reshape.hpp"
#include "laws/law.hpp"

namespace splinecert {
namespace {

/// Mostly in the first span or the last.
double draw_knot(Trial& trial) {
  const std::vector<double> breaks = breakpoints(trial.spline, trial.axis);
  const double anywhere = trial.draw_coordinate();
  const double knot = trial.draw.pick(
      {between(breaks[0], breaks[1], 0.25), between(breaks.end()[-2], breaks.back(), 0.75), anywhere});
  if (!trial.spline.is_periodic(trial.axis)) return trial.format.round(knot);
  return std::clamp(with_exact_shifts(knot, trial.spline, trial.axis, trial.format), breaks.front(),
                    breaks.back());
}

/// Whole coefficients on knots of few digits mostly stay exact when a knot is inserted halfway.
void ask_to_remove(Trial& trial) {
  SplineData coarse = trial.spline;
  std::vector<double>& t = coarse.knots[trial.axis];
  if (!coarse.is_periodic(trial.axis) || trial.n > 4 || trial.format.digits() < 24) return;
  for (std::size_t i = 0; i < t.size(); ++i) t[i] = static_cast<double>(i);
  for (double& c : coarse.coefficients) c = 3 * trial.draw.between(-8, 8);
  coarse.weights.clear();
  const double knot = trial.draw.one_in(2) ? 0.5 : t.back() - 0.5;
  const ExactSpline fine =
      reference::insert_knot(to_exact(coarse), reference::to_rational(knot), 1, trial.axis);
  trial.ask(
      {.operation = Operation::remove_knot, .spline = to_data(fine), .axis = trial.axis, .knots = {knot}});
}

void try_periodic_operations(Trial& trial) {
  const SplineData& spline = trial.spline;
  const double knot = draw_knot(trial);
  const double other = draw_knot(trial);
  if (trial.can_afford(trial.n <= 4 && spline.coefficients.size() <= 100)) {
    for (const ExactSpline& result :
         {reference::insert_knot(trial.exact(), reference::to_rational(knot), 1, trial.axis),
          reference::elevate_degree(trial.exact(), trial.axis)}) {
      trial.expect(to_data(result).periodic == spline.periodic);
      trial.expect_equal(result, trial.exact());
    }
  }
  const auto is_inside = [&](double x) {
    return spline.lower(trial.axis) < x && x < spline.upper(trial.axis);
  };
  const int room = is_inside(knot) || !spline.is_periodic(trial.axis)
                       ? trial.room_at(knot)
                       : trial.most_copies() - seam_multiplicity(spline, trial.axis);
  if (room > 0) trial.ask_spline(Operation::insert_knot, std::vector(trial.draw.one_in(3) ? room : 1, knot));
  if (room > 0 && is_inside(other) && other != knot)
    trial.ask_spline(Operation::refine, {std::min(knot, other), std::max(knot, other)});
  for (const Operation each : {Operation::elevate_degree, Operation::reverse, Operation::extract_bezier})
    trial.ask_spline(each);
  if (!spline.rational()) trial.ask_spline(Operation::differentiate);
  if (!spline.rational()) trial.ask_spline(Operation::antiderivative);
  if (is_inside(knot)) trial.ask_spline(Operation::split, {knot});
  if (knot != other) trial.ask_spline(Operation::trim, {std::min(knot, other), std::max(knot, other)});
  if (trial.offers(Operation::elevate_degree_by))
    trial.ask({.operation = Operation::elevate_degree_by, .spline = spline, .axis = trial.axis, .times = 2});
  if (trial.offers(Operation::remove_knot)) ask_to_remove(trial);
}

}  // namespace

Law periodic_operations_law() {
  return {
      .name = "periodic-operations",
      .identity = "an operation on a periodic spline keeps the function, and keeps it periodic",
      .shape = {.max_degree = 5, .max_variables = 2, .weights = Shape::Weights::sometimes, .periodic = true},
      .cases = 3,
      .run = try_periodic_operations,
      .applies = [](const Scope& scope) { return scope.subject.periodic; }};
}

}  // namespace splinecert
