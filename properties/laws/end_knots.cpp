// At an end of the domain a spline is its limit from inside, however many copies of that knot lie on either
// side. Copies on the inner side make the outermost spans empty, which a search for the span must step over.
#include <algorithm>

#include "cases/reshape.hpp"
#include "laws/law.hpp"

namespace splinecert {
namespace {

/// How many more copies of an end come before t_n, or after t_m; and how many on its other side.
struct Copies {
  int outer;
  int inner;
};

/// A curve on the case's first one or two spans, with that pattern at both ends.
SplineData with_ends(Trial& trial, int degree, Copies copies) {
  std::vector<double> t = breakpoints(trial.spline, 0);
  t.resize(std::min<std::size_t>(t.size(), trial.draw.between(2, 3)));
  for (int end = 0; end < 2; ++end) {  // the lower end is the upper end of the mirror image
    const double gap = t.back() - t.end()[-2];
    t.insert(t.end(), copies.inner + copies.outer, double{t.back()});
    for (int i = copies.outer; i < degree; ++i)
      t.push_back(std::max(trial.format.round(t.back() + gap), trial.format.next(t.back())));
    std::ranges::reverse(t);
    for (double& knot : t) knot = 0 - knot;
  }
  SplineData spline{{degree}, {reshaped(std::move(t), degree, trial.scope)}, trial.spline.components, {}};
  spline.coefficients = draw_coefficients(trial.draw, spline, trial.format, false);
  if (trial.spline.rational()) spline.weights = draw_weights(trial.draw, spline.size(0), trial.format, false);
  if (trial.scope.periodic) wrap_control_points(spline);
  return spline;
}

void ask_at_ends(Trial& trial, const SplineData& spline) {
  const double lower = spline.lower(0);
  const double upper = spline.upper(0);
  const std::vector<double> points{lower, trial.format.round(between(lower, upper, 0.375)), upper};
  trial.ask_at(spline, points);
  if (trial.subject.max_derivative > 0)
    trial.ask_at(spline, points, {trial.draw.between(1, std::clamp(spline.degree[0], 1, 4))});
}

void try_end_knots(Trial& trial) {
  if (trial.any_magnitude()) return ask_at_ends(trial, trial.spline);  // given knots stay as they are
  const int lowest = std::max(trial.subject.min_degree, 1);
  const int degree = std::min(lowest + static_cast<int>(trial.index % 6), trial.subject.max_degree);
  const int inner = trial.draw.between(0, degree);
  const SplineData full = with_ends(trial, degree, {0, degree});  // as after inserting unclamped ends n times
  const SplineData other = with_ends(trial, degree, {trial.draw.between(0, degree - inner), inner});
  ask_at_ends(trial, trial.scope.objection(full).empty() ? full : trial.spline);
  if (trial.scope.objection(other).empty()) ask_at_ends(trial, other);

  // There the last B-spline that is not zero in the domain is 1.
  if (multiplicity(full.knots[0], full.upper(0)) != degree + 1) return;
  const ExactSpline exact = to_exact(full);
  const auto last =
      std::span(exact.coefficients()).last((degree + 1) * full.components).first(full.components);
  trial.expect(trial.at(exact, {exact.axes()[0].upper()}) == Values(last.begin(), last.end()));
}

}  // namespace

Law end_knots_law() {
  return {.name = "end-knots",
          .identity = "an end has the limit from inside, however often its knot is repeated",
          .shape = {.min_degree = 1, .max_variables = 1, .weights = Shape::Weights::sometimes},
          .cases = 12,
          .run = try_end_knots};
}

}  // namespace splinecert
