// Gaps that shrink toward zero, or jump about, over many decades.
#include <algorithm>
#include <cmath>

#include "families/family.hpp"

namespace splinecert {

Family graded_family() {
  const auto knots = [](Draw& draw, const AxisPlan& plan) {
    const std::size_t spans = std::max<std::size_t>(plan.spans, 3);
    const int octaves = scale_exponent(draw, plan);
    const bool geometric = !draw.one_in(3);
    std::vector<double> points{0};
    for (std::size_t i = 1; i <= spans; ++i) {
      const int exponent = geometric ? octaves * static_cast<int>(spans - i) / static_cast<int>(spans - 1)
                                     : draw.between(0, std::min(octaves, plan.format.digits() - 8));
      points.push_back(points.back() + std::ldexp(draw.uniform(0.5, 1), -exponent));
    }
    if (draw.one_in(3)) {
      std::reverse(points.begin(), points.end());
      for (double& point : points) point = 0 - point;
    }
    return varied(draw, plan, increasing(points, plan.format));
  };
  return {.name = "graded", .knots = knots};
}

}  // namespace splinecert
