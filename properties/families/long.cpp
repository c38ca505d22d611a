// Hundreds to tens of thousands of spans, past what a narrow index or a fixed buffer holds.
#include <algorithm>
#include <cmath>

#include "families/family.hpp"

namespace splinecert {

Family long_family() {
  const auto knots = [](Draw& draw, const AxisPlan& plan) {
    const double unit = draw.one_in(2) ? 1 : 1 / static_cast<double>(plan.spans);
    std::vector<double> points = irregular(draw, plan, 0, unit);
    if (draw.one_in(3)) {
      for (std::size_t i = 0; i < points.size(); ++i) points[i] = unit * static_cast<double>(i);
    }
    return clamped(draw, plan, increasing(points, plan.format), std::min(plan.most_repeats(), 1));
  };
  return {.name = "long", .knots = knots, .kind = Family::Kind::lengthy, .max_degree = 5};
}

}  // namespace splinecert
