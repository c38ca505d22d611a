// Which rows of the engine's table a call takes.
#pragma once

#include <algorithm>
#include <vector>

#include "derivative_set.hpp"
#include "paths.hpp"

namespace splinecert::samples {

/// The row for derivatives() up to these orders if `together`, or else for evaluate() of them. Null if the
/// result is zero for its order alone.
inline const fast::detail::Path* path_taken(const fast::Spline& spline, const std::vector<int>& derivative,
                                            bool together, std::size_t points) {
  using namespace fast::detail;
  const SplineState& state = Access::state(spline);
  Orders orders{};
  std::copy(derivative.begin(), derivative.end(), orders.begin());
  if (!together) {
    const Form* form = state.form(orders);
    return form == nullptr ? nullptr : &choose_path({*form, points, fast::Side::right});
  }
  const DerivativeSet& set = state.derivative_set(Selection::box, orders);
  const JetPlan plan = set.plan ? *set.plan : JetPlan(*set.form, set.wanted);
  return &choose_path({*set.form, points, fast::Side::right, &plan});
}

}  // namespace splinecert::samples
