// The kernels at the width of AVX-512, on a machine that need not have it. This tests our code for eight
// lanes, not Highway's or the processor's.
#include <gtest/gtest.h>

#include <algorithm>

#include "fast/eight_lanes/results.hpp"
#include "fast/path_samples.hpp"

namespace splinecert::samples {
namespace {

bool same_bits(const SplineData& spline, const std::vector<double>& points, const std::vector<int>& orders) {
  return bits(results_on_eight_lanes(spline, points, orders)) ==
         bits(results_on_highway(spline, points, orders));
}

TEST(EightLanes, GiveTheSameBitsOnEveryPath) {
  for (const PathSample& sample : path_samples())
    EXPECT_TRUE(same_bits(sample.spline, sample.points, sample.last_orders)) << sample.path;
}

TEST(EightLanes, GiveTheSameBitsInEveryFamily) {
  const Shape shape{.max_degree = 8, .max_variables = 3, .weights = Shape::Weights::sometimes, .points = 19};
  for (const Sample& sample : generated(6, shape))
    EXPECT_TRUE(same_bits(sample.spline, sample.points, sample.derivative)) << sample.label;
}

// These build the tables, guess spans, and have sorted runs within one span.
TEST(EightLanes, GiveTheSameBitsInLongBatches) {
  Draw draw(8);
  for (int degree = 0; degree <= 8; ++degree) {
    for (const double spacing : {0.0, 0.1, 1.0}) {
      PathSample sample = path_sample(draw, "", {degree}, 1, spacing, {}, 0);
      while (sample.points.size() < 523)
        sample.points.push_back(draw.uniform(sample.spline.lower(0), sample.spline.upper(0)));
      std::sort(sample.points.begin() + 200, sample.points.end());
      EXPECT_TRUE(same_bits(sample.spline, sample.points, {0})) << degree << " " << spacing;
    }
  }
}

}  // namespace
}  // namespace splinecert::samples
