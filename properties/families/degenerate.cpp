// Multiplicities above n + 1, inside and at the ends, so that some B-splines are zero.
#include <algorithm>
#include <cmath>

#include "families/family.hpp"

namespace splinecert {

Family degenerate_family() {
  const auto knots = [](Draw& draw, const AxisPlan& plan) {
    AxisPlan shorter = plan;
    shorter.spans = std::min<std::size_t>(plan.spans, 3);
    const std::vector<double> points = irregular(draw, shorter, 0, 1);
    std::vector<double> t = clamped(draw, plan, points, plan.most_repeats());
    for (int times = draw.between(1, 2); times > 0; --times) {
      const std::size_t place =
          plan.subject->jumps ? draw.below(points.size()) : draw.below(2) * shorter.spans;
      const auto copies = plan.degree + draw.between(2, 3) - std::count(t.begin(), t.end(), points[place]);
      if (copies > 0) t.insert(std::lower_bound(t.begin(), t.end(), points[place]), copies, points[place]);
    }
    return t;
  };
  return {.name = "degenerate", .knots = knots, .needs = &Capabilities::degenerate};
}

}  // namespace splinecert
