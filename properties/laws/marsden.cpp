// Marsden's identity: (x - tau)^n = sum of psi_i(tau) B_i(x), with
// psi_i(tau) = (t_{i+1} - tau) ... (t_{i+n} - tau).
#include "laws/law.hpp"

namespace splinecert {
namespace {

void try_marsden(Trial& trial) {
  const Rational tau = reference::to_rational(trial.draw_coordinate());
  const Values& t = trial.exact_axis().knots();
  Values psi(trial.spline.size(trial.axis), 1);
  for (std::size_t i = 0; i < psi.size(); ++i) {
    for (int j = 1; j <= trial.n; ++j) psi[i] *= t[i + j] - tau;
  }
  const ExactSpline power = trial.along(psi);
  for (const Values& x : trial.exact_points()) {
    trial.expect(trial.at(power, x) == Values{Polynomial(x[trial.axis] - tau).power(trial.n).coefficient(0)});
  }
  // Near tau the terms cancel to a root of multiplicity n.
  const SplineData rounded = trial.rounded(power);
  trial.ask_values(rounded);
  trial.ask_values(rounded, trial.draw_orders());
}

bool prove_marsden(const SpanPattern& span) {
  // Both sides are polynomials in x and tau; compare the coefficients of each power of tau.
  const int n = span.axis.degree();
  const Polynomial binomials = (Polynomial(Rational(1)) - Polynomial::identity()).power(n);
  std::vector<Polynomial> psi;
  for (int i = 0; i <= n; ++i) psi.push_back(reference::marsden_coefficient(span.axis, i));
  for (int k = 0; k <= n; ++k) {
    Values c;
    for (const Polynomial& each : psi) c.push_back(each.coefficient(k));
    if (combination(c, span.b) != Polynomial::identity().power(n - k) * binomials.coefficient(k))
      return false;
  }
  return true;
}

}  // namespace

Law marsden_law() {
  return {.name = "marsden",
          .identity = "(x - tau)^n = sum of psi_i(tau) B_i(x)",
          .shape = {.max_degree = 20, .points = 16},
          .cases = 8,
          .run = try_marsden,
          .prove = prove_marsden};
}

}  // namespace splinecert
