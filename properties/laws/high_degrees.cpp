// A spline whose coefficients are all 1 is 1, on any knots; so every knot of it can be removed. The other
// laws keep to low degrees, where exact arithmetic is cheap. This one asks for every operation at each higher
// one, on few knots.
#include "cases/reshape.hpp"
#include "certifier/requests.hpp"
#include "laws/law.hpp"

namespace splinecert {
namespace {

void ask_every_operation(Trial& trial, const SplineData& spline, double knot) {
  const std::vector<double> points{trial.format.round(between(spline.lower(0), knot, 0.375)), knot};
  for (const Operation operation : trial.subject.operations) {
    const Fields& fields = fields_of(operation);
    if (meaning_of(operation).knot_change < 0) continue;
    Request request{.operation = operation, .spline = spline};
    if (fields.points != Fields::Points::none) request.points = points;
    if (fields.derivative != Fields::Orders::none)
      request.derivative = {std::min(trial.draw.between(0, 2), trial.subject.max_derivative)};
    if (fields.knots != Fields::Knots::none) request.knots = {points[0]};
    if (operation == Operation::trim) request.knots.push_back(spline.upper(0));
    trial.ask(std::move(request));
  }
}

void try_high_degrees(Trial& trial) {
  if (trial.any_magnitude()) return;  // given splines stay as they are
  const int lowest = std::max(8, trial.subject.min_degree);
  const int highest = std::max(lowest, std::min(20, trial.subject.max_degree));

  const int any = trial.draw.between(lowest, highest);
  const int n = trial.draw.pick({lowest, highest, any, any});
  std::vector<double> t(n + 1, 0);
  t.push_back(trial.draw.between(3, 5));
  t.resize(2 * n + 3, 8);
  SplineData spline{{n},
                    {reshaped(std::move(t), n, trial.scope)},
                    static_cast<std::size_t>(trial.subject.min_components),
                    {}};
  while (spline.coefficients.size() < spline.size(0) * spline.components)
    spline.coefficients.push_back(trial.draw.between(-9, 9));
  const double knot = spline.knots[0][n + 1];
  ask_every_operation(trial, spline, knot);

  std::ranges::fill(spline.coefficients, 1);
  trial.expect(trial.at(to_exact(spline), {reference::to_rational(knot)}) == Values(spline.components, 1));
  if (trial.offers(Operation::remove_knot) && knot < spline.upper(0))
    trial.ask({.operation = Operation::remove_knot, .spline = spline, .knots = {knot}});
}

}  // namespace

Law high_degrees_law() {
  return {.name = "high-degrees",
          .identity = "every operation holds at each degree up to 20",
          .shape = {.max_degree = 1, .max_variables = 1, .points = 3},
          .cases = 2,
          .run = try_high_degrees,
          .applies = [](const Scope& scope) { return scope.subject.max_degree >= 8; }};
}

}  // namespace splinecert
