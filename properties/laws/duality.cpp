// lambda_i (sum of c_j B_j) = c_i, whichever tau in the support of B_i the functional is taken at.
#include "laws/law.hpp"

namespace splinecert {
namespace {

void try_duality(Trial& trial) {
  Values c;
  for (std::size_t i = 0; i < trial.spline.size(trial.axis); ++i) c.emplace_back(trial.draw.between(-9, 9));
  const ExactSpline spline = trial.along(c);
  for (const Values& point : trial.exact_points()) {
    const Rational& tau = point[trial.axis];
    Values derivatives;
    for (int r = 0; r <= trial.n; ++r)
      derivatives.push_back(trial.at(spline, point, trial.order_along(r))[0]);
    const std::size_t span = trial.exact_axis().span(tau);
    for (std::size_t i = span - trial.n; i <= span; ++i) {
      trial.expect(reference::dual_functional(trial.exact_axis(), i, tau, derivatives) == c[i]);
    }
  }
  // The functionals are made of every derivative at one point.
  const SplineData rounded = trial.rounded(spline);
  const std::vector<double> tau = trial.points_at({trial.draw_coordinate()});
  for (int r = 0; r <= trial.n; ++r) trial.ask_at(rounded, tau, trial.order_along(r));
}

bool prove_duality(const SpanPattern& span) {
  // lambda_i B_j as a polynomial in tau must be the constant 1 or 0.
  const int n = span.axis.degree();
  Rational factorial = 1;
  for (int k = 2; k <= n; ++k) factorial *= k;
  for (int i = 0; i <= n; ++i) {
    std::vector<Polynomial> psi{reference::marsden_coefficient(span.axis, i)};  // and (-D)^k of it
    for (int k = 1; k <= n; ++k) psi.push_back(psi.back().derivative() / Rational(-1));
    for (int j = 0; j <= n; ++j) {
      Polynomial sum;
      for (int r = 0; r <= n; ++r) sum = sum + psi[n - r] * span.b[j].derivative(r);
      if (sum != Polynomial(i == j ? factorial : 0)) return false;
    }
  }
  return true;
}

}  // namespace

Law duality_law() {
  return {.name = "duality",
          .identity = "the dual functionals give back the coefficients, for any tau in the support",
          .shape = {.max_degree = 6},
          .cases = 3,
          .run = try_duality,
          .prove = prove_duality};
}

}  // namespace splinecert
