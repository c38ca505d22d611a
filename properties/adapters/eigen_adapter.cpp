// Eigen's unsupported Splines module, with the degree chosen at run time. The dimension is a template
// argument, compiled here for 1 to 3. derivatives() returns nothing above the degree.
#include <stdexcept>
#include <unsupported/Eigen/Splines>

#include "protocol.hpp"

namespace {

using adapter::Numbers;
using adapter::Spline;

template <int Dimension>
Numbers evaluate_curve(const Spline& spline, int order, const Numbers& points) {
  using Curve = Eigen::Spline<double, Dimension>;
  const Numbers& knots = spline.knots[0];
  const Curve curve(
      Curve::KnotVectorType::Map(knots.data(), static_cast<Eigen::Index>(knots.size())),
      Curve::ControlPointVectorType::Map(spline.coefficients.data(), Dimension, spline.size(0)));
  Numbers values;
  for (const double x : points) {
    if (order == 0) {
      const auto point = curve(x);
      for (int i = 0; i < Dimension; ++i) values.push_back(point(i));
    } else {
      const auto derivatives = curve.derivatives(x, order);
      for (int i = 0; i < Dimension; ++i) values.push_back(derivatives(i, order));
    }
  }
  return values;
}

Numbers evaluate(const Spline& spline, const std::vector<int>& derivative, const Numbers& points) {
  if (spline.components == 1) return evaluate_curve<1>(spline, derivative[0], points);
  if (spline.components == 2) return evaluate_curve<2>(spline, derivative[0], points);
  if (spline.components == 3) return evaluate_curve<3>(spline, derivative[0], points);
  throw std::invalid_argument("this adapter is compiled for at most 3 components");
}

}  // namespace

int main() {
  adapter::serve({.name = "eigen",
                  .version = std::to_string(EIGEN_WORLD_VERSION) + "." + std::to_string(EIGEN_MAJOR_VERSION) +
                             "." + std::to_string(EIGEN_MINOR_VERSION),
                  .limits = {{"max_components", 3}, {"above_degree", false}},
                  .evaluate = evaluate});
}
