#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "arguments.hpp"
#include "change_basis.hpp"
#include "derivative_set.hpp"
#include "differences.hpp"
#include "environment.hpp"
#include "kernels/kernels.hpp"
#include "paths.hpp"
#include "state.hpp"

namespace splinecert::fast {
namespace detail {
namespace {

void fill(Form& form, std::span<const double> coefficients) {
  form.coefficients = AlignedArray(coefficients.size());
  classify(form, copy_coefficients(coefficients, form.coefficients.data()));
}

}  // namespace

SplineState::SplineState(std::vector<Axis> given_axes, std::span<const double> coefficients,
                         std::size_t components, std::span<const double> given_weights)
    : axes(std::move(given_axes)) {
  using std::to_string;
  const DefaultEnvironment environment;
  check_variables(axes.size());
  if (components == 0) throw std::invalid_argument("a spline has at least one component");
  plain.variables = axes.size();
  plain.width = components;
  double control_points = 1;
  for (std::size_t v = 0; v < axes.size(); ++v) {
    plain.axes[v] = &Access::state(axes[v]);
    control_points *= static_cast<double>(axis(v).size);
    periodic = periodic || axis(v).periodic;
  }
  const double expected = control_points * static_cast<double>(components);
  if (expected != static_cast<double>(coefficients.size())) {
    throw std::invalid_argument("the degrees, knots and components call for " + text(expected) +
                                " coefficients, not " + to_string(coefficients.size()));
  }
  plain.coefficients = AlignedArray(coefficients.size());
  largest_coefficient = copy_coefficients(coefficients, plain.coefficients.data());
  if (!std::isfinite(largest_coefficient)) {
    const auto bad =
        std::find_if(coefficients.begin(), coefficients.end(), [](double c) { return !std::isfinite(c); });
    throw std::invalid_argument("coefficients[" + to_string(bad - coefficients.begin()) +
                                "] = " + text(*bad) + "; coefficients must be finite");
  }
  classify(plain, largest_coefficient);
  if (given_weights.empty()) return;

  check_weights(given_weights, control_points);
  weights = AlignedArray(given_weights.size());
  std::copy(given_weights.begin(), given_weights.end(), weights.data());
  const auto [least, largest] = std::minmax_element(given_weights.begin(), given_weights.end());
  weight_scale = std::ldexp(1.0, -std::ilogb(*least));
  weight_ratio = *largest / *least;
}

SplineState::~SplineState() = default;

const DerivativeSet& SplineState::derivative_set(Selection selection, const Orders& last) const {
  return sets_.get({selection, last},
                   [&] { return std::make_unique<DerivativeSet>(*this, selection, last); });
}

const Form* SplineState::form(const Orders& orders, Terms terms) const {
  bool differentiated = false;
  for (std::size_t v = 0; v < plain.variables; ++v) {
    if (orders[v] > axis(v).n) return nullptr;
    differentiated = differentiated || orders[v] > 0;
  }
  if (!differentiated && !rational() && !periodic && terms == Terms::actual) return &plain;
  return &forms_.get({orders, terms}, [&] { return build_form(orders, terms); });
}

std::unique_ptr<Form> SplineState::build_form(const Orders& orders, Terms terms) const {
  auto result = std::make_unique<Form>();
  result->variables = plain.variables;
  result->width = plain.width + (rational() ? 1 : 0);
  for (std::size_t v = 0; v < plain.variables; ++v)
    result->axes[v] = periodic ? &axis(v) : &axis(v).derived(orders[v]);

  // With every weight at least 1, dividing by w does not enlarge an underflow. A ratio of weights near the
  // range of doubles would, through the B-splines that underflow, so such splines take the careful path.
  if (!(weight_ratio < harmless_gain && weight_scale < moderate_limit &&
        largest_coefficient * weight_ratio < moderate_limit)) {
    return result;
  }
  std::vector<double> values;
  values.reserve(plain.coefficients.view().size() + weights.view().size());
  if (rational()) {
    const double* c = plain.coefficients.data();
    for (const double weight : weights.view()) {
      for (std::size_t i = 0; i < plain.width; ++i) values.push_back(weight * weight_scale * *c++);
      values.push_back(weight * weight_scale);
    }
  } else {
    values.assign(plain.coefficients.view().begin(), plain.coefficients.view().end());
  }
  if (terms == Terms::absolute) {
    for (double& value : values) value = std::abs(value);
  }
  values = derivative_coefficients(*this, values, orders, terms);
  if (periodic) {
    open_form(*result, orders, values);
  } else {
    fill(*result, values);
  }
  return result;
}

/// The differences are taken before an axis is clamped, since they would be larger after it.
void SplineState::open_form(Form& form, const Orders& orders, std::span<const double> values) const {
  if (!std::all_of(values.begin(), values.end(), [](double value) { return std::isfinite(value); })) return;
  std::vector<Axis> derived;
  for (std::size_t v = 0; v < plain.variables; ++v) {
    const std::size_t dropped = axis(v).periodic ? 0 : orders[v];
    const std::span<const double> t = axis(v).knots();
    derived.emplace_back(axis(v).n - orders[v], t.subspan(dropped, t.size() - 2 * dropped), axis(v).periodic);
  }
  Spline open(std::move(derived), values, form.width);
  for (std::size_t v = 0; v < plain.variables; ++v) {
    const AxisState& along = Access::state(open).axis(v);
    open = along.shifts_exactly ? detail::spelt_out(open, v)
                                : change_basis(open, v, clamped_axis(along, along.lower, along.upper));
  }
  form.own_axes = open.axes();
  for (std::size_t v = 0; v < plain.variables; ++v) form.axes[v] = &Access::state(form.own_axes[v]);
  fill(form, open.coefficients());
}

double SplineState::gain(const Orders& orders) const {
  double result = weight_ratio;
  int total = 0;
  for (std::size_t v = 0; v < plain.variables; ++v) {
    const int steps = rational() ? orders[v] : std::min(orders[v], axis(v).n);
    result *= axis(v).gain(steps);
    total += steps;
  }
  // Leibniz's rule, unrolled, has fewer than (2k)^k terms for order k, each with up to k ratios of weights.
  for (int i = 0; rational() && i < total; ++i) result *= 2 * total * weight_ratio;
  return result;
}

}  // namespace detail

Spline::Spline(std::vector<Axis> axes, std::span<const double> coefficients, std::size_t components,
               std::span<const double> weights)
    : state_(std::make_shared<detail::SplineState>(std::move(axes), coefficients, components, weights)) {}

const std::vector<Axis>& Spline::axes() const {
  return state_->axes;
}

std::size_t Spline::variables() const {
  return state_->plain.variables;
}

std::size_t Spline::components() const {
  return state_->plain.width;
}

std::span<const double> Spline::coefficients() const {
  return state_->plain.coefficients.view();
}

std::span<const double> Spline::weights() const {
  return state_->weights.view();
}

bool Spline::rational() const {
  return state_->rational();
}

}  // namespace splinecert::fast
