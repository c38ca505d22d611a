// What makes a spline, and a request to it, valid.
#include <splinecert/reference/spline.hpp>

#include <utility>

#include "support.hpp"

namespace splinecert::reference {

template <class Number>
Spline<Number>::Spline(std::vector<Axis<Number>> axes, std::vector<Number> coefficients,
                       std::size_t components, std::vector<Number> weights)
    : axes_(std::move(axes)),
      coefficients_(std::move(coefficients)),
      components_(components),
      weights_(std::move(weights)) {
  detail::check_variables(axes_.size());
  if (components_ == 0) throw std::invalid_argument("a spline has at least one component");
  Integer control_points = 1;
  for (const Axis<Number>& axis : axes_) control_points *= axis.size();
  if (control_points * components_ != coefficients_.size()) {
    throw std::invalid_argument("the degrees, knots and components call for " +
                                Integer(control_points * components_).str() + " coefficients, not " +
                                std::to_string(coefficients_.size()));
  }
  for (std::size_t i = 0; i < coefficients_.size(); ++i) {
    if (!detail::is_finite(coefficients_[i])) {
      throw std::invalid_argument("coefficients[" + std::to_string(i) + "] is not finite");
    }
  }
  if (rational()) detail::check_weights(weights_, coefficients_.size() / components_);
}

Spline<Real> to_real(const Spline<Rational>& spline) {
  const auto rounded = [](const std::vector<Rational>& values) {
    std::vector<Real> result;
    result.reserve(values.size());
    for (const Rational& value : values) result.push_back(to_real(value));
    return result;
  };
  std::vector<Axis<Real>> axes;
  for (const Axis<Rational>& axis : spline.axes())
    axes.emplace_back(axis.degree(), rounded(axis.knots()), axis.periodic());
  return {std::move(axes), rounded(spline.coefficients()), spline.components(), rounded(spline.weights())};
}

detail::MultiIndex detail::checked_orders(const Options& options, std::size_t variables, bool whole_box) {
  MultiIndex orders = options.derivative;
  if (orders.empty()) orders.resize(variables);
  if (orders.size() != variables) {
    throw std::invalid_argument("the derivative has " + std::to_string(orders.size()) +
                                " orders, but the spline has " + std::to_string(variables) + " variables");
  }
  constexpr double largest_box = 1024;  // Leibniz's rule costs the square of this
  double box = 1;
  for (const int order : orders) {
    if (order < 0) throw std::invalid_argument("a derivative's order must not be negative");
    box *= order + 1.0;
  }
  if (whole_box && box > largest_box) {
    throw std::invalid_argument("this derivative needs all lower ones, and there are more than 1024 of them");
  }
  return orders;
}

void detail::check_variables(std::size_t variables) {
  if (variables == 0 || variables > max_variables) {
    throw std::invalid_argument("a spline has 1 to 8 variables, not " + std::to_string(variables));
  }
}

void detail::check_coordinate_count(std::size_t coordinates, std::size_t variables) {
  if (coordinates != variables) {
    throw std::invalid_argument("the point has " + std::to_string(coordinates) +
                                " coordinates, but the spline has " + std::to_string(variables) +
                                " variables");
  }
}

template class Spline<Rational>;
template class Spline<Real>;
template class Spline<long double>;

}  // namespace splinecert::reference
