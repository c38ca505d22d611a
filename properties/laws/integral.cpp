// The antiderivative F has D F = s and F = 0 at the lower end; and the integral of the derivative from a to b
// is F(b) - F(a).
#include <utility>

#include "laws/law.hpp"

namespace splinecert {
namespace {

void try_integral(Trial& trial) {
  const ExactSpline integral = reference::antiderivative(trial.exact(), trial.axis);
  Values x = trial.exact_points()[0];
  trial.expect(trial.at(integral, x, trial.order_along(1)) == trial.at(trial.exact(), x));
  const Rational end = std::exchange(x[trial.axis], trial.exact_axis().lower());
  trial.expect(trial.at(integral, x) == Values(trial.spline.components));
  if (trial.spline.variables() == 1)
    trial.expect(reference::integrate(trial.exact(), x, {end}) == trial.at(integral, {end}));

  trial.ask_spline(Operation::antiderivative);
  const std::size_t corners = 2 * trial.spline.variables();
  if (trial.offers(Operation::integrate) && trial.points.size() >= corners) {
    const std::span<const double> box = std::span(trial.points).last(corners);
    trial.ask(
        {.operation = Operation::integrate, .spline = trial.spline, .points = {box.begin(), box.end()}});
  }
  trial.ask_values(integral, trial.order_along(1));
}

}  // namespace

Law integral_law() {
  return {.name = "integral",
          .identity = "the integral undoes the derivative",
          .shape = {.max_spans = 300},
          .run = try_integral};
}

}  // namespace splinecert
