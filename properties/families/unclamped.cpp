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
      if (draw.one_in(3) && std::count(t.begin(), t.end(), end) < plan.most_repeats()) {
        t.insert(std::lower_bound(t.begin(), t.end(), end), end);
      }
    }
    return t;
  };
  return {.name = "unclamped", .knots = knots, .needs = &Capabilities::unclamped};
}

}  // namespace splinecert
