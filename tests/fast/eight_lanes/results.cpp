#include "fast/eight_lanes/results.hpp"

#include <algorithm>

#include <splinecert/fast/basis.hpp>
#include <splinecert/rounded/evaluate.hpp>

namespace splinecert {

std::vector<double> SPLINECERT_RESULTS(const SplineData& data, const std::vector<double>& points,
                                       const std::vector<int>& orders) {
  const std::size_t variables = data.degree.size();
  std::vector<fast::Axis> axes;
  for (std::size_t v = 0; v < variables; ++v) axes.emplace_back(data.degree[v], data.knots[v]);
  const fast::Spline spline(axes, data.coefficients, data.components, data.weights);
  std::vector<std::vector<double>> grid(variables);
  for (std::size_t i = 0; i < std::min(points.size(), (variables > 2 ? 3 : 11) * variables); ++i)
    grid[i % variables].push_back(points[i]);

  std::vector<double> all;
  const auto append = [&](const std::vector<double>& more) {
    all.insert(all.end(), more.begin(), more.end());
  };
  append(fast::evaluate(spline, points));
  append(fast::evaluate(spline, points, {orders, fast::Side::left}));
  append(fast::derivatives(spline, points, {orders}));
  append(fast::evaluate_grid(spline, {grid.begin(), grid.end()}, {orders}));
  append(fast::design_matrix(axes, points, {orders}).values);
  append(rounded::evaluate(spline, points, {orders}));
  return all;
}

}  // namespace splinecert
