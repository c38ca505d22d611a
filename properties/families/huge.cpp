// All knots far above 1 in size, and beyond the range of integers.
#include <algorithm>
#include <cmath>

#include "families/family.hpp"

namespace splinecert {

Family huge_family() {
  const auto knots = [](Draw& draw, const AxisPlan& plan) {
    const double unit = std::ldexp(1.0, scale_exponent(draw, plan));
    const double start = unit * draw.pick({0.0, 1.0, -2.0});
    return varied(draw, plan, irregular(draw, plan, start, unit));
  };
  return {.name = "huge", .knots = knots};
}

}  // namespace splinecert
