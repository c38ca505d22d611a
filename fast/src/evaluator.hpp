// One derivative of one spline, at any points: runs the path that paths.hpp picks, divides by the weights,
// and applies the outside rule. A result depends on the spline and the point alone, never on the other
// points.
#pragma once

#include <cstddef>
#include <optional>

#include "careful.hpp"
#include "kernels/kernels.hpp"
#include "state.hpp"

namespace splinecert::fast::detail {

/// See SplineState::least_trusted(). An overflow on the way leaves a result that is not finite.
inline bool is_trusted(double result, double least_trusted) {
  return std::isfinite(result) && std::abs(result) >= least_trusted;
}

/// Along a periodic axis, any finite coordinate is in it.
bool in_domain(const SplineState& spline, const double* point);

/// Throws std::domain_error if the point has no NaN and lies outside the domain. `index` is for the message.
void check_inside(const SplineState& spline, const double* point, std::size_t index);

/// For one thread.
class Evaluator {
 public:
  Evaluator(const SplineState& spline, const Orders& orders, Side side, Outside outside,
            Terms terms = Terms::actual);

  /// Evaluates `count` points; `first` is the index of the first, for messages.
  void run(const double* points, std::size_t count, std::size_t first, double* values);

 private:
  void run_periodic(const double* points, std::size_t count, std::size_t first, double* values);
  void run_with_rule(const double* points, std::size_t count, std::size_t first, double* values);
  bool run_kernels(const double* points, std::size_t count, double* values);
  bool run_rational(const double* points, std::size_t count, double* values);
  bool run_form(const Form& form, const double* points, std::size_t count, double* values) const;
  void run_moved(const double* points, std::size_t count, double* values);
  void mend_outside(const double* points, std::size_t count, std::size_t first, double* values);
  void set_corners(const double* points, std::size_t count, double* values) const;
  void run_carefully(const double* point, double* values);

  const SplineState* spline_;
  Orders orders_;
  Terms terms_;
  Side side_;
  Outside outside_;
  std::size_t variables_;
  std::size_t components_;
  const Form* form_ = nullptr;  ///< without weights
  bool fits_kernels_ = true;
  std::optional<CarefulEvaluator> careful_;
};

}  // namespace splinecert::fast::detail
