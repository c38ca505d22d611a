#include <splinecert/properties/fast.hpp>

#include <utility>

namespace splinecert {

fast::Spline to_fast(const SplineData& spline) {
  validate(spline);
  std::vector<fast::Axis> axes;
  for (std::size_t v = 0; v < spline.variables(); ++v)
    axes.emplace_back(spline.degree[v], spline.knots[v], spline.is_periodic(v));
  return {std::move(axes), spline.coefficients, spline.components, spline.weights};
}

SplineData to_data(const fast::Spline& spline) {
  const auto copy = [](std::span<const double> values) { return std::vector(values.begin(), values.end()); };
  SplineData data{{}, {}, spline.components(), copy(spline.coefficients()), copy(spline.weights())};
  for (const fast::Axis& axis : spline.axes()) {
    data.degree.push_back(axis.degree());
    data.knots.push_back(copy(axis.knots()));
    data.periodic.push_back(axis.periodic());
  }
  if (!data.any_periodic()) data.periodic.clear();
  return data;
}

}  // namespace splinecert
