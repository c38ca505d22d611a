// p = sum of (lambda_i p) B_i for every polynomial p of degree at most n, where the lambda_i are the dual
// functionals.
#include "laws/law.hpp"

namespace splinecert {
namespace {

void try_polynomial_reproduction(Trial& trial) {
  const ExactAxis& axis = trial.exact_axis();
  const Polynomial local = (Polynomial::identity() - axis.lower()) / (axis.upper() - axis.lower());
  Polynomial p;
  for (int k = trial.draw.between(0, trial.n); k >= 0; --k)
    p = p * local + Rational(trial.draw.pick({-3, -2, -1, 1, 2, 3}));
  const ExactSpline spline = trial.along(reference::polynomial_coefficients(axis, p));
  const int order = trial.draw.between(0, trial.n);
  for (const Values& x : trial.exact_points()) {
    trial.expect(trial.at(spline, x, trial.order_along(order)) == Values{p.derivative(order)(x[trial.axis])});
  }
  trial.ask_values(spline, trial.order_along(order));
}

bool prove_polynomial_reproduction(const SpanPattern& span) {
  for (int k = 0; k <= span.axis.degree(); ++k) {
    const Polynomial monomial = Polynomial::identity().power(k);
    if (combination(reference::polynomial_coefficients(span.axis, monomial), span.b) != monomial)
      return false;
  }
  return true;
}

}  // namespace

Law polynomial_reproduction_law() {
  return {.name = "polynomial-reproduction",
          .identity = "every polynomial of degree n is in the space",
          .shape = {.max_degree = 6},
          .cases = 3,
          .run = try_polynomial_reproduction,
          .prove = prove_polynomial_reproduction};
}

}  // namespace splinecert
