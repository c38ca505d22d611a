// The public calls that evaluate at scattered points.
#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>

#include "arguments.hpp"
#include "environment.hpp"
#include "error_bound.hpp"
#include "evaluator.hpp"
#include "leibniz.hpp"
#include "parallel.hpp"
#include "single.hpp"

namespace splinecert::fast {
namespace {

using detail::Access;
using detail::Orders;

/// The derivatives of these orders side by side, for each point.
std::vector<double> side_by_side(const Spline& spline, std::span<const double> points,
                                 const std::vector<Orders>& derivatives, Options options) {
  const std::size_t count = detail::checked_point_count(points, spline.variables());
  const std::size_t components = spline.components();
  std::vector<double> result =
      detail::allocate_values(detail::checked_product(count, derivatives.size() * components));
  std::vector<double> values(count * components);
  for (std::size_t k = 0; k < derivatives.size(); ++k) {
    options.derivative.assign(derivatives[k].begin(), derivatives[k].begin() + std::ssize(spline.axes()));
    evaluate(spline, points, values, options);
    for (std::size_t p = 0; p < count; ++p) {
      std::copy_n(&values[p * components], components, &result[(p * derivatives.size() + k) * components]);
    }
  }
  return result;
}

}  // namespace

void evaluate(const Spline& spline, std::span<const double> points, std::span<double> values,
              const Options& options) {
  const detail::DefaultEnvironment environment;
  const detail::SplineState& state = Access::state(spline);
  const Orders orders = detail::checked_orders(options, state.plain.variables, state.rational());
  const std::size_t count = detail::checked_batch(state, points, values);
  if (points.size() == 1 && !state.rational() && state.axis(0).contains(points[0])) {
    const detail::Form* form = state.form(orders);
    if (form != nullptr && form->fits_kernels) {
      detail::evaluate_single(*form, points[0], options.side, values.data());
      return;
    }
  }
  detail::for_parts(count, detail::points_worth_a_thread, options.threads,
                    [&](std::size_t begin, std::size_t end) {
                      detail::Evaluator(state, orders, options).run(points.data(), begin, end, values.data());
                    });
}

std::vector<double> evaluate(const Spline& spline, std::span<const double> points, const Options& options) {
  std::vector<double> values = detail::allocate_values(
      detail::checked_product(detail::checked_point_count(points, spline.variables()), spline.components()));
  evaluate(spline, points, values, options);
  return values;
}

void evaluate_with_bound(const Spline& spline, std::span<const double> points, std::span<double> values,
                         std::span<double> bounds, const Options& options) {
  const detail::DefaultEnvironment environment;
  const detail::SplineState& state = Access::state(spline);
  const std::size_t variables = spline.variables();
  const std::size_t components = spline.components();
  const std::size_t count = detail::checked_point_count(points, variables);
  detail::check_room(bounds, count, components);
  detail::check_apart(bounds, points, "the bounds must not overlap the points");
  detail::check_apart(bounds, values, "the bounds must not overlap the values");
  evaluate(spline, points, values, options);

  // The last factor covers the terms of second order and the roundings in S itself. Each underflow is an
  // error below 2^-1074, which at most a coefficient and the gain multiply, and there are far fewer than
  // 2^52.
  const Orders orders = detail::checked_orders(options, variables, false);
  const double relative = detail::roundings(state, orders) * 0x1p-53 * (1 + 0x1p-10);
  const double underflow = 0x1p-1022 * std::max(1.0, state.largest_coefficient) * state.gain(orders);
  detail::CarefulEvaluator careful(state, orders, options.side, Outside::nan);
  std::fill(bounds.begin(), bounds.end(), std::numeric_limits<double>::infinity());
  for (std::size_t p = 0; p < count; ++p) {
    if (!detail::in_domain(state, &points[p * variables])) continue;
    const std::span<const detail::Wide> scales = careful.scales(&points[p * variables]);
    for (std::size_t c = 0, i = p * components; c < components; ++c, ++i) {
      if (std::isfinite(values[i])) bounds[i] = static_cast<double>(scales[c] * relative) + underflow;
    }
  }
}

std::vector<double> derivatives(const Spline& spline, std::span<const double> points,
                                const Options& options) {
  const Orders last = detail::checked_orders(options, spline.variables(), true);
  std::vector<Orders> all{Orders{}};
  for (Orders k{}; detail::advance(k, last, spline.variables());) all.push_back(k);
  return side_by_side(spline, points, all, options);
}

std::vector<double> gradient(const Spline& spline, std::span<const double> points, const Options& options) {
  if (!options.derivative.empty())
    throw std::invalid_argument("a gradient takes no derivative in its options");
  std::vector<Orders> all(spline.variables());
  for (std::size_t v = 0; v < all.size(); ++v) all[v][v] = 1;
  return side_by_side(spline, points, all, options);
}

}  // namespace splinecert::fast
