// The public calls that give several derivatives at each point.
#include <algorithm>
#include <map>
#include <numeric>
#include <optional>
#include <stdexcept>

#include "arguments.hpp"
#include "environment.hpp"
#include "evaluator.hpp"
#include "kernels/jet.hpp"
#include "leibniz.hpp"
#include "parallel.hpp"
#include "paths.hpp"

namespace splinecert::fast {
namespace detail {
namespace {

using OrderList = std::vector<Orders>;

/// Leibniz's rule (leibniz.hpp) for a list of derivatives, which need not fill a box.
class Quotient {
 public:
  Quotient(const OrderList& wanted, std::size_t variables) {
    std::map<Orders, std::size_t> places;  // sorted, so that each comes after those that it needs
    for (const Orders& last : wanted) {
      Orders k{};
      do places.emplace(k, 0);
      while (advance(k, last, variables));
    }
    for (auto& [k, place] : places) {
      place = needed_.size();
      needed_.push_back(k);
      terms_.emplace_back();
      for (Orders j{}; advance(j, k, variables);) {
        Orders rest = k;
        for (std::size_t v = 0; v < variables; ++v) rest[v] -= j[v];
        terms_.back().push_back({places[j], places[rest], binomial(k, j)});
      }
    }
    for (const Orders& k : wanted) sources_.push_back(places[k]);
  }

  [[nodiscard]] const OrderList& needed() const { return needed_; }

  /// From one point's d[needed][A's components, then w], which it spoils, to results[wanted][component].
  void apply(double* d, std::size_t components, double* results) const {
    const std::size_t width = components + 1;
    for (std::size_t k = 0; k < needed_.size(); ++k) {
      for (std::size_t c = 0; c < components; ++c) {
        double numerator = d[k * width + c];
        for (const Term& term : terms_[k])
          numerator -= term.binomial * d[term.j * width + components] * d[term.rest * width + c];
        d[k * width + c] = numerator / d[components];
      }
    }
    for (const std::size_t k : sources_) {
      for (std::size_t c = 0; c < components; ++c) *results++ = d[k * width + c];
    }
  }

 private:
  struct Term {
    std::size_t j;
    std::size_t rest;
    double binomial;
  };
  OrderList needed_;
  std::vector<std::vector<Term>> terms_;
  std::vector<std::size_t> sources_;
};

/// For one thread. What the jet's kernel cannot answer for, evaluate()'s own path gives, one order at a time.
class JetEvaluator {
 public:
  JetEvaluator(const SplineState& spline, const OrderList& wanted, const Options& options)
      : spline_(&spline),
        wanted_(&wanted),
        options_(&options),
        form_(spline.form({})),
        components_(spline.plain.width) {
    if (!is_jet(choose_path({*form_, 0, wanted.size()}))) return;
    if (spline.rational()) quotient_.emplace(wanted, spline.plain.variables);
    plan_.emplace(*form_, quotient_ ? quotient_->needed() : wanted);
    for (std::size_t r = 0; r < wanted.size(); ++r) {
      const bool exact = wanted[r] == Orders{} || (!quotient_ && plan_->sources[r] == JetPlan::zero);
      least_trusted_.push_back(exact ? 0 : spline.least_trusted(wanted[r]));
    }
  }

  /// Evaluates the points begin .. end - 1 of these arrays.
  void run(const double* points, std::size_t begin, std::size_t end, double* results) {
    const std::size_t stride = wanted_->size() * components_;
    const std::size_t pass =
        std::clamp(cached_doubles / 8 / stride / most_lanes, std::size_t{1}, points_per_pass / most_lanes) *
        most_lanes;
    for (std::size_t p = begin; p < end; p += pass)
      run_pass(points + p * spline_->plain.variables, std::min(end - p, pass), p, results + p * stride);
  }

 private:
  void run_pass(const double* points, std::size_t count, std::size_t first, double* results) {
    const bool all_served = plan_ && run_kernel(points, count, results);
    const std::size_t stride = wanted_->size() * components_;
    for (std::size_t r = 0; r < wanted_->size(); ++r) {
      if (all_served && least_trusted_[r] == 0) continue;
      bool evaluated = false;
      for (std::size_t p = 0; p < count; ++p) {
        const bool served = all_served || (plan_ && serves(points + p * spline_->plain.variables));
        double* result = results + p * stride + r * components_;
        for (std::size_t c = 0; c < components_; ++c) {
          if (served && is_trusted(result[c], least_trusted_[r])) continue;
          if (!evaluated) {
            buffer_.resize(count * components_);
            Evaluator(*spline_, (*wanted_)[r], options_->side, options_->outside)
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
    if (!quotient_) return evaluate_jet(*form_, *plan_, options_->side, points, count, results);
    const std::size_t stride = quotient_->needed().size() * form_->width;
    buffer_.resize(count * stride);
    evaluate_jet(*form_, *plan_, options_->side, points, count, buffer_.data());
    bool all_served = true;
    for (std::size_t p = 0; p < count; ++p) {
      quotient_->apply(&buffer_[p * stride], components_, results + p * wanted_->size() * components_);
      all_served = all_served && serves(points + p * spline_->plain.variables);
    }
    return all_served;
  }

  /// Not outside the domain, nor at a corner of a NURBS, where evaluate() gives the control point exactly.
  [[nodiscard]] bool serves(const double* point) const {
    bool corner = spline_->rational();
    for (std::size_t v = 0; corner && v < spline_->plain.variables; ++v)
      corner = point[v] == spline_->axis(v).lower || point[v] == spline_->axis(v).upper;
    return !corner && in_domain(*spline_, point);
  }

  const SplineState* spline_;
  const OrderList* wanted_;
  const Options* options_;
  const Form* form_;
  std::size_t components_;
  std::optional<JetPlan> plan_;
  std::optional<Quotient> quotient_;
  std::vector<double> least_trusted_;
  std::vector<double> buffer_;
};

void evaluate_all(const Spline& spline, const OrderList& wanted, std::span<const double> points,
                  std::span<double> results, const Options& options) {
  const DefaultEnvironment environment;
  const std::size_t count = checked_point_count(points, spline.variables());
  check_room(results, count, checked_product(wanted.size(), spline.components()));
  check_apart(results, points, "the results must not overlap the points");
  for_parts(count, points_worth_a_thread, options.threads, [&](std::size_t begin, std::size_t end) {
    JetEvaluator(Access::state(spline), wanted, options).run(points.data(), begin, end, results.data());
  });
}

std::vector<double> evaluate_all(const Spline& spline, const OrderList& wanted,
                                 std::span<const double> points, const Options& options) {
  std::vector<double> results = allocate_values(checked_product(
      checked_point_count(points, spline.variables()), checked_product(wanted.size(), spline.components())));
  evaluate_all(spline, wanted, points, results, options);
  return results;
}

OrderList box_orders(const Spline& spline, const Options& options) {
  const Orders last = checked_orders(options, spline.variables(), true);
  OrderList all{Orders{}};
  for (Orders k{}; advance(k, last, spline.variables());) all.push_back(k);
  return all;
}

OrderList gradient_orders(const Spline& spline, const Options& options) {
  if (!options.derivative.empty())
    throw std::invalid_argument("a gradient takes no derivative in its options");
  checked_orders(options, spline.variables(), false);
  OrderList all(spline.variables());
  for (std::size_t v = 0; v < all.size(); ++v) all[v][v] = 1;
  return all;
}

OrderList hessian_orders(const Spline& spline, const Options& options) {
  const OrderList first = gradient_orders(spline, options);
  OrderList all{Orders{}};
  all.insert(all.end(), first.begin(), first.end());
  for (const Orders& row : first) {
    for (std::size_t v = 0; v < first.size(); ++v) ++all.emplace_back(row)[v];
  }
  return all;
}

}  // namespace
}  // namespace detail

std::vector<double> derivatives(const Spline& spline, std::span<const double> points,
                                const Options& options) {
  return detail::evaluate_all(spline, detail::box_orders(spline, options), points, options);
}

void derivatives(const Spline& spline, std::span<const double> points, std::span<double> results,
                 const Options& options) {
  detail::evaluate_all(spline, detail::box_orders(spline, options), points, results, options);
}

std::vector<double> gradient(const Spline& spline, std::span<const double> points, const Options& options) {
  return detail::evaluate_all(spline, detail::gradient_orders(spline, options), points, options);
}

void gradient(const Spline& spline, std::span<const double> points, std::span<double> results,
              const Options& options) {
  detail::evaluate_all(spline, detail::gradient_orders(spline, options), points, results, options);
}

std::vector<double> value_gradient_hessian(const Spline& spline, std::span<const double> points,
                                           const Options& options) {
  return detail::evaluate_all(spline, detail::hessian_orders(spline, options), points, options);
}

void value_gradient_hessian(const Spline& spline, std::span<const double> points, std::span<double> results,
                            const Options& options) {
  detail::evaluate_all(spline, detail::hessian_orders(spline, options), points, results, options);
}

}  // namespace splinecert::fast
