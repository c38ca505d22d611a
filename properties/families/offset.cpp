// Small gaps far from zero, like timestamps.
#include "families/family.hpp"

namespace splinecert {

Family offset_family() {
  const auto knots = [](Draw& draw, const AxisPlan& plan) {
    const double start = plan.format.is_narrow() ? draw.pick({1000.0, 2024.0, 86400.0, -5000.0})
                                                 : draw.pick({2460000.5, 1.7e9, 1.7e12, -3e10, 1e14});
    const double unit = draw.pick({1.0, 1.0, 60.0, 0.25});
    return varied(draw, plan, irregular(draw, plan, start, unit));
  };
  return {.name = "offset", .knots = knots, .needs_digits = true};
}

}  // namespace splinecert
