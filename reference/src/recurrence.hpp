// The definition of a spline and of its B-splines, on which all of the reference rests. With
// h_i = t_{i+k} - t_i,
//
//   s(x)      = sum over i of c_i B_{i_1,n_1}(x_1) ... B_{i_d,n_d}(x_d)
//   B_{i,0}   = 1 on [t_i, t_{i+1}), and 0 elsewhere
//   B_{i,k}   = (x - t_i) B_{i,k-1} / h_i  +  (t_{i+k+1} - x) B_{i+1,k-1} / h_{i+1}
//   D B_{i,k} =         k B_{i,k-1} / h_i  -                k B_{i+1,k-1} / h_{i+1}
//
// On one span, only the B-splines whose support holds that span are not zero, so no h below is zero.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "support.hpp"

namespace splinecert::reference::detail {

/// The minus sign in the derivative's recurrence becomes a plus for the scale S.
enum class Signs : std::uint8_t { kept, dropped };

/// The given derivative of B_{span-n} .. B_span on the non-empty span, at x: a number, or the polynomial x.
/// Knots beyond either end repeat that end; the B-splines that need them are for the caller to drop.
template <class Number, class Value>
std::vector<Value> recurrence(const std::vector<Number>& knots, int n, Index span, const Value& x,
                              int derivative, Signs signs = Signs::kept) {
  const auto t = [&](Index i) -> const Number& {
    return knots[std::clamp<Index>(i, 0, std::ssize(knots) - 1)];
  };
  std::vector<Value> b(n + 1, Value(Number(0)));  // at degree k, b[j] is B_{span-k+j,k}
  if (derivative > n) return b;
  b[0] = Value(Number(1));
  for (int k = 1; k <= n; ++k) {
    for (int j = k - 1; j >= 0; --j) {
      const Index i = span - (k - 1) + j;
      const Value share = b[j] / Number(t(i + k) - t(i));  // B_{i,k-1} / h_i goes to B_{i,k} and B_{i-1,k}
      if (k <= n - derivative) {
        b[j + 1] = b[j + 1] + (x - t(i)) * share;
        b[j] = (Value(t(i + k)) - x) * share;
      } else {
        b[j + 1] = b[j + 1] + share * Number(k);
        b[j] = share * Number(signs == Signs::kept ? -k : k);
      }
    }
  }
  return b;
}

/// The B-splines of degree n on these knots that are active at x, anywhere on the line.
template <class Number>
BasisValues<Number> whole_line_basis(const std::vector<Number>& knots, int n, const Number& x, int derivative,
                                     Side side) {
  const auto above = side == Side::right ? std::upper_bound(knots.begin(), knots.end(), x)
                                         : std::lower_bound(knots.begin(), knots.end(), x);
  if (above == knots.begin() || above == knots.end()) return {};
  const Index span = above - knots.begin() - 1;
  const Index first = std::max<Index>(span - n, 0);
  const Index last = std::min<Index>(span, std::ssize(knots) - n - 2);
  const std::vector<Number> b = recurrence(knots, n, span, x, derivative);
  return {static_cast<std::size_t>(first),
          {b.begin() + (first - (span - n)), b.begin() + (last + 1 - (span - n))}};
}

/// The active B-splines at x; outside the domain, their end pieces.
template <class Number>
BasisValues<Number> extended_basis(const Axis<Number>& axis, const Number& x, int derivative, Side side,
                                   Signs signs = Signs::kept) {
  if (axis.periodic()) return extended_basis(axis.spelt_out(), axis.wrap(x, side), derivative, side, signs);
  const std::size_t span = axis.span(x, side);
  return {span - axis.degree(),
          recurrence(axis.knots(), axis.degree(), static_cast<Index>(span), x, derivative, signs)};
}

/// Calls visit(control point, product of its factors) for every combination of one entry from each axis.
template <class Number, class Visit>
void for_each_term(const std::vector<Axis<Number>>& axes, const std::vector<BasisValues<Number>>& factors,
                   Visit&& visit) {
  const auto descend = [&](auto& self, std::size_t v, std::size_t place, const Number& product) -> void {
    for (std::size_t j = 0; j < factors[v].values.size(); ++j) {
      const std::size_t next = place * axes[v].size() + (factors[v].first + j) % axes[v].size();
      const Number term = v == 0 ? factors[v].values[j] : Number(product * factors[v].values[j]);
      if (v + 1 == axes.size()) {
        visit(next, term);
      } else {
        self(self, v + 1, next, term);
      }
    }
  };
  descend(descend, 0, 0, Number(1));
}

/// The sum of c_i times the factors of i. With weights: the sum of w_i c_i, and then that of w_i.
template <class Number>
std::vector<Number> homogeneous_sum(const Spline<Number>& spline,
                                    const std::vector<BasisValues<Number>>& factors) {
  const std::size_t components = spline.components();
  std::vector<Number> sum(components + (spline.rational() ? 1 : 0), Number(0));
  for_each_term(spline.axes(), factors, [&](std::size_t i, Number factor) {
    if (spline.rational()) {
      factor *= spline.weights()[i];
      sum.back() += factor;
    }
    for (std::size_t c = 0; c < components; ++c) sum[c] += factor * spline.coefficients()[i * components + c];
  });
  return sum;
}

}  // namespace splinecert::reference::detail
