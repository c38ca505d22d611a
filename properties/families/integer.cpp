// Small whole numbers, on which results are often exact, zero or ties.
#include "families/family.hpp"

namespace splinecert {

Family integer_family() {
  const auto knots = [](Draw& draw, const AxisPlan& plan) {
    std::vector<double> points{static_cast<double>(draw.between(-3, 1))};
    const int widest = draw.pick({1, 1, 3});
    while (points.size() <= plan.spans) points.push_back(points.back() + draw.between(1, widest));
    return varied(draw, plan, points);
  };
  return {.name = "integer", .knots = knots};
}

}  // namespace splinecert
