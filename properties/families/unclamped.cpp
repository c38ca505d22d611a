// Knots that go on beyond the domain, at times with more copies of its ends.
#include <algorithm>
#include <cmath>

#include "families/family.hpp"

namespace splinecert {

Family unclamped_family() {
  const auto knots = [](Draw& draw, const AxisPlan& plan) {
    const double start = draw.uniform(-1, 3);
    std::vector<double> t =
        clamped(draw, plan, irregular(draw, plan, start, 1), std::min(plan.most_repeats(), 2));
    unclamp(draw, plan, t);
    for (const double end : {t[plan.degree], t[t.size() - 1 - plan.degree]}) {
      const int room = plan.most_repeats() - static_cast<int>(std::ranges::count(t, end));
      if (draw.one_in(3) && room > 0)
        t.insert(std::ranges::lower_bound(t, end), draw.pick({1, room, draw.between(1, room)}), end);
    }
    return t;
  };
  return {.name = "unclamped", .knots = knots, .needs = &Capabilities::unclamped};
}

}  // namespace splinecert
