// Interior knots of any multiplicity up to n + 1.
#include <algorithm>
#include <cmath>

#include "families/family.hpp"

namespace splinecert {

Family repeated_family() {
  const auto knots = [](Draw& draw, const AxisPlan& plan) {
    AxisPlan longer = plan;
    longer.spans = std::clamp<std::size_t>(plan.spans, 2, plan.degree > 7 ? 3 : 8);
    return clamped(draw, plan, irregular(draw, longer, 0, 1), plan.most_repeats());
  };
  return {.name = "repeated", .knots = knots};
}

}  // namespace splinecert
