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

/// Throws unless there are 1 to max_digits.
void check_digits(long digits);

void check_variables(std::size_t variables);
void check_coordinate_count(std::size_t coordinates, std::size_t variables);

template <class Number>
void check_inside(const Axis<Number>& axis, const Number& x) {
  if (!axis.contains(x)) {
    throw std::domain_error(text(x) + " is outside the domain [" + text(axis.lower()) + ", " +
                            text(axis.upper()) + "]");
  }
}

template <class Number>
void check_knot_inside(const Axis<Number>& axis, const Number& knot) {
  if (!(axis.lower() <= knot && knot <= axis.upper())) {
    throw std::invalid_argument("the knot " + text(knot) + " is outside the domain [" + text(axis.lower()) +
                                ", " + text(axis.upper()) + "]");
  }
}

/// A knot to insert or remove, as one of the domain or of the period.
template <class Number>
Number checked_knot(const Axis<Number>& axis, const Number& knot) {
  if (axis.periodic() && (knot < axis.lower() || knot > axis.upper())) return axis.wrap(knot);
  check_knot_inside(axis, knot);
  return knot;
}

template <class Number>
void check_weights(const std::vector<Number>& weights, std::size_t control_points) {
  if (weights.size() != control_points) {
    throw std::invalid_argument("there are " + std::to_string(control_points) + " control points but " +
                                std::to_string(weights.size()) + " weights");
  }
  for (std::size_t i = 0; i < weights.size(); ++i) {
    if (!is_finite(weights[i]) || weights[i] <= 0) {
      throw std::invalid_argument("weights[" + std::to_string(i) + "] = " + text(weights[i]) +
                                  "; weights must be positive and finite");
    }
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

}  // namespace splinecert::reference::detail
