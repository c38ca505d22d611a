#include <splinecert/properties/exact.hpp>

#include <utility>

#include <splinecert/reference/transform.hpp>

#include "requests/requests.hpp"

namespace splinecert {

ExactSpline to_exact(const SplineData& spline) {
  using reference::to_rationals;
  validate(spline);
  std::vector<reference::Axis<reference::Rational>> axes;
  for (std::size_t v = 0; v < spline.variables(); ++v) {
    axes.emplace_back(spline.degree[v], to_rationals(spline.knots[v]));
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
  }
  return data;
}

bool is_fair(const Request& request, Format format, bool any_magnitude) {
  if (!(any_magnitude ? reply_is_finite(request, format) : within_range(request, format))) return false;
  return request.operation != Operation::remove_knot ||
         reference::removable(to_exact(request.spline), reference::to_rational(request.knots[0]),
                              request.axis) >= std::ssize(request.knots);
}

}  // namespace splinecert
