#include <splinecert/rounded/evaluate.hpp>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <limits>
#include <numeric>

#include "arguments.hpp"
#include "change_basis.hpp"
#include "environment.hpp"
#include "error_bound.hpp"
#include "evaluator.hpp"
#include "leibniz.hpp"
#include "parallel.hpp"
#include "periodic.hpp"
#include "task.hpp"

namespace splinecert::fast::detail {
namespace {

constexpr double squared_roundoff = unit_roundoff * unit_roundoff;

/// k steps leave an error under (33 k^2 + 44 k) u^2 S (double_double-inl.hpp). This times (k + 2)^2 has room
/// too for the roundings in S and in the test.
constexpr double error_per_squared_step = 64;

/// An underflow is an error of a few times 2^-1074, which at most a coefficient and the gain multiply, and
/// there are far fewer than 2^60 of them.
constexpr double all_underflows = 0x1p-1010;

/// With weights, the reciprocal of w and its low part stay in range up to this ratio of theirs; and binomial
/// coefficients are exact up to this order.
constexpr double largest_weight_ratio = 0x1p400;
constexpr int largest_rational_order = 40;

RoundingTask make_task(const SplineState& spline, const Orders& orders, Side side) {
  // With weights, each term of Leibniz's rule is one more step, and each order adds the errors of A, of w and
  // of a quotient.
  double steps = 2;
  for (std::size_t v = 0; v < spline.plain.variables; ++v) steps += 2.0 * spline.axis(v).n + 1;
  if (spline.rational()) steps += static_cast<double>(box_size(orders));
  const double passes = spline.rational() ? 4 * (std::accumulate(orders.begin(), orders.end(), 0.0) + 1) : 1;
  return {&spline, orders, side, error_per_squared_step * steps * steps * passes * squared_roundoff,
          all_underflows * std::max(1.0, spline.largest_coefficient) * spline.gain(orders)};
}

/// Whether the kernel's bound holds: the low parts of reciprocals must not underflow, and binomial
/// coefficients must be exact.
bool can_enclose(const RoundingTask& task) {
  const SplineState& spline = *task.spline;
  for (std::size_t v = 0; v < spline.plain.variables; ++v) {
    const AxisState& axis = spline.axis(v);
    if (axis.n > max_kernel_degree || !axis.suits_double_double()) return false;
  }
  return !spline.rational() ||
         (spline.weight_ratio < largest_weight_ratio && spline.weight_scale < moderate_limit &&
          std::accumulate(task.orders.begin(), task.orders.end(), 0) <= largest_rational_order);
}

/// For one thread.
class Rounder {
 public:
  Rounder(const RoundingTask& task, Outside outside)
      : task_(&task),
        outside_(outside),
        variables_(task.spline->plain.variables),
        components_(task.spline->plain.width),
        encloses_(can_enclose(task)),
        exact_(task, outside) {}

  /// Evaluates `count` points; `first` is the index of the first, for messages.
  void run(const double* points, std::size_t count, std::size_t first, double* values) {
    undecided_.clear();
    const bool inside = encloses_ && enclose(*task_, points, count, values, undecided_);
    std::sort(undecided_.begin(), undecided_.end(),
              [](const Enclosure& a, const Enclosure& b) { return a.index < b.index; });
    std::size_t done = count;  // the point that the reference gave last, with all its components
    for (const Enclosure& enclosure : undecided_) {
      const std::size_t p = enclosure.index / components_;
      const double* x = points + p * variables_;
      if (p == done || !in_domain(*task_->spline, x)) continue;
      if (const std::optional<double> value = settle(*task_, x, enclosure.index % components_, enclosure)) {
        values[enclosure.index] = *value;
      } else {
        ask_reference(x, values + p * components_);
        done = p;
      }
    }
    for (std::size_t p = 0; !inside && p < count; ++p) {
      const double* x = points + p * variables_;
      if (!in_domain(*task_->spline, x)) {
        run_outside(x, first + p, values + p * components_);
      } else if (!encloses_) {
        ask_reference(x, values + p * components_);
      }
    }
  }

  [[nodiscard]] std::size_t exact_points() const { return exact_points_; }

 private:
  void ask_reference(const double* point, double* values) {
    exact_.evaluate(point, values);
    ++exact_points_;
  }

  void run_outside(const double* point, std::size_t index, double* values) {
    if (outside_ == Outside::error) check_inside(*task_->spline, point, index);
    const auto any = [&](auto holds) { return std::any_of(point, point + variables_, holds); };
    const bool infinite = any([](double x) { return std::isinf(x); });
    const bool takes_end = outside_ == Outside::clamp || outside_ == Outside::hold;
    if (outside_ == Outside::nan || any([](double x) { return std::isnan(x); }) || (infinite && !takes_end)) {
      const bool off_support = outside_ == Outside::sum && !any([](double x) { return std::isnan(x); });
      std::fill_n(values, components_, off_support ? 0 : std::numeric_limits<double>::quiet_NaN());
      return;
    }
    if (!takes_end) {
      ask_reference(point, values);
      return;
    }
    std::array<double, max_variables> clamped{};
    for (std::size_t v = 0; v < variables_; ++v) {
      clamped[v] = std::clamp(point[v], task_->spline->axis(v).lower, task_->spline->axis(v).upper);
      if (outside_ == Outside::clamp && clamped[v] != point[v] && task_->orders[v] > 0) {
        std::fill_n(values, components_, 0.0);
        return;
      }
    }
    run(clamped.data(), 1, index, values);
  }

  const RoundingTask* task_;
  Outside outside_;
  std::size_t variables_;
  std::size_t components_;
  bool encloses_;
  ExactEvaluator exact_;
  std::vector<Enclosure> undecided_;
  std::size_t exact_points_ = 0;
};

/// For one thread. The spelt-out form serves the points that wrap to doubles, on spans whose knots are
/// doubles. The reference takes the others.
class PeriodicRounder {
 public:
  PeriodicRounder(const RoundingTask& task, const RoundingTask& spelt_out, Outside outside)
      : task_(&task), spelt_out_(spelt_out, outside), exact_(task, outside), outside_(outside) {}

  void run(const double* points, std::size_t count, std::size_t first, double* values) {
    const SplineState& spline = *task_->spline;
    const std::size_t variables = spline.plain.variables;
    wrapped_.assign(points, points + count * variables);
    unserved_.clear();
    for (std::size_t p = 0; p < count; ++p) {
      bool served = true;
      for (std::size_t v = 0; v < variables; ++v)
        served = bring_home(spline.axis(v), wrapped_[p * variables + v]) && served;
      if (!served) unserved_.push_back(p);
    }
    spelt_out_.run(wrapped_.data(), count, first, values);
    for (const std::size_t p : unserved_) {
      std::array<double, max_variables> point{};
      std::copy_n(points + p * variables, variables, point.begin());
      if (!stand_in_for_infinities(point.data())) continue;
      exact_.evaluate(point.data(), values + p * spline.plain.width);
      ++exact_points_;
    }
  }

  [[nodiscard]] std::size_t exact_points() const { return exact_points_ + spelt_out_.exact_points(); }

 private:
  /// Whether the spelt-out form has the same value at the new x.
  bool bring_home(const AxisState& axis, double& x) const {
    if (!axis.periodic) return true;
    if (!std::isfinite(x)) {
      x = std::numeric_limits<double>::quiet_NaN();
      return true;
    }
    const Position home = wrap(axis, x, task_->side);
    x = home.value;
    return is_zero(home.rest) &&
           (axis.shifts_exactly || axis.has_double_knots(axis.span(x, task_->side, axis.search(1))));
  }

  /// Moves an infinite coordinate to where the rule gives the same. False if the result does not depend on
  /// the wrap.
  bool stand_in_for_infinities(double* point) const {
    for (std::size_t v = 0; v < task_->spline->plain.variables; ++v) {
      if (std::isfinite(point[v])) continue;
      const AxisState& axis = task_->spline->axis(v);
      const bool takes_end =
          outside_ == Outside::hold || (outside_ == Outside::clamp && task_->orders[v] == 0);
      if (std::isnan(point[v]) || axis.periodic || !takes_end) return false;
      point[v] = std::clamp(point[v], axis.lower, axis.upper);
    }
    return true;
  }

  const RoundingTask* task_;
  Rounder spelt_out_;
  ExactEvaluator exact_;
  Outside outside_;
  std::vector<double> wrapped_;
  std::vector<std::size_t> unserved_;
  std::size_t exact_points_ = 0;
};

}  // namespace
}  // namespace splinecert::fast::detail

namespace splinecert::rounded {

namespace detail = fast::detail;

std::size_t evaluate(const fast::Spline& spline, std::span<const double> points, std::span<double> values,
                     const fast::Options& options) {
  const detail::DefaultEnvironment environment;
  const detail::SplineState& state = detail::Access::state(spline);
  const detail::Orders orders = detail::checked_orders(options, spline.variables(), spline.rational());
  const std::size_t count = detail::checked_batch(state, points, values);
  const detail::RoundingTask task = detail::make_task(state, orders, options.side);

  constexpr std::size_t block = 2048;
  std::atomic<std::size_t> exact_points = 0;
  detail::for_parts(count, block, options.threads, [&](std::size_t begin, std::size_t end) {
    const auto run = [&](auto&& rounder) {
      for (std::size_t p = begin; p < end; p += block) {
        rounder.run(&points[p * spline.variables()], std::min(block, end - p), p,
                    &values[p * spline.components()]);
      }
      exact_points += rounder.exact_points();
    };
    if (!state.periodic) return run(detail::Rounder(task, options.outside));
    const detail::RoundingTask spelt_out =
        detail::make_task(detail::Access::state(detail::all_spelt_out(spline)), orders, options.side);
    run(detail::PeriodicRounder(task, spelt_out, options.outside));
  });
  return exact_points;
}

std::vector<double> evaluate(const fast::Spline& spline, std::span<const double> points,
                             const fast::Options& options) {
  std::vector<double> values = detail::allocate_values(
      detail::checked_product(detail::checked_point_count(points, spline.variables()), spline.components()));
  rounded::evaluate(spline, points, values, options);
  return values;
}

}  // namespace splinecert::rounded
