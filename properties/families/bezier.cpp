// One polynomial piece.
#include "families/family.hpp"

namespace splinecert {

Family bezier_family() {
  const auto knots = [](Draw& draw, const AxisPlan& plan) {
    if (draw.one_in(3)) return clamped(draw, plan, {0, 1});
    const double start = draw.uniform(-2, 2);
    const double length = draw.uniform(0.25, 4);
    return clamped(draw, plan, increasing({start, start + length}, plan.format));
  };
  return {.name = "bezier", .knots = knots};
}

}  // namespace splinecert
