// The textbook ways to evaluate a spline, which the studies compare. They are written plainly over a number
// type, for one variable and one component, and for a derivative of order at most the degree.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

namespace splinecert::reports {

enum class Algorithm : std::uint8_t {
  knot_differences,  ///< de Boor's step with both weights from differences of knots
  one_minus_w,       ///< de Boor's step as (1 - w) a + w b
  increment,         ///< de Boor's step as a + w (b - a)
  basis_dot,         ///< the values of the B-splines, then a dot product
  power_form,        ///< Taylor coefficients at the span's left knot, then Horner's rule
  divided_differences,
};

inline std::string_view name_of(Algorithm algorithm) {
  constexpr std::array<std::string_view, 6> names{"de Boor, knot differences", "de Boor, 1-w",
                                                  "de Boor, a+w(b-a)",         "basis and dot product",
                                                  "local power form",          "divided differences"};
  return names.at(static_cast<std::size_t>(algorithm));
}

template <class Number>
struct Curve {
  std::size_t n = 0;      ///< the degree
  std::vector<Number> t;  ///< the knots
  std::vector<Number> c;  ///< the coefficients

  /// The l with t_l <= x < t_{l+1}; at the right end, the last span that is not empty.
  [[nodiscard]] std::size_t span(const Number& x) const {
    const auto next =
        x < t[c.size()] ? std::upper_bound(t.begin(), t.end(), x) : std::lower_bound(t.begin(), t.end(), x);
    return static_cast<std::size_t>(next - t.begin()) - 1;
  }
};

/// The line through (low, a) and (high, b), at x.
template <class Number>
Number de_boor_step(Algorithm form, const Number& a, const Number& b, const Number& low, const Number& high,
                    const Number& x) {
  const Number w = (x - low) / (high - low);
  if (form == Algorithm::one_minus_w) return (1 - w) * a + w * b;
  if (form == Algorithm::increment) return a + w * (b - a);
  return (high - x) / (high - low) * a + w * b;
}

/// The first r rows of the triangle differentiate, and the others interpolate.
template <class Number>
Number de_boor(Algorithm form, const Curve<Number>& s, std::size_t l, const Number& x, std::size_t r) {
  std::vector<Number> d(s.c.begin() + (l - s.n), s.c.begin() + (l + 1));
  for (std::size_t row = 1; row <= s.n; ++row) {
    const std::size_t q = s.n - row + 1;
    for (std::size_t j = s.n; j >= row; --j) {
      const Number& low = s.t[l - s.n + j];
      const Number& high = s.t[l - s.n + j + q];
      d[j] = row <= r ? Number(q) * (d[j] - d[j - 1]) / (high - low)
                      : de_boor_step(form, d[j - 1], d[j], low, high, x);
    }
  }
  return d[s.n];
}

/// Raises the B-splines that are active on span l from degree 0 to n; the last r steps differentiate.
template <class Number>
Number basis_dot(const Curve<Number>& s, std::size_t l, const Number& x, std::size_t r) {
  std::vector<Number> b(s.n + 1, Number(0));
  b[0] = 1;
  for (std::size_t q = 1; q <= s.n; ++q) {
    const bool differentiate = q + r > s.n;
    Number carried = 0;
    for (std::size_t j = 0; j < q; ++j) {
      const Number& low = s.t[l + 1 + j - q];
      const Number& high = s.t[l + 1 + j];
      const Number share = b[j] / (high - low);
      b[j] = carried + (differentiate ? -Number(q) : high - x) * share;
      carried = (differentiate ? Number(q) : x - low) * share;
    }
    b[q] = carried;
  }
  Number sum = 0;
  for (std::size_t j = 0; j <= s.n; ++j) sum += s.c[l - s.n + j] * b[j];
  return sum;
}

/// The sum over k >= r of D^k s(t_l) h^(k-r) / (k-r)!, where h = x - t_l.
template <class Number>
Number power_form(const Curve<Number>& s, std::size_t l, const Number& x, std::size_t r) {
  const Number h = x - s.t[l];
  Number sum = 0;
  for (std::size_t k = s.n + 1; k-- > r;) {
    sum = de_boor(Algorithm::knot_differences, s, l, s.t[l], k) + sum * h / Number(k - r + 1);
  }
  return sum;
}

/// The k-th Taylor coefficient of (. - x)^p at t, which is binomial(p, k) (t - x)^(p-k).
template <class Number>
Number power_coefficient(const Number& distance, std::size_t p, std::size_t k) {
  if (k > p) return Number(0);
  Number result = 1;
  for (std::size_t i = 0; i < k; ++i) result = result * Number(p - i) / Number(i + 1);
  for (std::size_t i = k; i < p; ++i) result *= distance;
  return result;
}

/// The definition: B_i(x) = (t_{i+n+1} - t_i) [t_i, ..., t_{i+n+1}] (. - x)_+^n.
template <class Number>
Number divided_differences(const Curve<Number>& s, std::size_t l, const Number& x, std::size_t r) {
  const std::size_t first = l - s.n;
  const auto truncated_power = [&](std::size_t i, std::size_t k) {
    return i > l ? power_coefficient<Number>(s.t[i] - x, s.n - r, k) : Number(0);
  };
  std::vector<Number> table;
  for (std::size_t i = first; i <= l + s.n + 1; ++i) table.push_back(truncated_power(i, 0));
  for (std::size_t k = 1; k <= s.n + 1; ++k) {
    for (std::size_t j = 0; j + k < table.size(); ++j) {
      const Number width = s.t[first + j + k] - s.t[first + j];
      table[j] = width == 0 ? truncated_power(first + j, k) : (table[j + 1] - table[j]) / width;
    }
  }
  Number sum = 0;
  for (std::size_t i = first; i <= l; ++i) sum += s.c[i] * (s.t[i + s.n + 1] - s.t[i]) * table[i - first];
  for (std::size_t k = 0; k < r; ++k) sum *= -Number(s.n - k);
  return sum;
}

/// The derivative of order r at a point of the domain.
template <class Number>
Number evaluate_by(Algorithm algorithm, const Curve<Number>& s, const Number& x, std::size_t r = 0) {
  const std::size_t l = s.span(x);
  if (algorithm == Algorithm::basis_dot) return basis_dot(s, l, x, r);
  if (algorithm == Algorithm::power_form) return power_form(s, l, x, r);
  if (algorithm == Algorithm::divided_differences) return divided_differences(s, l, x, r);
  return de_boor(algorithm, s, l, x, r);
}

/// Boehm's insertion of one knot, which is one row of de Boor's triangle.
template <class Number>
Curve<Number> insert_by(Algorithm form, const Curve<Number>& s, const Number& x) {
  const std::size_t l = s.span(x);
  Curve<Number> result = s;
  result.t.insert(result.t.begin() + (l + 1), x);
  result.c.insert(result.c.begin() + (l + 1), s.c[l]);
  for (std::size_t i = l + 1 - s.n; i <= l; ++i) {
    result.c[i] = de_boor_step(form, s.c[i - 1], s.c[i], s.t[i], s.t[i + s.n], x);
  }
  return result;
}

}  // namespace splinecert::reports
