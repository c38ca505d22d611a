// One derivative of one spline, at any points: chooses between the kernels and the careful path, and applies
// the outside rule. The choice depends on the spline and the point alone, never on the other points.
#pragma once

#include <cstddef>
#include <optional>

#include "careful.hpp"
#include "kernels/kernels.hpp"
#include "state.hpp"

namespace splinecert::fast::detail {

bool in_domain(const SplineState& spline, const double* point);

/// Throws std::domain_error if the point has no NaN and lies outside the domain. `index` is for the message.
void check_inside(const SplineState& spline, const double* point, std::size_t index);

/// For one thread.
class Evaluator {
 public:
  Evaluator(const SplineState& spline, const Orders& orders, const Options& options);

  /// Evaluates the points begin .. end - 1 of these arrays.
  void run(const double* points, std::size_t begin, std::size_t end, double* values);

 private:
  bool run_kernels(const double* points, std::size_t count, double* values);
  bool run_rational(const double* points, std::size_t count, double* values);
  bool run_form(const Form& form, const double* points, std::size_t count, double* values) const;
  void run_moved(const double* points, std::size_t count, double* values);
  void mend_outside(const double* points, std::size_t begin, std::size_t end, double* values);
  void set_corners(const double* points, std::size_t count, double* values) const;
  CarefulEvaluator& careful();

  const SplineState* spline_;
  Orders orders_;
  Side side_;
  Outside outside_;
  std::size_t variables_;
  std::size_t components_;
  const Form* form_ = nullptr;  ///< without weights
  bool fits_kernels_ = true;
  std::optional<CarefulEvaluator> careful_;
};

}  // namespace splinecert::fast::detail
