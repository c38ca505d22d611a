// On the knots a, .., a, b, .., b the spline is a Bezier curve, which de Casteljau's repeated interpolation
// evaluates.
#include "laws/law.hpp"

namespace splinecert {
namespace {

void try_de_casteljau(Trial& trial) {
  SplineData bezier = trial.spline;
  bezier.knots[0].assign(trial.n + 1, trial.spline.lower(0));
  bezier.knots[0].resize(2 * (trial.n + 1), trial.spline.upper(0));
  bezier.coefficients.resize((trial.n + 1) * bezier.components);
  const ExactSpline exact = to_exact(bezier);
  for (const Values& x : trial.exact_points()) {
    const Rational s = (x[0] - exact.axes()[0].lower()) / (exact.axes()[0].upper() - exact.axes()[0].lower());
    Values c = exact.coefficients();
    for (; c.size() > bezier.components; c.resize(c.size() - bezier.components)) {
      for (std::size_t i = 0; i + bezier.components < c.size(); ++i)
        c[i] += s * (c[i + bezier.components] - c[i]);
    }
    trial.expect(trial.at(exact, x) == c);
  }
  trial.ask_values(bezier);
  trial.ask_values(bezier, trial.draw_orders());
  // Subdivision, by which curves are drawn, asks for the ends and the middle.
  const double middle = trial.format.round(between(bezier.lower(0), bezier.upper(0), 0.5));
  trial.ask_at(bezier, {bezier.lower(0), middle, bezier.upper(0)});
}

}  // namespace

Law de_casteljau_law() {
  return {.name = "de-casteljau",
          .identity = "on Bezier knots the spline is what de Casteljau's algorithm gives",
          .shape = {.max_degree = 20, .max_variables = 1},
          .cases = 3,
          .run = try_de_casteljau};
}

}  // namespace splinecert
