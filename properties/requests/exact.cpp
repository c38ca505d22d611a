#include <splinecert/properties/exact.hpp>

#include <utility>

namespace splinecert {

ExactSpline to_exact(const SplineData& spline) {
  using reference::to_rationals;
  validate(spline);
  std::vector<reference::Axis<reference::Rational>> axes;
  for (std::size_t v = 0; v < spline.variables(); ++v) {
    axes.emplace_back(spline.degree[v], to_rationals(spline.knots[v]), spline.is_periodic(v));
  }
  return {std::move(axes), to_rationals(spline.coefficients), spline.components,
          to_rationals(spline.weights)};
}

SplineData to_data(const ExactSpline& spline) {
  const auto rounded = [](const std::vector<reference::Rational>& values) {
    std::vector<double> result;
    result.reserve(values.size());
    for (const reference::Rational& value : values) result.push_back(reference::nearest(value));
    return result;
  };
  SplineData data{{}, {}, spline.components(), rounded(spline.coefficients()), rounded(spline.weights())};
  for (const auto& axis : spline.axes()) {
    data.degree.push_back(axis.degree());
    data.knots.push_back(rounded(axis.knots()));
    data.periodic.push_back(axis.periodic());
  }
  if (!data.any_periodic()) data.periodic.clear();
  return data;
}

}  // namespace splinecert
