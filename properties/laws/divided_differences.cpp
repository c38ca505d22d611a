// B_i(x) = (t_{i+n+1} - t_i) [t_i, .., t_{i+n+1}] (. - x)_+^n: the definition that the reference does not
// use, and so a check of the reference itself. It takes nothing from there but rational numbers.
#include <algorithm>

#include "laws/law.hpp"

namespace splinecert {
namespace {

/// The r-th derivative at x of the B-spline on the knots t.
Rational by_divided_differences(std::span<const Rational> t, const Rational& x, int r, bool from_left) {
  const int n = static_cast<int>(t.size()) - 2;
  // D_y^k D_x^r (y - x)_+^n / k!, which is the divided difference on k + 1 equal knots y.
  const auto confluent = [&](const Rational& y, int k) {
    if (k + r > n || y < x || (y == x && !from_left)) return Rational(0);
    Rational value = r % 2 == 0 ? 1 : -1;
    for (int j = 0; j < k + r; ++j) value *= n - j;
    for (int j = 2; j <= k; ++j) value /= j;
    for (int j = k + r; j < n; ++j) value *= y - x;
    return value;
  };
  Values table;
  for (const Rational& knot : t) table.push_back(confluent(knot, 0));
  for (int k = 1; k <= n + 1; ++k) {
    for (int j = 0; j + k <= n + 1; ++j) {
      table[j] = t[j] == t[j + k] ? confluent(t[j], k) : (table[j + 1] - table[j]) / (t[j + k] - t[j]);
    }
  }
  return (t.back() - t.front()) * table[0];
}

void try_divided_differences(Trial& trial) {
  const std::size_t i = trial.active_index();
  const ExactSpline b = trial.along_unit(i);
  const std::span<const Rational> t = std::span(trial.exact_axis().knots()).subspan(i, trial.n + 2);
  const int order = trial.draw.between(0, trial.n);
  for (const Values& point : trial.exact_points()) {
    const Rational& x = point[trial.axis];
    const bool from_left = x == trial.exact_axis().upper();
    trial.expect(trial.at(b, point, trial.order_along(order)) ==
                 Values{by_divided_differences(t, x, order, from_left)});
  }
  trial.ask_values(b, trial.order_along(order));

  // The B-spline by itself, with its ends padded so that its support is the domain, at its own knots.
  const auto first = trial.spline.knots[trial.axis].begin() + static_cast<std::ptrdiff_t>(i);
  const std::vector<double> own(first, first + trial.n + 2);
  std::vector<double> padded(trial.n + 1 - multiplicity(own, own.front()), own.front());
  const std::size_t place = padded.size();
  padded.insert(padded.end(), own.begin(), own.end());
  padded.insert(padded.end(), trial.n + 1 - multiplicity(own, own.back()), own.back());
  SplineData alone{{trial.n}, {padded}, trial.spline.components, {}};
  alone.coefficients.resize(alone.size(0) * alone.components);
  std::fill_n(&alone.coefficients[place * alone.components], alone.components, 1);
  if (trial.scope.objection(alone).empty()) trial.ask_at(alone, distinct(own), {order});
}

bool prove_divided_differences(const SpanPattern& span) {
  // A polynomial of degree n is fixed by its derivatives at one point.
  const int n = span.axis.degree();
  for (int j = 0; j <= n; ++j) {
    for (int r = 0; r <= n; ++r) {
      const Rational defined =
          by_divided_differences(std::span(span.axis.knots()).subspan(j, n + 2), span.axis.lower(), r, false);
      if (span.b[j].derivative(r)(span.axis.lower()) != defined) return false;
    }
  }
  return true;
}

}  // namespace

Law divided_differences_law() {
  return {.name = "divided-differences",
          .identity = "the recurrence gives the B-splines that divided differences define",
          .run = try_divided_differences,
          .prove = prove_divided_differences};
}

}  // namespace splinecert
