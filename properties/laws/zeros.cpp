// A curve changes sign at each root of odd multiplicity, and no more often than its coefficients do.
#include <splinecert/certified/roots.hpp>

#include "laws/law.hpp"

namespace splinecert {
namespace {

int changes_of_sign(const std::vector<double>& numbers) {
  int changes = 0;
  double last = 0;
  for (const double number : numbers) {
    changes += (number < 0 && last > 0) || (number > 0 && last < 0) ? 1 : 0;
    last = number == 0 ? last : number;
  }
  return changes;
}

void test_signs(Trial& trial, const SplineData& curve) {
  const ExactSpline exact = to_exact(curve);
  const std::vector<certified::Root> roots = certified::roots(exact);
  int crossings = 0;
  for (std::size_t i = 0; i < roots.size(); ++i) {
    const auto [lower, upper] = roots[i].interval;
    const Values a{reference::to_rational(lower)};
    const Values b{reference::to_rational(upper)};
    const bool alone = (i == 0 || roots[i - 1].interval.upper < lower) &&
                       (i + 1 == roots.size() || upper < roots[i + 1].interval.lower);
    if (roots[i].multiplicity % 2 == 0 || lower == upper || !alone ||
        exact.axes()[0].span(a[0]) != exact.axes()[0].span(b[0]))
      continue;
    if (++crossings <= 2) trial.expect(trial.at(exact, a)[0] * trial.at(exact, b)[0] <= 0);
  }
  trial.expect(crossings <= changes_of_sign(curve.coefficients));
}

void try_zeros(Trial& trial) {
  SplineData curve = trial.spline;
  curve.components = 1;
  curve.coefficients.resize(curve.size(0));
  for (std::size_t i = 0; i < curve.size(0); ++i)
    curve.coefficients[i] = trial.spline.coefficients[i * trial.spline.components];
  test_signs(trial, curve);
  trial.ask({.operation = Operation::roots, .spline = curve});

  // Moved so that it has a root, which is mostly on a knot or within rounding of one.
  const std::vector<double> breaks = breakpoints(curve, 0);
  const double x = breaks.size() > 2 && trial.index % 4 != 3 ? breaks[1 + trial.draw.below(breaks.size() - 2)]
                                                             : trial.draw_coordinate();
  const double level =
      reference::nearest(reference::evaluate(to_exact(curve), {reference::to_rational(x)})[0]);
  for (double& c : curve.coefficients) c = trial.format.round(c - level);
  if (std::ranges::all_of(curve.coefficients, [](double c) { return std::isfinite(c); }))
    trial.ask({.operation = Operation::roots, .spline = curve});
}

}  // namespace

Law zeros_law() {
  return {.name = "zeros",
          .identity = "a curve changes sign at its odd roots, and no more often than its coefficients",
          .shape = {.min_degree = 1, .max_degree = 7, .max_variables = 1, .max_spans = 150},
          .run = try_zeros,
          .applies = offers<Operation::roots>};
}

}  // namespace splinecert
