// D B_{i,n} = n (B_{i,n-1} / (t_{i+n} - t_i) - B_{i+1,n-1} / (t_{i+n+1} - t_{i+1})), where a term over 0 is
// dropped.
#include "laws/law.hpp"

namespace splinecert {
namespace {

void try_basis_derivative(Trial& trial) {
  const std::size_t i = trial.active_index();
  const ExactSpline b = trial.along_unit(i);
  const int order = trial.draw.between(1, trial.n);
  for (const Values& point : trial.exact_points()) {
    const Rational& x = point[trial.axis];
    const reference::Side side =
        x == trial.exact_axis().upper() ? reference::Side::left : reference::Side::right;
    const auto term = [&](std::size_t first) {
      const std::span<const Rational> t = std::span(trial.exact_axis().knots()).subspan(first, trial.n + 1);
      if (t.front() == t.back()) return Rational(0);
      return reference::bspline(Values(t.begin(), t.end()), x, order - 1, side) / (t.back() - t.front());
    };
    trial.expect(trial.at(b, point, trial.order_along(order)) == Values{trial.n * (term(i) - term(i + 1))});
  }
  trial.ask_values(b, trial.order_along(order));
  if (trial.offers(Operation::basis) && trial.spline.variables() == 1)
    trial.ask_at(trial.spline, trial.points, {order}, Operation::basis);
}

bool prove_basis_derivative(const SpanPattern& span) {
  for (int r = 1; r <= span.axis.degree() + 1; ++r) {
    const std::vector<Polynomial> by_recurrence = reference::basis_pieces(span.axis, span.axis.degree(), r);
    for (std::size_t j = 0; j < span.b.size(); ++j) {
      if (by_recurrence[j] != span.b[j].derivative(r)) return false;
    }
  }
  return true;
}

}  // namespace

Law basis_derivative_law() {
  return {.name = "basis-derivative",
          .identity = "a B-spline's derivative is a difference of two of lower degree",
          .shape = {.min_degree = 1},
          .run = try_basis_derivative,
          .prove = prove_basis_derivative};
}

}  // namespace splinecert
