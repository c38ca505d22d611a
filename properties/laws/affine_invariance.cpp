// Moving the knots and x by the same map a x + b keeps the value and divides the r-th derivative by a^r. For
// a < 0 the knots and coefficients are reversed, and the two sides of a knot change places.
#include <algorithm>

#include "laws/law.hpp"

namespace splinecert {
namespace {

ExactSpline mapped(const ExactSpline& spline, std::size_t axis, const Rational& a, const Rational& b) {
  std::vector<ExactAxis> axes = spline.axes();
  Values knots;
  for (const Rational& knot : axes[axis].knots()) knots.push_back(a * knot + b);
  Values c = spline.coefficients();
  if (a < 0) {
    std::reverse(knots.begin(), knots.end());
    const std::size_t size = axes[axis].size();
    std::size_t inner = spline.components();
    for (std::size_t v = axis + 1; v < axes.size(); ++v) inner *= axes[v].size();
    for (std::size_t i = 0; i < c.size(); ++i)
      c[i] = spline.coefficients()[i + (size - 1 - 2 * (i / inner % size)) * inner];
  }
  axes[axis] = ExactAxis(axes[axis].degree(), std::move(knots));
  return {std::move(axes), std::move(c), spline.components()};
}

void try_affine_invariance(Trial& trial) {
  const Rational a = Rational(trial.draw.pick({-7, -1, 2, 5})) / 3;
  const Rational b = trial.draw.between(-5, 5);
  const int order = trial.draw.between(0, trial.n);
  const ExactSpline image = mapped(trial.exact(), trial.axis, a, b);
  for (const Values& x : trial.exact_points()) {
    // The side is one for all axes, so in a tensor product it cannot be turned for this one alone.
    const Values& t = trial.exact_axis().knots();
    const bool turns = a < 0 && std::binary_search(t.begin(), t.end(), x[trial.axis]);
    if (turns && x.size() > 1) continue;
    Values y = x;
    y[trial.axis] = a * x[trial.axis] + b;
    Values value =
        trial.at(image, y, trial.order_along(order), turns ? reference::Side::left : reference::Side::right);
    for (Rational& component : value) component *= Polynomial(a).power(order).coefficient(0);
    trial.expect(value == trial.at(trial.exact(), x, trial.order_along(order)));
  }
  // The mirror image is exact in floating point. It has the same sizes, so a stale cache shows.
  std::vector<double> mirrored = trial.points;
  for (std::size_t i = trial.axis; i < mirrored.size(); i += trial.spline.variables())
    mirrored[i] = -mirrored[i];
  trial.ask_values(trial.spline, trial.order_along(order));
  trial.ask_at(to_data(mapped(trial.exact(), trial.axis, -1, 0)), mirrored, trial.order_along(order));
}

}  // namespace

Law affine_invariance_law() {
  return {.name = "affine-invariance",
          .identity = "values are invariant under affine maps of the axis, and under reversal",
          .run = try_affine_invariance};
}

}  // namespace splinecert
