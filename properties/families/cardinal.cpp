// Gaps that are exactly equal, for which libraries have kernels of their own.
#include "families/family.hpp"

namespace splinecert {

Family cardinal_family() {
  const auto knots = [](Draw& draw, const AxisPlan& plan) {
    const double gap = draw.pick({1.0, 1.0, 0.125, 0.75, 3.0});
    const int first = draw.between(-plan.degree - 2, 2);
    const bool continued = plan.subject->unclamped && !draw.one_in(4);
    std::vector<double> points;
    while (points.size() <= plan.spans + (continued ? 2 * plan.degree : 0))
      points.push_back(gap * (first + static_cast<double>(points.size())));
    return continued ? points : clamped(draw, plan, points);
  };
  return {.name = "cardinal", .knots = knots};
}

}  // namespace splinecert
