#include <algorithm>
#include <cmath>

#include "cases/case.hpp"
#include "requests/knot_runs.hpp"

namespace splinecert {

double draw_coordinate(Draw& draw, const std::vector<double>& breakpoints, Format format, bool extreme) {
  const std::size_t spans = breakpoints.size() - 1;
  // The end spans get extra attention: they hold the special cases, and the highest indices.
  const std::size_t span = draw.one_in(6) ? draw.below(2) * (spans - 1) : draw.below(spans);
  const double lower = breakpoints[span];
  const double upper = breakpoints[span + 1];
  const bool from_lower = draw.one_in(2);
  const double knot = from_lower ? lower : upper;
  const double direction = from_lower ? 1 : -1;
  const auto beside = [&](int exponent) {
    return knot + direction * std::ldexp(upper / 2 - lower / 2, -exponent);
  };

  double x = between(lower, upper, draw.uniform(0, 1));
  switch (draw.between(0, 11)) {
    case 0:
      x = from_lower ? breakpoints.front() : breakpoints.back();
      break;
    case 1:
    case 2:
      x = knot == 0 ? std::copysign(0.0, draw.sign()) : knot;
      break;
    case 3:
    case 4:  // the neighbours of zero are subnormal, which is the business of the family `extreme`
      x = knot == 0 && !extreme ? beside(format.digits()) : format.next(knot, direction);
      break;
    case 5:
    case 6:
      x = beside(draw.between(2, format.digits() - 3));
      break;
    case 7:
      x = between(lower, upper, draw.pick({0.5, 0.5, 0.25, 0.75}));
      break;
    default:
      break;
  }
  return std::clamp(format.round(x), lower, upper);
}

std::vector<double> draw_points(Draw& draw, const SplineData& spline, std::size_t count, Format format,
                                bool extreme) {
  std::vector<std::vector<double>> points(count);
  for (std::size_t v = 0; v < spline.variables(); ++v) {
    const std::vector<double> breaks = breakpoints(spline, v);
    for (std::size_t p = 0; p < count; ++p) {
      const bool repeats = p > 0 && draw.one_in(16);
      points[p].push_back(repeats ? points[p - 1][v] : draw_coordinate(draw, breaks, format, extreme));
    }
  }
  // Rising, falling, rising but for one point, or as drawn.
  const int order = draw.between(0, 5);
  if (order <= 2) std::stable_sort(points.begin(), points.end());
  if (order == 1) std::reverse(points.begin(), points.end());
  if (order == 2) {
    const std::size_t moved = draw.below(count);
    std::swap(points[moved], points[draw.below(count)]);
  }
  std::vector<double> flat;
  for (const std::vector<double>& point : points) flat.insert(flat.end(), point.begin(), point.end());
  return flat;
}

void move_outside(Draw& draw, const SplineData& spline, std::vector<double>& points, std::size_t count,
                  Format format, bool grow) {
  for (; count > 0; --count) {
    const std::size_t i = draw.below(points.size());
    const std::size_t v = i % spline.variables();
    const std::vector<double> breaks = breakpoints(spline, v);
    const double direction = draw.sign();
    const double end = direction < 0 ? breaks.front() : breaks.back();
    const double gap = direction < 0 ? breaks[1] - breaks[0] : breaks.back() - breaks.end()[-2];
    const double length = breaks.back() - breaks.front();
    const double part = draw.uniform(0.05, 1);
    const double near = std::ldexp(gap, -draw.between(4, format.digits()));
    const double far = std::ldexp(length * part, draw.between(2, grow ? 6 : format.digits() / 2));
    const double turns = draw.between(1, 3);
    // The last is an image of the point itself, and so at times of a knot.
    const double distance = draw.pick({end == 0 ? near : 0, near, gap * part, gap * part, length * part, far,
                                       turns * length, direction * (points[i] - end) + turns * length});
    const double x = format.round(end + direction * distance);
    const double moved = direction * x > direction * end ? x : end == 0 ? x : format.next(end, direction);
    if (std::isfinite(moved)) points[i] = moved;
  }
}

}  // namespace splinecert
