// Small tools that the reference's source files share.
#pragma once

#include <cmath>
#include <cstddef>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <vector>

#include <splinecert/reference/spline.hpp>

namespace splinecert::reference::detail {

using Index = std::ptrdiff_t;
using MultiIndex = std::vector<int>;

/// A number for a message.
template <class Number>
std::string text(const Number& value);

template <class Number>
bool is_finite(const Number& value) {
  if constexpr (std::is_same_v<Number, Rational>) {
    return true;
  } else {
    using std::isfinite;
    return isfinite(value);
  }
}

/// Steps `index` through the box 0 <= index <= last in row-major order. False after the last.
inline bool advance(MultiIndex& index, const MultiIndex& last) {
  for (std::size_t v = index.size(); v-- > 0;) {
    if (index[v]++ < last[v]) return true;
    index[v] = 0;
  }
  return false;
}

/// The place of k - j in the row-major order of the box 0..last.
inline std::size_t place_of_difference(const MultiIndex& k, const MultiIndex& j, const MultiIndex& last) {
  std::size_t place = 0;
  for (std::size_t v = 0; v < k.size(); ++v) place = place * (last[v] + 1) + (k[v] - j[v]);
  return place;
}

/// The product of the binomial coefficients (k_v choose j_v).
template <class Number>
Number binomial(const MultiIndex& k, const MultiIndex& j) {
  Number result(1);
  for (std::size_t v = 0; v < k.size(); ++v) {
    for (int i = 1; i <= j[v]; ++i) result = result * (k[v] - i + 1) / i;
  }
  return result;
}

/// The derivative orders, one for each variable. With `whole_box`, all lower orders will be computed too.
MultiIndex checked_orders(const Options& options, std::size_t variables, bool whole_box);

void check_coordinate_count(std::size_t coordinates, std::size_t variables);

template <class Number>
void check_inside(const Axis<Number>& axis, const Number& x) {
  if (!(axis.lower() <= x && x <= axis.upper())) {
    throw std::domain_error(text(x) + " is outside the domain [" + text(axis.lower()) + ", " +
                            text(axis.upper()) + "]");
  }
}

template <class Number>
const Axis<Number>& checked_axis(const Spline<Number>& spline, std::size_t axis) {
  if (axis >= spline.variables()) {
    throw std::invalid_argument("there is no axis " + std::to_string(axis) + "; the spline has " +
                                std::to_string(spline.variables()) + ", counted from 0");
  }
  return spline.axes()[axis];
}

template <class Number>
void check_no_weights(const Spline<Number>& spline, const std::string& what) {
  if (spline.rational()) throw std::invalid_argument(what + " is not defined for a spline with weights");
}

/// The whole number k with lower <= x - k (upper - lower) < upper.
template <class Number>
Number periods(const Axis<Number>& axis, const Number& x) {
  const Number ratio = (x - axis.lower()) / (axis.upper() - axis.lower());
  if constexpr (std::is_same_v<Number, Rational>) {
    const Rational truncated(numerator(ratio) / denominator(ratio));
    return truncated > ratio ? truncated - 1 : truncated;
  } else {
    using std::floor;
    return floor(ratio);
  }
}

/// Calls visit(control point, product of its factors) for every combination of one entry from each axis.
template <class Number, class Visit>
void for_each_term(const std::vector<Axis<Number>>& axes, const std::vector<BasisValues<Number>>& factors,
                   Visit&& visit) {
  const auto descend = [&](auto& self, std::size_t v, std::size_t place, const Number& product) -> void {
    for (std::size_t j = 0; j < factors[v].values.size(); ++j) {
      const std::size_t next = place * axes[v].size() + factors[v].first + j;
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
