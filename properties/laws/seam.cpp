// A periodic spline has no ends: its seam is as smooth as any other knot, a shift by a period or a moved seam
// changes nothing, and its B-splines sum to 1.
#include <cmath>

#include "laws/law.hpp"

namespace splinecert {
namespace {

void check_seam(Trial& trial, std::size_t v) {
  const ExactSpline& spline = trial.exact();
  const ExactAxis& axis = spline.axes()[v];
  Values x = trial.exact_points()[0];
  const Values value = trial.at(spline, x);
  trial.expect(trial.at(reference::move_seam(spline, (2 * axis.lower() + axis.upper()) / 3, v), x) == value);
  trial.expect(
      trial.at(ExactSpline(spline.axes(), Values(spline.coefficients().size() / spline.components(), 1)),
               x) == Values{1});
  x[v] -= 3 * (axis.upper() - axis.lower());
  trial.expect(trial.at(spline, x) == value);
  for (std::size_t w = 0; w < x.size();
       ++w) {  // off the knots, where the side would matter for another reason
    const ExactAxis& other = spline.axes()[w];
    x[w] = (other.lower() + *std::ranges::upper_bound(other.knots(), other.lower())) / 2;
  }
  x[v] = axis.lower();
  Orders orders(x.size());
  for (; orders[v] <= std::min(axis.degree() - seam_multiplicity(trial.spline, v), 2); ++orders[v])
    trial.expect(trial.at(spline, x, orders, reference::Side::left) == trial.at(spline, x, orders));
}

/// The case's points in other periods, near and far; and the seam, and its neighbours.
std::vector<double> points_around(Trial& trial, std::size_t v) {
  const SplineData& spline = trial.spline;
  const double lower = spline.lower(v);
  const double upper = spline.upper(v);
  const double period = upper - lower;
  std::vector<double> points = trial.points;
  for (std::size_t i = v; i < points.size(); i += spline.variables()) {
    const double far = std::ldexp(trial.draw.sign(), trial.format.digits() / 3);
    const double turns = trial.draw.pick({-1.0, -1.0, 1.0, 1.0, 2.0, -3.0, far});
    const double x = trial.draw.pick({points[i], points[i], points[i], lower, upper - period / 1024});
    const double moved = trial.format.round(x + turns * period);
    if (std::isfinite(moved)) points[i] = moved;
  }
  return points;
}

void try_seam(Trial& trial) {
  const SplineData& spline = trial.spline;
  std::size_t v = trial.axis;
  while (!spline.is_periodic(v)) v = (v + 1) % spline.variables();
  if (trial.can_afford(std::ranges::max(spline.degree) <= 5 && spline.coefficients.size() <= 200))
    check_seam(trial, v);
  std::vector<double> points = trial.points;
  points[v] = spline.lower(v);
  points[points.size() - spline.variables() + v] = trial.index % 2 == 0 ? spline.lower(v) : spline.upper(v);
  const std::vector<double> around = points_around(trial, v);
  for (const Orders& orders : {Orders{}, trial.draw_orders()}) {
    trial.ask_at(spline, points, orders);
    trial.ask_at(spline, around, orders);
    for (const Operation each : {Operation::evaluate_limit, Operation::derivatives,
                                 spline.variables() > 1 ? Operation::tensor_basis : Operation::basis}) {
      if (trial.offers(each) && trial.draw.one_in(2))
        trial.ask_at(spline, trial.draw.one_in(2) ? points : around, orders, each);
    }
  }
  points.resize(2 * spline.variables(), points[0]);
  if (points.size() > trial.points.size()) return;
  if (trial.offers(Operation::evaluate_grid)) trial.ask_at(spline, points, {}, Operation::evaluate_grid);
  if (trial.offers(Operation::integrate) && !spline.rational())
    trial.ask({.operation = Operation::integrate, .spline = spline, .points = points});
}

}  // namespace

Law seam_law() {
  return {.name = "seam",
          .identity = "a periodic spline is as smooth at its seam as elsewhere, and the same in every period",
          .shape = {.max_degree = 7, .weights = Shape::Weights::sometimes, .periodic = true},
          .cases = 6,
          .run = try_seam,
          .applies = [](const Scope& scope) { return scope.subject.periodic; }};
}

}  // namespace splinecert
