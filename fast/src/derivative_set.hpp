// Several derivatives of one spline, with all that can be worked out before the points are known. A spline
// keeps each set that it has been asked for, so that a call for one point costs little more than its
// arithmetic.
#pragma once

#include <optional>
#include <vector>

#include "kernels/jet.hpp"
#include "state.hpp"

namespace splinecert::fast::detail {

using OrderList = std::vector<Orders>;

/// Leibniz's rule (leibniz.hpp) for a list of derivatives, which need not fill a box.
class Quotient {
 public:
  Quotient(const OrderList& wanted, std::size_t variables);

  [[nodiscard]] const OrderList& needed() const { return needed_; }

  /// From one point's d[needed][A's components, then w], which it spoils, to results[wanted][component].
  void apply(double* d, std::size_t components, double* results) const;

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

struct DerivativeSet {
  /// `last` is for Selection::box.
  DerivativeSet(const SplineState& spline, Selection selection, const Orders& last);

  OrderList wanted;
  const Form* form;                   ///< of order 0
  std::optional<JetPlan> plan;        ///< unless the orders are to be evaluated one by one
  std::optional<Quotient> quotient;   ///< with a plan and weights
  std::vector<double> least_trusted;  ///< with a plan, for each that is wanted: see SplineState
};

}  // namespace splinecert::fast::detail
