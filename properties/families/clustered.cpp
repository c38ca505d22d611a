// Distinct knots a few ULPs apart, or a few thousand, among ordinary gaps.
#include <algorithm>
#include <cmath>

#include "families/family.hpp"

namespace splinecert {

Family clustered_family() {
  const auto knots = [](Draw& draw, const AxisPlan& plan) {
    const int most_steps = draw.pick({1, 4, 4, 1 << 12, 1 << (plan.format.digits() / 2)});
    std::vector<double> points{plan.format.round(draw.uniform(0.25, 2))};
    const std::size_t spans = std::max<std::size_t>(plan.spans, 3);
    const std::size_t wide = draw.below(spans);
    for (std::size_t i = 0; i < spans; ++i) {
      const double ulp = plan.format.next(points.back()) - points.back();
      const bool close = i != wide && !draw.one_in(4);
      points.push_back(plan.format.round(
          points.back() + (close ? ulp * draw.between(1, most_steps) : draw.uniform(0.2, 1.2))));
    }
    return varied(draw, plan, increasing(points, plan.format));
  };
  return {.name = "clustered", .knots = knots, .needs_digits = true};
}

}  // namespace splinecert
