// A host program's rounding mode or flush-to-zero changes no bit of what the engines give.
#include <gtest/gtest.h>

#include <cfenv>
#include <cmath>
#include <thread>

#include <splinecert/fast/basis.hpp>
#include <splinecert/rounded/evaluate.hpp>

#include "support/environments.hpp"
#include "support/samples.hpp"

namespace splinecert::samples {
namespace {

/// From a new spline, so that its tables too are built in the environment in force.
std::vector<std::vector<std::uint64_t>> all_results(const Sample& sample, int threads) {
  const SplineData& data = sample.spline;
  std::vector<fast::Axis> axes;
  for (std::size_t v = 0; v < data.variables(); ++v) axes.emplace_back(data.degree[v], data.knots[v]);
  const fast::Spline spline(axes, data.coefficients, data.components, data.weights);
  const fast::Options options{.derivative = sample.derivative, .threads = threads};
  const std::vector<double>& x = sample.points;
  std::vector<double> values(x.size() / spline.variables() * spline.components());
  std::vector<double> bounds(values.size());
  fast::evaluate_with_bound(spline, x, values, bounds, options);
  std::vector<std::vector<std::uint64_t>> all{
      bits(values),
      bits(bounds),
      bits(fast::evaluate(spline, x, options)),
      bits(rounded::evaluate(spline, x, options)),
      bits(fast::value_gradient_hessian(spline, x, {.threads = threads})),
      bits(fast::design_matrix(spline.axes(), spline.weights(), x, options).values),
      bits(fast::greville(spline.axes()[0])),
      bits({fast::bspline(spline.axes()[0].knots().first(spline.axes()[0].degree() + 2), x[0])}),
      {spline.axes()[0].span(x[0])}};
  if (spline.variables() == 1) all.push_back(bits(fast::evaluate_grid(spline, {x}, options)));
  if (spline.variables() == 1 && spline.components() == 1) all.push_back(bits({spline(x[0])}));
  return all;
}

Sample on_many_points(const SplineData& spline, std::size_t count) {
  Sample sample{{spline, {}}, "", {}};
  Draw draw(4);
  for (std::size_t i = 0; i < count * spline.variables(); ++i)
    sample.points.push_back(draw.uniform(spline.lower(0), spline.upper(0)));
  return sample;
}

SplineData subnormal_cubic() {
  return curve(3, {0, 0, 0, 0, 1, 3, 3, 3, 3}, {0x1p-1030, 0x3p-1040, -0x1p-1025, 0, 0x1p-1050});
}

TEST(Environment, ChangesNoResultOfAnyFamily) {
  const Shape shape{.max_degree = 4, .max_variables = 2, .weights = Shape::Weights::sometimes};
  for (const Sample& sample : generated(4, shape)) {
    SCOPED_TRACE(sample.label);
    expect_unaffected([&] { return all_results(sample, 1); });
  }
}

TEST(Environment, ChangesNoResultOfASubnormalSpline) {
  const Sample sample = on_many_points(subnormal_cubic(), 20);
  expect_unaffected([&] { return all_results(sample, 1); });
}

TEST(Environment, ChangesNothingInWorkerThreads) {
  const Sample sample = on_many_points(clamped_quadratic(), 17000);  // enough for two
  expect_unaffected([&] { return all_results(sample, 2); });
  const Sample tiny = on_many_points(subnormal_cubic(), 17000);
  expect_unaffected([&] { return bits(fast::evaluate(to_fast(tiny.spline), tiny.points, {.threads = 2})); });
}

TEST(Environment, TablesBuiltInOneThreadsModeServeAnother) {
  const Sample sample = on_many_points(curve(3, {0, 0, 0, 0, 1, 3, 3, 3, 3}, {2, -1, 3, 0, 5}), 100);
  const fast::Spline shared = to_fast(sample.spline);
  std::thread([&] {
    std::fesetround(FE_UPWARD);
    for (const double x : sample.points) shared(x);
  }).join();
  EXPECT_EQ(fast::evaluate(shared, sample.points), fast::evaluate(to_fast(sample.spline), sample.points));
}

TEST(Environment, IsRestoredAfterARefusal) {
  expect_unaffected([] {
    EXPECT_THROW(fast::evaluate(to_fast(clamped_quadratic()), std::vector{9.0}), std::domain_error);
    EXPECT_THROW(fast::Axis(1, {0, 0, 0x1p-1060, 0x1p-1070, 1, 1}), std::invalid_argument);
    return 0;
  });
}

}  // namespace
}  // namespace splinecert::samples
