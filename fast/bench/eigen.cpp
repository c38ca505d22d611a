// Eigen's Splines module, with the degree fixed at compile time so that it allocates nothing for a point.
#include <memory>
#include <unsupported/Eigen/Splines>

#include "contender.hpp"

namespace splinecert::bench {
namespace {

/// With a Width of 4 the coefficients are homogeneous.
template <int Degree, int Width = 1, int Derivative = 0>
Evaluator curve(const Problem& problem) {
  using Curve = Eigen::Spline<double, Width, Degree>;
  const auto knots = Curve::KnotVectorType::Map(problem.knots[0].data(), problem.size + Degree + 1);
  const auto controls = Curve::ControlPointVectorType::Map(problem.homogeneous.data(), Width, problem.size);
  return [spline = std::make_shared<Curve>(knots, controls)](auto points, auto values) {
    for (std::size_t i = 0; i < points.size(); ++i) {
      if constexpr (Derivative > 0) {
        values[i] = spline->derivatives(points[i], Derivative)(0, Derivative);
      } else if constexpr (Width == 1) {
        values[i] = (*spline)(points[i])(0);
      } else {
        const auto point = (*spline)(points[i]);
        for (int k = 0; k < Width - 1; ++k) values[i * (Width - 1) + k] = point(k) / point(Width - 1);
      }
    }
  };
}

Evaluator build(const Problem& problem) {
  if (problem.rational) return curve<3, 4>(problem);
  if (problem.derivative == 1) return curve<3, 1, 1>(problem);
  if (problem.degree == 20) return curve<20>(problem);
  return problem.degree == 7 ? curve<7>(problem) : curve<3>(problem);
}

}  // namespace

Contender eigen() {
  return {"Eigen", [](const Workload& w) { return w.variables == 1 && w.task != Task::refine; }, build};
}

}  // namespace splinecert::bench
