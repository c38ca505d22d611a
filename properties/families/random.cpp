// Irregular gaps, clamped and simple, on [0, 1] or not.
#include "families/family.hpp"

namespace splinecert {

Family random_family() {
  const auto knots = [](Draw& draw, const AxisPlan& plan) {
    std::vector<double> points = irregular(draw, plan, 0, 1);
    const double scale = draw.one_in(2) ? points.back() : draw.uniform(0.1, 4);
    for (double& point : points) point /= scale;
    return clamped(draw, plan, increasing(points, plan.format));
  };
  return {.name = "random", .knots = knots};
}

}  // namespace splinecert
