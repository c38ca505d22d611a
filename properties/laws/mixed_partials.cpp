// Partial derivatives commute, and the axes may be taken in any order.
#include <algorithm>

#include "laws/law.hpp"

namespace splinecert {
namespace {

SplineData with_first_axis_last(const SplineData& spline) {
  SplineData turned = spline;
  std::rotate(turned.degree.begin(), turned.degree.begin() + 1, turned.degree.end());
  std::rotate(turned.knots.begin(), turned.knots.begin() + 1, turned.knots.end());
  const std::size_t rest = spline.coefficients.size() / spline.components / spline.size(0);
  for (std::size_t i = 0; i < spline.size(0) * rest; ++i) {
    std::copy_n(&spline.coefficients[i * spline.components], spline.components,
                &turned.coefficients[(i % rest * spline.size(0) + i / rest) * spline.components]);
  }
  return turned;
}

void try_mixed_partials(Trial& trial) {
  const std::size_t u = trial.axis;
  const std::size_t v = (u + 1) % trial.spline.variables();
  Orders orders = trial.order_along(1);
  orders[v] = 1;
  const ExactSpline u_first = reference::differentiate(reference::differentiate(trial.exact(), u), v);
  const ExactSpline v_first = reference::differentiate(reference::differentiate(trial.exact(), v), u);
  trial.expect(u_first.coefficients() == v_first.coefficients());
  const SplineData turned = with_first_axis_last(trial.spline);
  Orders turned_orders = orders;
  std::rotate(turned_orders.begin(), turned_orders.begin() + 1, turned_orders.end());
  for (Values x : trial.exact_points()) {
    const Values mixed = trial.at(trial.exact(), x, orders);
    trial.expect(mixed == trial.at(u_first, x));
    std::rotate(x.begin(), x.begin() + 1, x.end());
    trial.expect(mixed == trial.at(to_exact(turned), x, turned_orders));
  }
  std::vector<double> turned_points = trial.points;
  for (auto x = turned_points.begin(); x != turned_points.end(); x += std::ssize(orders))
    std::rotate(x, x + 1, x + std::ssize(orders));
  trial.to_every_routine = true;  // such as those for the two halves of a Hessian
  trial.ask_values(trial.spline, orders);
  trial.ask_at(turned, turned_points, turned_orders);
}

}  // namespace

Law mixed_partials_law() {
  return {.name = "mixed-partials",
          .identity = "mixed partials commute, and axes may be taken in any order",
          .shape = {.min_degree = 1, .min_variables = 2, .max_variables = 4},
          .run = try_mixed_partials};
}

}  // namespace splinecert
