// Knots whose gaps overflow, are subnormal, or span the whole range. The coefficients, weights and points
// of this family are as bad.
#include <algorithm>
#include <cmath>

#include "families/family.hpp"

namespace splinecert {

Family extreme_family() {
  const auto knots = [](Draw& draw, const AxisPlan& plan) {
    const int range = plan.format.range();
    AxisPlan shorter = plan;
    shorter.spans = std::min<std::size_t>(plan.spans, 4);
    std::vector<double> points = irregular(draw, shorter, 0, 1);
    const double length = points.back();
    const int kind = draw.between(0, 4);
    const int near_end = range - draw.between(4, range / 2);
    const int subnormal = 4 - range - draw.between(0, plan.format.digits());
    for (double& point : points) {
      if (kind == 0) point = std::ldexp(1.9 * (2 * point / length - 1), range - 1);
      if (kind == 1) point = std::ldexp(point, subnormal);
      if (kind == 2) point = std::ldexp(point, near_end % 2 == 0 ? near_end : -near_end);
      if (kind == 3) point = std::ldexp(point, draw.between(-range, range - 4));
    }
    std::sort(points.begin(), points.end());
    return clamped(draw, plan, increasing(points, plan.format), plan.most_repeats());
  };
  return {.name = "extreme", .knots = knots, .kind = Family::Kind::extreme, .max_degree = 4};
}

}  // namespace splinecert
