// One variable of a spline, and its B-splines.
//
// Notation: degree n, m B-splines, knots t_0 .. t_{m+n}, domain [t_n, t_m]. Every template in the reference
// is compiled for Rational and Real. Axis, Spline, evaluate and scales also exist for long double, for rough
// work: its range and precision differ from one machine to the next.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include <splinecert/reference/number.hpp>

namespace splinecert::reference {

/// Which limit is taken at an interior knot. At the domain's ends it is always the limit from inside.
enum class Side : std::uint8_t { right, left };

template <class Number>
class Axis {
 public:
  /// Throws std::invalid_argument unless the knots do not decrease and t_n < t_m.
  Axis(int degree, std::vector<Number> knots);

  [[nodiscard]] int degree() const { return degree_; }
  [[nodiscard]] const std::vector<Number>& knots() const { return knots_; }
  /// The number m of B-splines.
  [[nodiscard]] std::size_t size() const { return knots_.size() - degree_ - 1; }
  [[nodiscard]] const Number& lower() const { return knots_[degree_]; }
  [[nodiscard]] const Number& upper() const { return knots_[size()]; }

  /// The l with t_l < t_{l+1} whose piece holds at x. Outside the domain it is the nearer end's.
  [[nodiscard]] std::size_t span(const Number& x, Side side = Side::right) const;

 private:
  int degree_;
  std::vector<Number> knots_;
};

/// Numbers that belong to the B-splines first, first + 1, ...; those of all other B-splines are zero.
template <class Number>
struct BasisValues {
  std::size_t first = 0;
  std::vector<Number> values;
};

/// A derivative of the n + 1 B-splines that are active at x. Throws std::domain_error outside the domain.
template <class Number>
BasisValues<Number> basis(const Axis<Number>& axis, const Number& x, int derivative = 0,
                          Side side = Side::right);

/// The same for the rational basis functions w_i B_i / (sum of w_j B_j), given a positive weight for each of
/// the m B-splines.
template <class Number>
BasisValues<Number> basis(const Axis<Number>& axis, const std::vector<Number>& weights, const Number& x,
                          int derivative = 0, Side side = Side::right);

/// A derivative of the one B-spline on these n + 2 knots, anywhere on the line.
template <class Number>
Number bspline(const std::vector<Number>& knots, const Number& x, int derivative = 0,
               Side side = Side::right);

/// The Greville abscissae (t_{i+1} + ... + t_{i+n}) / n. For degree 0, the midpoints of the spans.
template <class Number>
std::vector<Number> greville(const Axis<Number>& axis);

}  // namespace splinecert::reference
