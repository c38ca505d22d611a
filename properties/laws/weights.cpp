// With weights, s = A / w, where A is the spline of the w_i c_i and w that of the w_i. So A = w s, and
// D^r A = sum of (r choose k) D^k w D^{r-k} s.
#include <cmath>

#include "cases/reshape.hpp"
#include "laws/law.hpp"

namespace splinecert {
namespace {

/// High orders cancel so much as a rule that in float32 any answer would do. At the light end of a piece with
/// one light weight they hardly do, and on a long piece they do not overflow.
void ask_at_light_end(Trial& trial) {
  SplineData piece{{trial.n},
                   {std::vector<double>(trial.n + 1, 0)},
                   trial.spline.components,
                   trial.spline.coefficients,
                   {1}};
  piece.knots[0].resize(2 * (trial.n + 1), 8);
  piece.coefficients.resize((trial.n + 1) * piece.components);
  while (std::ssize(piece.weights) <= trial.n)
    piece.weights.push_back(trial.format.round(trial.draw.uniform(8, 15)));
  piece.knots[0] = reshaped(piece.knots[0], trial.n, trial.scope);
  if (piece.size(0) == piece.weights.size())
    trial.ask_at(piece, {piece.lower(0)}, {trial.draw.between(8, 14)});
}

void try_weights(Trial& trial) {
  const ExactSpline& nurbs = trial.exact();
  Values weighted = nurbs.coefficients();
  for (std::size_t i = 0; i < weighted.size(); ++i) weighted[i] *= nurbs.weights()[i / nurbs.components()];
  const ExactSpline w(nurbs.axes(), nurbs.weights());
  const int order = trial.draw.between(0, 2);
  const Values& x = trial.exact_points()[0];
  Values product(nurbs.components());
  for (int k = 0, binomial = 1; k <= order; binomial = binomial * (order - k) / (k + 1), ++k) {
    const Rational factor = binomial * trial.at(w, x, trial.order_along(k))[0];
    const Values s = trial.at(nurbs, x, trial.order_along(order - k));
    for (std::size_t c = 0; c < s.size(); ++c) product[c] += factor * s[c];
  }
  trial.expect(product == trial.at(ExactSpline(nurbs.axes(), weighted, nurbs.components()), x,
                                   trial.order_along(order)));
  trial.ask_values(trial.spline);
  trial.ask_values(trial.spline, trial.draw_orders());
  if (trial.offers(Operation::evaluate_limit) && trial.subject.protocol > 1) {
    const bool slope = trial.index % 3 == 0 && trial.n > 0 && trial.subject.max_derivative > 0;
    for (const Side side : {Side::left, Side::right})
      trial.ask(
          {Operation::evaluate_limit, trial.spline, trial.order_along(slope ? 1 : 0), trial.points, side});
  }
  if (trial.spline.variables() > 1 || trial.index % 3 != 0) return;
  if (trial.n > 5) return trial.ask_at(trial.spline, {trial.points.back()}, {trial.draw.between(2, 3)});

  // Unlike a polynomial's, these derivatives never end, so a table of binomials or factorials can be too
  // short. And uneven weights make each order far larger than the last.
  SplineData uneven = trial.spline;
  for (double& weight : uneven.weights) weight = trial.format.round(trial.draw.uniform(0.5, 2));
  const double heavy = std::ldexp(1.0, trial.draw.between(4, trial.format.digits() * 2 / 5));
  for (std::size_t i = trial.draw.below(uneven.weights.size()); i < uneven.weights.size(); i += trial.n + 2)
    uneven.weights[i] *= heavy;
  trial.ask_values(uneven, {trial.draw.between(1, 4)});
  if (trial.n > 3) return;
  trial.ask_at(trial.spline, {trial.points.back()}, {trial.draw.between(5, 14)});
  trial.ask_at(uneven, {trial.points.front()}, {trial.draw.between(5, 14)});
  ask_at_light_end(trial);
}

}  // namespace

Law weights_law() {
  return {.name = "weights",
          .identity = "a NURBS is a quotient of splines, with Leibniz's rule for its derivatives",
          .shape = {.max_degree = 12, .weights = Shape::Weights::always, .max_spans = 1200, .points = 12},
          .cases = 12,
          .run = try_weights};
}

}  // namespace splinecert
