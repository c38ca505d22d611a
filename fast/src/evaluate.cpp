// The public calls that evaluate one derivative at scattered points.
#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

#include "arguments.hpp"
#include "environment.hpp"
#include "error_bound.hpp"
#include "evaluator.hpp"
#include "parallel.hpp"
#include "paths.hpp"

namespace splinecert::fast {
namespace detail {
namespace {

/// Spares a short batch the making of an Evaluator. False if it needs one after all.
bool evaluate_directly(const SplineState& spline, const Orders& orders, Side side, const double* points,
                       std::size_t count, double* values) {
  const Form* form = count == 0 || count > short_batch || spline.rational() || spline.periodic
                         ? nullptr
                         : spline.form(orders);
  if (form == nullptr) return false;
  const Job job{*form, count, side};
  Kernel* kernel = choose_path(job).kernel;
  return kernel != nullptr && kernel(job, points, values);
}

/// Evaluates, and then does so again on absolute terms for the scale S. For one thread.
class Bounder {
 public:
  Bounder(const SplineState& spline, const Orders& orders, const Options& options)
      : spline_(&spline),
        bound_(error_bound(spline, orders)),
        values_(spline, orders, options.side, options.outside),
        scales_(spline, orders, options.side, Outside::nan, Terms::absolute),
        careful_(spline, orders, options.side, Outside::nan, Terms::actual),
        careful_scales_(spline, orders, options.side, Outside::nan, Terms::absolute) {}

  /// `first` is the index of the first point, for messages.
  void run(const double* points, std::size_t count, std::size_t first, double* values, double* bounds) {
    const std::size_t components = spline_->plain.width;
    values_.run(points, count, first, values);
    scales_.run(points, count, first, bounds);
    const ErrorBound bound = bound_;
    std::uint64_t exponents = 0;  // adding 1 to an exponent carries into the sign bit only if it is all ones
    for (std::size_t i = 0; i < count * components; ++i) {
      bounds[i] = bounds[i] * bound.relative + bound.absolute;
      exponents |= std::bit_cast<std::uint64_t>(std::abs(bounds[i] + values[i])) + (std::uint64_t{1} << 52);
    }
    for (std::size_t p = 0; exponents >> 63 != 0 && p < count; ++p)
      mend(points + p * spline_->plain.variables, values + p * components, bounds + p * components);
    for (std::size_t p = 0; spline_->periodic && p < count; ++p)
      cover_wrapping(points + p * spline_->plain.variables, values + p * components, bounds + p * components);
  }

 private:
  /// The value at a point of another period is that at a rounded one. So it is compared with the careful
  /// path's, which wraps exactly.
  void cover_wrapping(const double* point, const double* values, double* bounds) {
    bool wraps = false;
    for (std::size_t v = 0; v < spline_->plain.variables; ++v)
      wraps = wraps || !spline_->axis(v).contains(point[v]);
    if (!wraps || !in_domain(*spline_, point)) return;
    careful_values_.resize(spline_->plain.width);
    careful_.evaluate(point, careful_values_.data());
    careful_scales_.evaluate(point, bounds, bound_.relative);
    constexpr double rounded_up = 1 + 4 * unit_roundoff;
    for (std::size_t c = 0; c < careful_values_.size(); ++c) {
      bounds[c] += std::abs(values[c] - careful_values_[c]) * rounded_up + bound_.absolute;
      if (std::isnan(bounds[c])) bounds[c] = std::numeric_limits<double>::infinity();
    }
  }

  /// For a point outside the domain, a value that is not finite, and an S beyond the range of doubles.
  void mend(const double* point, const double* values, double* bounds) {
    const std::size_t components = spline_->plain.width;
    const bool inside = in_domain(*spline_, point);
    if (inside && !std::all_of(bounds, bounds + components, [](double b) { return std::isfinite(b); })) {
      careful_scales_.evaluate(point, bounds, bound_.relative);
      for (std::size_t c = 0; c < components; ++c) bounds[c] += bound_.absolute;
    }
    for (std::size_t c = 0; c < components; ++c) {
      if (!inside || !std::isfinite(values[c])) bounds[c] = std::numeric_limits<double>::infinity();
    }
  }

  const SplineState* spline_;
  ErrorBound bound_;
  Evaluator values_;
  Evaluator scales_;
  CarefulEvaluator careful_;
  CarefulEvaluator careful_scales_;
  std::vector<double> careful_values_;
};

}  // namespace
}  // namespace detail

void evaluate(const Spline& spline, std::span<const double> points, std::span<double> values,
              const Options& options) {
  const detail::DefaultEnvironment environment;
  const detail::SplineState& state = detail::Access::state(spline);
  const detail::Orders orders = detail::checked_orders(options, state.plain.variables, state.rational());
  const std::size_t count = detail::checked_batch(state, points, values);
  if (detail::evaluate_directly(state, orders, options.side, points.data(), count, values.data())) return;
  detail::for_parts(count, detail::points_worth_a_thread, options.threads,
                    [&](std::size_t begin, std::size_t end) {
                      detail::Evaluator(state, orders, options.side, options.outside)
                          .run(points.data() + begin * state.plain.variables, end - begin, begin,
                               values.data() + begin * state.plain.width);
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
  const detail::SplineState& state = detail::Access::state(spline);
  const std::size_t variables = spline.variables();
  const std::size_t components = spline.components();
  const std::size_t count = detail::checked_batch(state, points, values);
  detail::check_room(bounds, count, components);
  detail::check_apart(bounds, points, "the bounds must not overlap the points");
  detail::check_apart(bounds, values, "the bounds must not overlap the values");
  const detail::Orders orders = detail::checked_orders(options, variables, state.rational());
  detail::for_parts(count, detail::points_worth_a_thread, options.threads,
                    [&](std::size_t begin, std::size_t end) {
                      detail::Bounder bounder(state, orders, options);
                      for (std::size_t p = begin; p < end; p += detail::points_per_pass) {
                        bounder.run(&points[p * variables], std::min(end - p, detail::points_per_pass), p,
                                    &values[p * components], &bounds[p * components]);
                      }
                    });
}

}  // namespace splinecert::fast
