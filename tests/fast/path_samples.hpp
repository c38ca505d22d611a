// For each row of the engine's table of paths, splines that take it.
#pragma once

#include <cmath>
#include <string>
#include <vector>

#include "support/samples.hpp"

namespace splinecert::samples {

struct PathSample {
  std::string path;
  SplineData spline;
  std::vector<int> last_orders;  ///< for derivatives(); empty for evaluate()
  std::vector<double> points;

  [[nodiscard]] std::size_t count() const { return points.size() / spline.variables(); }
};

/// Knots this far apart, or for 0 irregular ones. Coefficients spread over 60 octaves, so that a weight with
/// a large relative error shows. Half of the coordinates are on a knot, next to one, or close to one.
inline PathSample path_sample(Draw& draw, std::string path, std::vector<int> degrees, std::size_t components,
                              double spacing, std::vector<int> last_orders = {}, std::size_t points = 23) {
  SplineData spline{std::move(degrees), {}, components, {}};
  std::size_t size = components;
  for (const int n : spline.degree) {
    const int spans = draw.between(1, 4);
    std::vector<double>& t = spline.knots.emplace_back(1, -spacing * draw.between(0, n + spans));
    t[0] += 0.0;  // not -0
    while (std::ssize(t) <= 2 * n + spans)
      t.push_back(t.back() + (spacing > 0 ? spacing : draw.uniform(0.1, 1)));
    size *= n + spans;
  }
  while (spline.coefficients.size() < size)
    spline.coefficients.push_back(std::ldexp(draw.uniform(-1, 1), -draw.between(0, 60)));
  PathSample sample{std::move(path), spline, std::move(last_orders), {}};
  for (std::size_t i = 0; i < points * spline.variables(); ++i) {
    const std::size_t v = i % spline.variables();
    const double knot = spline.knots[v][draw.between(spline.degree[v], static_cast<int>(spline.size(v)))];
    const double x = draw.uniform(spline.lower(v), spline.upper(v));
    const double next = knot == 0 ? x * 0x1p-60 : std::nextafter(knot, x);
    sample.points.push_back(draw.pick({x, x, x, knot, next, knot + (x - knot) * 0x1p-20}));
  }
  return sample;
}

inline const std::vector<PathSample>& path_samples() {
  static const std::vector<PathSample> samples = [] {
    Draw draw(5);
    std::vector<PathSample> all{
        path_sample(draw, "careful", {26}, 1, 0, {}, 5),
        path_sample(draw, "orderwise", {3}, 2, 0, {2}),
        path_sample(draw, "single", {2}, 1, 0, {}, 1),
        path_sample(draw, "pieces", {3}, 1, 1),
        path_sample(draw, "pieces", {9}, 5, 0),
        path_sample(draw, "triangles", {1}, 1, 0),
        path_sample(draw, "triangles", {2}, 7, 0.75),
        path_sample(draw, "binned", {3, 3}, 16, 0, {}, 67),
        path_sample(draw, "binned", {3, 3, 3, 3}, 1, 3, {}, 67),
        path_sample(draw, "binned", {3, 3, 3}, 4, 3, {0, 1, 0}, 67),
        path_sample(draw, "jet", {2, 4}, 1, 0.75, {2, 3}),
        path_sample(draw, "jet", {3, 3}, 9, 1, {3, 0}),
        path_sample(draw, "jet", {1, 0, 2}, 2, 0, {1, 1, 1}),
        path_sample(draw, "tensor", {5, 2}, 1, 3),
        path_sample(draw, "tensor", {1, 2, 3, 1}, 1, 0),
        path_sample(draw, "components", {3}, 70, 0),
        path_sample(draw, "components", {3, 3}, 5, 0.75),
        path_sample(draw, "components", {3, 2}, 3, 0.75),
        path_sample(draw, "spaced", {3, 3}, 3, 0.75),
        path_sample(draw, "cubic", {3, 3}, 2, 0),
        path_sample(draw, "cubic", {3, 3, 3}, 3, 0),
        path_sample(draw, "components", {1, 2, 1}, 67, 0),
    };
    // Every compiled plan of the cubic kernel.
    for (const double spacing : {0.0, 0.75, 49.0}) {
      for (const std::vector<int>& last : std::vector<std::vector<int>>{{0, 0},
                                                                        {0, 1},
                                                                        {1, 1},
                                                                        {2, 2},
                                                                        {0, 0, 0},
                                                                        {1, 0, 0},
                                                                        {0, 2, 0},
                                                                        {2, 1, 2},
                                                                        {0, 0, 0, 0},
                                                                        {0, 0, 1, 0},
                                                                        {1, 0, 0, 1},
                                                                        {0, 2, 0, 1}}) {
        const bool value = last == std::vector<int>(last.size());
        const std::vector<int> degrees(last.size(), 3);
        const std::string path = spacing > 0 ? "spaced" : "cubic";
        all.push_back(path_sample(draw, path, degrees, 1, spacing, value ? std::vector<int>{} : last, 11));
        all.push_back(path_sample(draw, path, degrees, last.size() == 2 ? 9 : 2, spacing, last, 3));
      }
    }
    return all;
  }();
  return samples;
}

}  // namespace splinecert::samples
