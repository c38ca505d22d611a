// At a knot of multiplicity mu, a spline has n - mu continuous derivatives, and the B-spline that starts
// there with all mu copies has no more.
#include <algorithm>
#include <array>

#include "laws/law.hpp"
#include "requests/knot_runs.hpp"

namespace splinecert {
namespace {

/// A span that is found by arithmetic, and not by comparisons, goes wrong at only a few of many knots.
void ask_at_every_knot(Trial& trial, const SplineData& curve) {
  const std::vector<double> breaks = breakpoints(curve, 0);
  std::vector<double> points;
  for (const double knot : std::span(breaks).subspan(1, breaks.size() - 2)) {
    if (knot != 0) points.insert(points.end(), {trial.format.next(knot, -1), knot});
  }
  trial.ask_at(curve, points, {trial.n});
}

/// A uniform curve whose knots meet the edges of a table's equal buckets.
SplineData on_round_numbers(const Trial& trial) {
  constexpr std::array counts{80, 100, 96, 120, 160, 200};
  const int spans = counts[trial.index % counts.size()];
  SplineData curve{{trial.n}, {{}}, trial.spline.components, {}};
  for (int i = -trial.n; i <= spans + trial.n; ++i) {
    const double knot = std::clamp(i, 0, spans);
    curve.knots[0].push_back(trial.format.round(trial.index % 2 == 0 ? knot : knot / spans));
  }
  for (int i = 0; i < spans + trial.n; ++i)
    curve.coefficients.insert(curve.coefficients.end(), curve.components, i % 2 == 0 ? 1 : -2);
  return curve;
}

void try_smoothness(Trial& trial) {
  const std::vector<double> breaks = breakpoints(trial.spline, trial.axis);
  if (breaks.size() == 2) return;
  const double knot = breaks[1 + trial.draw.below(breaks.size() - 2)];
  const std::vector<double>& t = trial.spline.knots[trial.axis];
  const int mu = std::min(multiplicity(t, knot), trial.n + 1);
  const int broken = trial.n - mu + 1;
  Values x = trial.exact_points()[0];
  for (std::size_t v = 0; v < x.size(); ++v) {  // the side holds for every axis, so the others keep off knots
    const ExactAxis& other = trial.exact().axes()[v];
    const std::size_t span = other.span(x[v]);
    x[v] = (other.knots()[span] + other.knots()[span + 1]) / 2;
  }
  x[trial.axis] = reference::to_rational(knot);
  const auto continuous = [&](const ExactSpline& spline, int order) {
    return trial.at(spline, x, trial.order_along(order), reference::Side::left) ==
           trial.at(spline, x, trial.order_along(order));
  };
  for (int order = 0; order < broken; ++order) trial.expect(continuous(trial.exact(), order));
  trial.expect(
      !continuous(trial.along_unit(std::upper_bound(t.begin(), t.end(), knot) - t.begin() - mu), broken));

  // The first derivative that jumps shows which piece the subject takes.
  std::vector<double> around{knot, knot};
  if (knot != 0) around = {trial.format.next(knot, -1), knot, trial.format.next(knot), knot};
  const std::vector<double> points = trial.points_at(around);
  trial.ask_at(trial.spline, points, trial.order_along(broken));
  if (trial.offers(Operation::evaluate_limit))
    trial.ask_at(trial.spline, points, trial.order_along(broken), Operation::evaluate_limit);
  if (trial.spline.variables() > 1 || breaks.size() < 10) return;
  ask_at_every_knot(trial, trial.spline);
  if (breaks.size() > 64) ask_at_every_knot(trial, on_round_numbers(trial));
}

/// At the upper end of the span n, whose pieces are given: all B-splines have n - mu continuous derivatives,
/// and the next one jumps for some.
bool is_as_smooth_as_stated(const ExactAxis& axis, const std::vector<Polynomial>& before, int mu) {
  const int n = axis.degree();
  const Rational& knot = axis.knots()[n + 1];
  const std::vector<Polynomial> after = reference::basis_pieces(axis, n + mu);
  bool jumps = false;
  for (int i = 0; i <= n + mu; ++i) {
    Polynomial step = (i >= mu ? after[i - mu] : Polynomial()) - (i <= n ? before[i] : Polynomial());
    for (int r = 0; r <= n - mu; ++r, step = step.derivative()) {
      if (step(knot) != 0) return false;
    }
    jumps = jumps || step(knot) != 0;
  }
  return jumps;
}

// The next span's pieces depend on mu more knots than this one's. Each way in which those can be equal or
// distinct is tried, so over all patterns this meets every pair of neighbouring spans.
bool prove_smoothness(const SpanPattern& span) {
  const int n = span.axis.degree();
  const Values known(span.axis.knots().begin(), span.axis.knots().end() - 1);
  const auto copies = static_cast<int>(std::count(known.begin(), known.end(), span.axis.upper()));
  for (unsigned closed = 0; closed < 1U << (copies == n ? n + 1 : copies); ++closed) {
    Values t = known;
    for (int gap = 0; gap <= n + 1; ++gap)
      t.push_back(t.back() + ((closed >> gap) % 2 == 1 ? 0 : 2 + gap * gap));
    if (n == 0 && closed > 0) break;
    const auto mu = static_cast<int>(std::count(t.begin(), t.end(), t[n + 1]));
    if (mu > n + 1) continue;  // more copies only add B-splines that are zero
    const ExactAxis axis(n, t);
    if (!is_as_smooth_as_stated(axis, n == 0 ? reference::basis_pieces(axis, 0) : span.b, mu)) return false;
  }
  return true;
}

}  // namespace

Law smoothness_law() {
  return {.name = "smoothness",
          .identity = "smoothness at a knot is exactly n minus its multiplicity",
          .shape = {.max_spans = 300},
          .cases = 12,
          .run = try_smoothness,
          .prove = prove_smoothness};
}

}  // namespace splinecert
