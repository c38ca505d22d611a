// Removal undoes insertion. A subject is asked to remove only knots that are exactly removable, so its spline
// is a refinement without a rounding: of whole coefficients on a lattice, times the common denominator.
#include <algorithm>

#include "cases/reshape.hpp"
#include "laws/law.hpp"

namespace splinecert {
namespace {

/// The numbers times their least common denominator, if the format holds them all.
std::optional<std::vector<double>> without_denominators(const Values& numbers, Format format) {
  reference::Integer common = 1;
  for (const Rational& number : numbers) common = lcm(common, denominator(number));
  if (msb(common) > 60) return std::nullopt;
  const Rational scale = Rational(common) / Rational(reference::Integer(1) << msb(common));
  std::vector<double> scaled;
  for (const Rational& number : numbers) {
    scaled.push_back(format.round(reference::nearest(number * scale)));
    if (reference::to_rational(scaled.back()) != number * scale) return std::nullopt;
  }
  return scaled;
}

bool ask_to_remove(Trial& trial, SplineData coarse, bool with_weights) {
  const int n = trial.n;
  if (!with_weights) coarse.weights.clear();
  const std::vector<double> breaks = breakpoints(coarse, trial.axis);
  const std::size_t span = trial.draw.below(breaks.size() - 1);
  const auto room_at = [&](double x) {
    return trial.most_copies() - multiplicity(coarse.knots[trial.axis], x);
  };
  double knot = breaks[span];
  if (span == 0 || room_at(knot) <= 0 || trial.draw.one_in(2))
    knot = trial.format.round(between(knot, breaks[span + 1], trial.draw.pick({0.5, 0.5, 0.25, 0.75})));
  if (room_at(knot) <= 0 || knot == breaks.front() || knot == breaks.back()) return false;
  const int inserted = trial.draw.one_in(2) ? 1 : trial.draw.between(1, std::min(room_at(knot), n + 1));
  const ExactSpline refined =
      reference::insert_knot(to_exact(coarse), reference::to_rational(knot), inserted, trial.axis);
  const auto coefficients = without_denominators(refined.coefficients(), trial.format);
  const auto weights = without_denominators(refined.weights(), trial.format);
  if (!coefficients || !weights) return false;
  SplineData fine = to_data(refined);
  fine.coefficients = *coefficients;
  fine.weights = *weights;
  const int times = trial.draw.one_in(3) ? trial.draw.between(1, inserted) : inserted;
  trial.ask({.operation = Operation::remove_knot,
             .spline = fine,
             .axis = trial.axis,
             .knots = std::vector(times, knot)});
  return true;
}

void try_knot_removal(Trial& trial) {
  const std::vector<double> breaks = breakpoints(trial.spline, trial.axis);
  const Rational knot = (reference::to_rational(breaks[0]) + reference::to_rational(breaks[1])) / 2;
  const int times = trial.draw.between(1, std::min(trial.n + 1, 3));
  const ExactSpline refined = reference::insert_knot(trial.exact(), knot, times, trial.axis);
  const ExactSpline again = reference::remove_knot(refined, knot, times, trial.axis);
  trial.expect(again.coefficients() == trial.exact().coefficients() &&
               again.weights() == trial.exact().weights());
  trial.expect_equal(again, refined);

  SplineData coarse = trial.spline;
  coarse.knots[trial.axis] =
      reshaped(on_lattice(coarse.knots[trial.axis], trial.n, trial.format), trial.n, trial.scope);
  if (coarse.size(trial.axis) != trial.spline.size(trial.axis)) coarse.knots = trial.spline.knots;
  for (double& c : coarse.coefficients) c = trial.draw.between(-8, 8);
  for (double& w : coarse.weights) w = trial.draw.pick({1, 1, 2, 3});
  for (int attempt = 0; attempt < 4; ++attempt) {
    if (ask_to_remove(trial, coarse, attempt < 2)) return;
  }
  trial.leave_out("knot removals for which no exactly removable knot was found");
}

}  // namespace

Law knot_removal_law() {
  return {.name = "knot-removal",
          .identity = "removing a knot undoes its insertion",
          .shape = {.max_degree = 7, .weights = Shape::Weights::sometimes},
          .cases = 6,
          .run = try_knot_removal,
          .applies = offers<Operation::remove_knot>};
}

}  // namespace splinecert
