// Equal gaps but for small shifts of all knots or of one: a test for uniformity must not be fooled.
#include <algorithm>
#include <cmath>

#include "families/family.hpp"

namespace splinecert {

Family nearly_uniform_family() {
  const auto knots = [](Draw& draw, const AxisPlan& plan) {
    const double shift = std::ldexp(1.0, -draw.between(2, plan.format.digits() - 8));
    const double gap = draw.pick({1.0, 0.125, 0.1});
    const bool continued = plan.subject->unclamped && draw.one_in(3);
    const std::size_t count = plan.spans + 3 + (continued ? 2 * plan.degree : 0);
    const std::size_t only = draw.one_in(2) ? draw.below(count) : count;
    std::vector<double> points;
    for (std::size_t i = 0; i < count; ++i) {
      const bool moves = i == only || (only == count && i > 0 && i + 1 < count);
      points.push_back(gap * (static_cast<double>(i) + (moves ? shift * draw.uniform(-1, 1) : 0)));
    }
    points = increasing(points, plan.format);
    return continued ? points : clamped(draw, plan, points);
  };
  return {.name = "nearly-uniform", .knots = knots};
}

}  // namespace splinecert
