// Negative knots, knots across zero, and a knot at zero whose copies have either sign.
#include <algorithm>
#include <cmath>

#include "families/family.hpp"

namespace splinecert {

Family negative_family() {
  const auto knots = [](Draw& draw, const AxisPlan& plan) {
    std::vector<double> points = irregular(draw, plan, 0, 1);
    const double origin =
        draw.one_in(2) ? points[draw.below(points.size())] : points.back() * draw.uniform(0.1, 2);
    for (double& point : points) point -= origin;
    points = increasing(points, plan.format);
    std::vector<double> t = plan.degree <= 7 && draw.one_in(2)
                                ? clamped(draw, plan, points, plan.most_repeats())
                                : varied(draw, plan, points);
    for (double& knot : t) {
      if (knot == 0) knot = std::copysign(0.0, draw.sign());
    }
    return t;
  };
  return {.name = "negative", .knots = knots};
}

}  // namespace splinecert
