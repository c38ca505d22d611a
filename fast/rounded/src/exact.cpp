#include <limits>

#include <splinecert/reference/batch.hpp>

#include "evaluator.hpp"
#include "task.hpp"

namespace splinecert::fast::detail {
namespace {

using reference::Rational;
using reference::to_rationals;

reference::Outside reference_rule(Outside outside) {
  switch (outside) {
    case Outside::error:
      return reference::Outside::error;
    case Outside::nan:
      return reference::Outside::nan;
    case Outside::extend:
      return reference::Outside::extend;
    case Outside::clamp:
      return reference::Outside::clamp;
    case Outside::periodic:
      return reference::Outside::periodic;
    case Outside::linear:
      return reference::Outside::linear;
    case Outside::mirror:
      return reference::Outside::mirror;
    case Outside::hold:
      return reference::Outside::hold;
    case Outside::sum:
      break;
  }
  return reference::Outside::sum;
}

/// Only what is active at the point, so that the cost does not grow with the spline.
reference::Spline<Rational> local_spline(const ActiveWindow& window) {
  const SplineState& spline = *window.spline;
  std::vector<reference::Axis<Rational>> axes;
  for (std::size_t v = 0; v < spline.plain.variables; ++v) {
    const std::size_t n = window.degrees[v];
    axes.emplace_back(window.degrees[v],
                      to_rationals(spline.axis(v).knots().subspan(window.spans[v] - n, 2 * n + 2)));
  }
  std::vector<double> coefficients;
  std::vector<double> weights;
  Orders j{};
  do {
    const std::size_t i = window.control_point(j);
    const auto control_point =
        spline.plain.coefficients.view().subspan(i * spline.plain.width, spline.plain.width);
    coefficients.insert(coefficients.end(), control_point.begin(), control_point.end());
    if (spline.rational()) weights.push_back(spline.weights.data()[i]);
  } while (advance(j, window.degrees, spline.plain.variables));
  return {std::move(axes), to_rationals(coefficients), spline.plain.width, to_rationals(weights)};
}

reference::Spline<Rational> whole_spline(const SplineState& spline) {
  std::vector<reference::Axis<Rational>> axes;
  for (const Axis& axis : spline.axes)
    axes.emplace_back(axis.degree(), to_rationals(axis.knots()), axis.periodic());
  return {std::move(axes), to_rationals(spline.plain.coefficients.view()), spline.plain.width,
          to_rationals(spline.weights.view())};
}

}  // namespace

struct ExactEvaluator::WholeSpline {
  reference::Spline<Rational> spline;
};

ExactEvaluator::ExactEvaluator(const RoundingTask& task, Outside outside) : task_(&task), outside_(outside) {}
ExactEvaluator::~ExactEvaluator() = default;

void ExactEvaluator::evaluate(const double* point, double* values) {
  const SplineState& spline = *task_->spline;
  const std::vector<Rational> x = to_rationals({point, spline.plain.variables});
  const reference::Options options{{task_->orders.begin(), task_->orders.begin() + std::ssize(x)},
                                   task_->side == Side::left ? reference::Side::left : reference::Side::right,
                                   reference_rule(outside_)};
  const bool inside = in_domain(spline, point);
  if (inside && !spline.periodic) {
    for (const auto& value :
         reference::evaluate_unreduced(local_spline(ActiveWindow(*task_, point)), x, options)) {
      *values++ = reference::nearest(value);
    }
    return;
  }
  if (!whole_) whole_ = std::make_unique<WholeSpline>(WholeSpline{whole_spline(spline)});
  if (inside) {
    for (const auto& value : reference::evaluate_unreduced(whole_->spline, x, options))
      *values++ = reference::nearest(value);
    return;
  }
  const std::vector<Rational> exact = reference::evaluate(whole_->spline, x, options);
  for (std::size_t c = 0; c < spline.plain.width; ++c) {
    values[c] = exact.empty() ? std::numeric_limits<double>::quiet_NaN() : reference::nearest(exact[c]);
  }
}

}  // namespace splinecert::fast::detail
