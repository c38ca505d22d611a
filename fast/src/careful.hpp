// The scalar path, in Wide numbers: slow, but right for any degree, any magnitudes and any outside rule.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "state.hpp"
#include "wide.hpp"

namespace splinecert::fast::detail {

/// A factor for each of the B-splines first, first + 1, ...
struct Factors {
  std::size_t first = 0;
  std::vector<Wide> values;
};

/// A derivative of the B-splines of degree n on these knots that are active at x, anywhere on the line.
void whole_line_factors(std::span<const double> knots, int n, double x, int derivative, Side side,
                        Factors& factors);

/// A derivative of the active B-splines at x under the rule. False if the rule gives NaN, as `error` does
/// here, and `linear`, which is for for_each_tangent_term().
bool factors_at(const AxisState& axis, double x, int derivative, Side side, Outside outside, Factors& factors,
                bool absolute = false);

/// Under Outside::linear, a derivative at a point is a sum of derivatives at the nearest point of the domain.
/// Calls add(that point, orders, factor) for each term, of which there is at least one. Under the other rules
/// the one term is the derivative itself.
void for_each_tangent_term(std::span<const AxisState* const> axes, const double* point, const Orders& orders,
                           Outside outside,
                           const std::function<void(const double*, const Orders&, Wide)>& add);

/// Keeps its memory from point to point.
class CarefulEvaluator {
 public:
  CarefulEvaluator(const SplineState& spline, const Orders& orders, Side side, Outside outside, Terms terms)
      : spline_(&spline),
        orders_(orders),
        side_(side),
        outside_(outside),
        absolute_(terms == Terms::absolute) {}

  /// The components, each times the factor.
  void evaluate(const double* point, double* values, double factor = 1);

 private:
  /// Leaves the components at the end of results_. False if they are NaN.
  bool compute(const double* point, const Orders& orders);
  void add_terms(std::size_t v, std::size_t place, Wide product, Wide* sums) const;

  const SplineState* spline_;
  Orders orders_;
  Side side_;
  Outside outside_;
  bool absolute_;
  std::array<Factors, max_variables> factors_;
  std::vector<Wide> results_;
  std::vector<Wide> totals_;
};

}  // namespace splinecert::fast::detail
