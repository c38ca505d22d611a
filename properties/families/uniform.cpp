// Equal gaps, as nearly as the format allows, with the ends clamped or continued.
#include "families/family.hpp"

namespace splinecert {

Family uniform_family() {
  const auto knots = [](Draw& draw, const AxisPlan& plan) {
    const double length = draw.pick({1.0, 1.0, 10.0, 0.75, 6.283185307179586});
    const double start = draw.pick({0.0, 0.0, 1.0, -1.0});
    const bool continued = plan.subject->unclamped && draw.one_in(2);
    const std::size_t extra = continued ? plan.degree : 0;
    std::vector<double> points;
    for (std::size_t i = 0; i <= plan.spans + 2 * extra; ++i) {
      points.push_back(start + length * (static_cast<double>(i) - static_cast<double>(extra)) /
                                   static_cast<double>(plan.spans));
    }
    points = increasing(points, plan.format);
    return continued ? points : clamped(draw, plan, points);
  };
  return {.name = "uniform", .knots = knots};
}

}  // namespace splinecert
