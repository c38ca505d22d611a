// One variable of a spline, and its B-splines.
//
// Notation: degree n, m B-splines, knots t_0 .. t_{m+n}, domain [t_n, t_m]. Every template in the reference
// is compiled for Rational and Real. Axis, Spline, evaluate and scales also exist for long double, for rough
// work: its range and precision differ from one machine to the next.
//
// Along a periodic axis the knots are those of one period, t_0 .. t_m, and there are m control points. They
// go on as t_{i+m} = t_i + (t_m - t_0), exactly, and c_{i+m} = c_i, and c_i multiplies the B-spline that
// starts at t_{i-n}. Every finite x is a point, whatever the rule for points outside, and t_m is the same
// point as t_0: the seam, which is a knot like any other.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include <splinecert/reference/number.hpp>

namespace splinecert::reference {

/// Which limit is taken at an interior knot. At the domain's ends it is always the limit from inside.
enum class Side : std::uint8_t { right, left };

template <class Number>
class Axis {
 public:
  /// Throws std::invalid_argument unless the knots do not decrease and the domain or the period has a length.
  Axis(int degree, std::vector<Number> knots, bool periodic = false);

  [[nodiscard]] int degree() const { return degree_; }
  [[nodiscard]] const std::vector<Number>& knots() const { return knots_; }
  [[nodiscard]] bool periodic() const { return spelt_out_ != nullptr; }
  /// The number m of B-splines.
  [[nodiscard]] std::size_t size() const { return knots_.size() - (periodic() ? 0 : degree_) - 1; }
  [[nodiscard]] const Number& lower() const { return knots_[periodic() ? 0 : degree_]; }
  [[nodiscard]] const Number& upper() const { return knots_[size()]; }
  /// Whether x is a point of the domain, as every x is on a periodic axis.
  [[nodiscard]] bool contains(const Number& x) const { return periodic() || (lower() <= x && x <= upper()); }

  /// For a periodic axis, the ordinary one on t_{-n} .. t_{m+n}, whose m + n B-splines have the coefficients
  /// c_0, c_1 and so on. For any other, the axis itself.
  [[nodiscard]] const Axis& spelt_out() const { return periodic() ? *spelt_out_ : *this; }

  /// The point that is a whole number of domain lengths from x, in [lower, upper) or, for the limit from the
  /// left, in (lower, upper].
  [[nodiscard]] Number wrap(const Number& x, Side side = Side::right) const;

  /// The l with t_l < t_{l+1} whose piece holds at x. Outside the domain it is the nearer end's. A periodic
  /// axis wraps x, and has c_l .. c_{l+n} active on that span.
  [[nodiscard]] std::size_t span(const Number& x, Side side = Side::right) const;

 private:
  int degree_;
  std::vector<Number> knots_;
  std::shared_ptr<const Axis> spelt_out_;
};

/// Numbers that belong to the B-splines first, first + 1, ...; those of all other B-splines are zero. On a
/// periodic axis the indices are taken modulo m, and numbers with the same index add up.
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

/// The Greville abscissae (t_{i+1} + ... + t_{i+n}) / n. For degree 0, the midpoints of the spans. On a
/// periodic axis they are those of the first m B-splines of the spelt-out form.
template <class Number>
std::vector<Number> greville(const Axis<Number>& axis);

}  // namespace splinecert::reference
