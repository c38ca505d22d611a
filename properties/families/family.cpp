#include "families/family.hpp"

#include <algorithm>
#include <cmath>

namespace splinecert {

#define SPLINECERT_ITEM(name) Family name##_family();
#include "families.inc"
#undef SPLINECERT_ITEM

const std::vector<Family>& all_families() {
  static const std::vector<Family> families{
#define SPLINECERT_ITEM(name) name##_family(),
#include "families.inc"
#undef SPLINECERT_ITEM
  };
  return families;
}

std::vector<double> increasing(std::vector<double> points, Format format) {
  for (std::size_t i = 0; i < points.size(); ++i) {
    points[i] = format.round(points[i]);
    if (i > 0 && points[i] <= points[i - 1]) points[i] = format.next(points[i - 1]);
  }
  return points;
}

std::vector<double> irregular(Draw& draw, const AxisPlan& plan, double start, double unit) {
  std::vector<double> points{start};
  while (points.size() <= plan.spans) points.push_back(points.back() + unit * draw.uniform(0.2, 1.2));
  return increasing(points, plan.format);
}

std::vector<double> clamped(Draw& draw, const AxisPlan& plan, const std::vector<double>& breakpoints,
                            int most_repeats) {
  std::vector<double> knots(plan.degree + 1, breakpoints.front());
  for (std::size_t i = 1; i + 1 < breakpoints.size(); ++i) {
    int repeats = 1;
    if (most_repeats > 1 && !draw.one_in(3)) {  // the highest multiplicities are the hardest
      repeats = draw.one_in(2) ? draw.between(most_repeats - 1, most_repeats) : draw.between(2, most_repeats);
    }
    knots.insert(knots.end(), std::min(repeats, most_repeats), breakpoints[i]);
  }
  knots.insert(knots.end(), plan.degree + 1, breakpoints.back());
  return knots;
}

void unclamp(Draw& draw, const AxisPlan& plan, std::vector<double>& knots) {
  const std::size_t n = plan.degree;
  const int ends = draw.pick({1, 2, 3, 3});
  for (const int end : {1, 2}) {  // the upper end is the lower end of the mirror image
    const double gap = knots[n + 1] - knots[n];
    const bool simple = draw.one_in(2);
    for (std::size_t i = n; (ends & end) != 0 && i-- > 0;) {
      const double below = plan.format.round(knots[i + 1] - gap * draw.uniform(0.2, 1.2));
      knots[i] =
          simple || !draw.one_in(3) ? std::min(below, plan.format.next(knots[i + 1], -1)) : knots[i + 1];
    }
    std::reverse(knots.begin(), knots.end());
    for (double& knot : knots) knot = 0 - knot;
  }
}

std::vector<double> varied(Draw& draw, const AxisPlan& plan, const std::vector<double>& breakpoints) {
  const bool repeats = draw.one_in(4) && plan.degree <= 7;
  std::vector<double> knots =
      clamped(draw, plan, breakpoints, std::min(plan.most_repeats(), repeats ? plan.degree + 1 : 1));
  if (draw.one_in(4) && plan.subject->unclamped) unclamp(draw, plan, knots);
  return knots;
}

int scale_exponent(Draw& draw, const AxisPlan& plan) {
  const int most = std::min(plan.format.coefficient_range(), plan.format.gain_range() / (plan.degree + 1));
  return draw.between((most + 3) / 4, std::max(most, 1));
}

}  // namespace splinecert
