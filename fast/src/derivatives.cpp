// The public calls that give several derivatives at each point.
#include <algorithm>
#include <stdexcept>

#include "arguments.hpp"
#include "derivative_set.hpp"
#include "environment.hpp"
#include "evaluator.hpp"
#include "parallel.hpp"
#include "paths.hpp"

namespace splinecert::fast {
namespace detail {
namespace {

/// For one thread. What the kernel cannot answer for, evaluate()'s own path gives, one order at a time.
class SetEvaluator {
 public:
  SetEvaluator(const SplineState& spline, const DerivativeSet& set, const Options& options)
      : spline_(&spline),
        set_(&set),
        options_(&options),
        variables_(spline.plain.variables),
        components_(spline.plain.width),
        stride_(set.wanted.size() * components_) {}

  /// Evaluates the points begin .. end - 1 of these arrays.
  void run(const double* points, std::size_t begin, std::size_t end, double* results) {
    // Results that are gone over again are to be in the cache still.
    const std::size_t cached =
        std::clamp(cached_doubles / 8 / stride_, most_lanes, points_per_pass) / most_lanes * most_lanes;
    const std::size_t pass = set_->plan && !set_->quotient ? points_per_pass : cached;
    for (std::size_t p = begin; p < end; p += pass)
      run_pass(points + p * variables_, std::min(end - p, pass), p, results + p * stride_);
  }

 private:
  void run_pass(const double* points, std::size_t count, std::size_t first, double* results) {
    const bool all_served = set_->plan && run_kernel(points, count, results);
    for (std::size_t r = 0; r < set_->wanted.size(); ++r) {
      if (all_served && set_->least_trusted[r] == 0) continue;
      bool evaluated = false;
      for (std::size_t p = 0; p < count; ++p) {
        const bool served = all_served || (set_->plan && serves(points + p * variables_));
        double* result = results + p * stride_ + r * components_;
        for (std::size_t c = 0; c < components_; ++c) {
          if (served && is_trusted(result[c], set_->least_trusted[r])) continue;
          if (!evaluated) {
            buffer_.resize(count * components_);
            Evaluator(*spline_, set_->wanted[r], options_->side, options_->outside)
                .run(points, count, first, buffer_.data());
            evaluated = true;
          }
          result[c] = buffer_[p * components_ + c];
        }
      }
    }
  }

  /// Returns whether it serves every point.
  bool run_kernel(const double* points, std::size_t count, double* results) {
    const Job job{*set_->form, count, options_->side, &*set_->plan};
    if (!set_->quotient) return detail::run(job, points, results) && !spline_->periodic;
    const std::size_t length = set_->quotient->needed().size() * set_->form->width;
    buffer_.resize(count * length);
    detail::run(job, points, buffer_.data());
    bool all_served = true;
    for (std::size_t p = 0; p < count; ++p) {
      set_->quotient->apply(&buffer_[p * length], components_, results + p * stride_);
      all_served = all_served && serves(points + p * variables_);
    }
    return all_served;
  }

  /// Not outside the domain or the period, nor at a corner of a NURBS, where evaluate() gives the control
  /// point exactly.
  [[nodiscard]] bool serves(const double* point) const {
    bool corner = spline_->rational();
    for (std::size_t v = 0; corner && v < variables_; ++v)
      corner = point[v] == spline_->axis(v).lower || point[v] == spline_->axis(v).upper;
    for (std::size_t v = 0; v < variables_; ++v) {
      if (!spline_->axis(v).is_at_home(point[v])) return false;
    }
    return !corner;
  }

  const SplineState* spline_;
  const DerivativeSet* set_;
  const Options* options_;
  std::size_t variables_;
  std::size_t components_;
  std::size_t stride_;
  std::vector<double> buffer_;
};

const DerivativeSet& checked_set(const Spline& spline, Selection selection, const Options& options) {
  if (selection != Selection::box && !options.derivative.empty())
    throw std::invalid_argument("a gradient takes no derivative in its options");
  return Access::state(spline).derivative_set(selection, checked_orders(options, spline.variables(), true));
}

void evaluate_set(const Spline& spline, Selection selection, std::span<const double> points,
                  std::span<double> results, const Options& options) {
  const DefaultEnvironment environment;
  const DerivativeSet& set = checked_set(spline, selection, options);
  const std::size_t count = checked_point_count(points, spline.variables());
  check_room(results, count, checked_product(set.wanted.size(), spline.components()));
  check_apart(results, points, "the results must not overlap the points");
  for_parts(count, points_worth_a_thread, options.threads, [&](std::size_t begin, std::size_t end) {
    SetEvaluator(Access::state(spline), set, options).run(points.data(), begin, end, results.data());
  });
}

std::vector<double> evaluate_set(const Spline& spline, Selection selection, std::span<const double> points,
                                 const Options& options) {
  const DefaultEnvironment environment;
  const std::size_t length =
      checked_product(checked_set(spline, selection, options).wanted.size(), spline.components());
  std::vector<double> results =
      allocate_values(checked_product(checked_point_count(points, spline.variables()), length));
  evaluate_set(spline, selection, points, results, options);
  return results;
}

}  // namespace
}  // namespace detail

std::vector<double> derivatives(const Spline& spline, std::span<const double> points,
                                const Options& options) {
  return detail::evaluate_set(spline, detail::Selection::box, points, options);
}

void derivatives(const Spline& spline, std::span<const double> points, std::span<double> results,
                 const Options& options) {
  detail::evaluate_set(spline, detail::Selection::box, points, results, options);
}

std::vector<double> gradient(const Spline& spline, std::span<const double> points, const Options& options) {
  return detail::evaluate_set(spline, detail::Selection::gradient, points, options);
}

void gradient(const Spline& spline, std::span<const double> points, std::span<double> results,
              const Options& options) {
  detail::evaluate_set(spline, detail::Selection::gradient, points, results, options);
}

std::vector<double> value_gradient_hessian(const Spline& spline, std::span<const double> points,
                                           const Options& options) {
  return detail::evaluate_set(spline, detail::Selection::hessian, points, options);
}

void value_gradient_hessian(const Spline& spline, std::span<const double> points, std::span<double> results,
                            const Options& options) {
  detail::evaluate_set(spline, detail::Selection::hessian, points, results, options);
}

}  // namespace splinecert::fast
