// The calls that give several derivatives at once.
#include <gtest/gtest.h>

#include <cmath>
#include <limits>

#include <splinecert/fast/simd.hpp>
#include <splinecert/properties/judge.hpp>

#include "support/samples.hpp"

namespace splinecert::samples {
namespace {

using OrderList = std::vector<std::vector<int>>;

const std::vector<Sample>& jet_samples() {
  static const std::vector<Sample> samples = [] {
    std::vector<Sample> all = generated(
        6, {.max_degree = 5, .max_variables = 3, .weights = Shape::Weights::sometimes, .points = 5});
    // Cubics have code of their own, in each number of variables.
    for (const int variables : {2, 3, 4}) {
      const Shape cubic{.min_degree = 3,
                        .max_degree = 3,
                        .min_variables = variables,
                        .max_variables = variables,
                        .points = 3};
      const std::vector<Sample> more = generated(1, cubic);
      all.insert(all.end(), more.begin(),
                 more.begin() + std::min<std::ptrdiff_t>(std::ssize(more), variables < 4 ? 99 : 2));
    }
    return all;
  }();
  return samples;
}

OrderList hessian_orders(std::size_t variables) {
  OrderList all(1 + variables + variables * variables, std::vector<int>(variables));
  for (std::size_t v = 0; v < variables; ++v) {
    ++all[1 + v][v];
    for (std::size_t w = 0; w < variables; ++w) {
      ++all[1 + variables * (v + 1) + w][v];
      ++all[1 + variables * (v + 1) + w][w];
    }
  }
  return all;
}

OrderList box_orders(const std::vector<int>& last) {
  OrderList all{{}};
  for (const int most : last) {
    OrderList longer;
    for (const std::vector<int>& start : all) {
      for (int order = 0; order <= most; ++order) longer.emplace_back(start).push_back(order);
    }
    all = longer;
  }
  return all;
}

void expect_componentwise(const Sample& sample, const OrderList& orders, const std::vector<double>& results,
                          Side side) {
  const Judge judge(sample.spline);
  const std::size_t variables = sample.spline.variables();
  const std::size_t width = sample.spline.components;
  ASSERT_EQ(results.size(), sample.points.size() / variables * orders.size() * width);
  for (std::size_t r = 0; r < orders.size(); ++r) {
    const std::vector<Truth> truths = judge.truths(sample.points, orders[r], side);
    for (std::size_t i = 0; i < truths.size(); ++i) {
      const double got = results[(i / width * orders.size() + r) * width + i % width];
      const auto point = std::span(sample.points).subspan(i / width * variables, variables);
      EXPECT_LE(judge.grade(got, truths[i], point, i % width, orders[r], side).grade, Grade::componentwise)
          << sample.label << ", result " << r << ", value " << i;
    }
  }
}

TEST(Derivatives, EveryResultIsComponentwiseAccurate) {
  for (const Sample& sample : jet_samples()) {
    const fast::Spline spline = to_fast(sample.spline);
    const OrderList orders = hessian_orders(spline.variables());
    expect_componentwise(sample, orders, fast::value_gradient_hessian(spline, sample.points), Side::right);
    expect_componentwise(sample, {&orders[1], &orders[spline.variables()] + 1},
                         fast::gradient(spline, sample.points, {.side = Side::left}), Side::left);
    expect_componentwise(sample, box_orders(sample.derivative),
                         fast::derivatives(spline, sample.points, {sample.derivative}), Side::right);
  }
}

TEST(Derivatives, BitsDoNotDependOnTheBatchOrTheTarget) {
  for (const Sample& sample : jet_samples()) {
    const std::size_t variables = sample.spline.variables();
    std::vector<double> points;
    std::vector<double> alone;
    std::vector<std::vector<double>> each;
    for (std::size_t i = 0; i < sample.points.size(); i += variables)
      each.push_back(fast::value_gradient_hessian(to_fast(sample.spline), {&sample.points[i], variables}));
    for (std::size_t p = 0; p < 67; ++p) {  // over a block, and no whole number of vectors
      const double* point = &sample.points[p % each.size() * variables];
      points.insert(points.end(), point, point + variables);
      alone.insert(alone.end(), each[p % each.size()].begin(), each[p % each.size()].end());
    }
    const fast::Spline spline = to_fast(sample.spline);
    for (const std::string& target : fast::simd_targets()) {
      fast::set_simd_target(target);
      EXPECT_TRUE(bits(fast::value_gradient_hessian(spline, points)) == bits(alone))
          << sample.label << " " << target;
    }
    fast::set_simd_target(fast::simd_targets().front());
  }
}

TEST(Derivatives, AConstantHasExactlyNone) {
  SplineData flat = bezier_patch();
  flat.coefficients.assign(12, 0.1);
  const std::vector<double> results = fast::value_gradient_hessian(to_fast(flat), std::vector{0.3, 0.7});
  EXPECT_EQ(std::vector(results.begin() + 1, results.end()), std::vector<double>(6));
}

TEST(Derivatives, OutsideTheDomainTheyFollowTheRule) {
  const fast::Spline spline = to_fast(bezier_patch());
  const std::vector<double> points{0.5, 0.25, 1.5, 0.5, 0.5, std::numeric_limits<double>::quiet_NaN()};
  using fast::Outside;
  for (const Outside rule :
       {Outside::nan, Outside::extend, Outside::clamp, Outside::periodic, Outside::sum}) {
    const std::vector<double> gradients = fast::gradient(spline, points, {.outside = rule});
    for (const int v : {0, 1}) {
      const std::vector<double> one = fast::evaluate(spline, points, {{1 - v, v}, Side::right, rule});
      EXPECT_NEAR(gradients[v], one[0], 1e-13);
      EXPECT_EQ(bits({gradients[2 + v]}), bits({one[1]}));
      EXPECT_TRUE(std::isnan(gradients[4 + v]));
    }
  }
  EXPECT_THROW(fast::gradient(spline, points), std::domain_error);
}

TEST(Derivatives, RefuseBadArguments) {
  const fast::Spline spline = to_fast(bezier_patch());
  std::vector<double> both{0.5, 0.5};
  EXPECT_THROW(fast::gradient(spline, both, both, {}), std::invalid_argument);
  EXPECT_THROW(fast::value_gradient_hessian(spline, std::vector{0.5, 0.5}, both, {}), std::invalid_argument);
  EXPECT_THROW(fast::value_gradient_hessian(spline, both, {{1, 0}}), std::invalid_argument);
}

}  // namespace
}  // namespace splinecert::samples
