#include <splinecert/properties/exact.hpp>

#include <utility>

#include "certifier/digits.hpp"

namespace splinecert {

ExactSpline to_exact(const SplineData& spline) {
  return widened(spline, Format());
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
