// What the engine promises beyond its tolerance, which the laws check.
#include <gtest/gtest.h>

#include <atomic>
#include <cmath>
#include <limits>
#include <thread>

#include <splinecert/fast/basis.hpp>
#include <splinecert/fast/simd.hpp>
#include <splinecert/properties/judge.hpp>
#include <splinecert/rounded/evaluate.hpp>

#include "support/samples.hpp"

namespace splinecert::samples {
namespace {

const std::vector<Sample>& varied_samples() {
  static const std::vector<Sample> samples = generated(12, {.max_degree = 12,
                                                            .max_variables = 4,
                                                            .weights = Shape::Weights::sometimes,
                                                            .max_spans = 1200,
                                                            .points = 24});
  return samples;
}

std::vector<double> repeated(const std::vector<double>& values, std::size_t times) {
  std::vector<double> result;
  for (std::size_t i = 0; i < times; ++i) result.insert(result.end(), values.begin(), values.end());
  return result;
}

std::vector<std::vector<double>> columns(const Sample& sample, std::size_t most) {
  std::vector<std::vector<double>> coordinates(sample.spline.variables());
  for (std::size_t i = 0; i < std::min(sample.points.size(), most * coordinates.size()); ++i)
    coordinates[i % coordinates.size()].push_back(sample.points[i]);
  return coordinates;
}

TEST(Engine, EveryTargetGivesTheSameBits) {
  const auto results = [] {
    std::vector<std::vector<std::uint64_t>> all;
    for (const Sample& sample : varied_samples()) {
      const fast::Spline spline = to_fast(sample.spline);
      const auto grid = columns(sample, 5);
      for (const Side side : {Side::right, Side::left}) {
        all.push_back(bits(fast::evaluate(spline, sample.points, {sample.derivative, side})));
      }
      all.push_back(bits(fast::evaluate_grid(spline, {grid.begin(), grid.end()}, {sample.derivative})));
      all.push_back(bits(rounded::evaluate(spline, sample.points, {sample.derivative})));
    }
    return all;
  };
  const std::vector<std::string> targets = fast::simd_targets();
  EXPECT_EQ(fast::simd_target(), targets.front());
  const std::string& plainest = targets.back();  // which every processor of its kind has
  EXPECT_TRUE(plainest == "SCALAR" || plainest == "EMU128" || plainest == "SSE2" ||
              plainest.starts_with("NEON"))
      << plainest;
  const auto expected = results();
  for (const std::string& target : targets) {
    fast::set_simd_target(target);
    EXPECT_EQ(fast::simd_target(), target);
    EXPECT_TRUE(results() == expected) << target;
  }
  fast::set_simd_target(targets.front());
  EXPECT_THROW(fast::set_simd_target("abacus"), std::invalid_argument);
}

// A new spline has no tables, and a long batch builds them; sorted runs take the path for one span.
TEST(Engine, BitsDoNotDependOnTheBatchOrOnTables) {
  for (const Sample& sample : varied_samples()) {
    SCOPED_TRACE(sample.label);
    const std::size_t variables = sample.spline.variables();
    const fast::Options options{sample.derivative};
    std::vector<double> runs;
    std::vector<double> alone;
    for (std::size_t i = 0; i < sample.points.size(); i += variables) {
      const std::vector<double> point(&sample.points[i], &sample.points[i] + variables);
      const std::size_t times = i % 5 == 0 ? 150 : 1;
      for (const double x : repeated(point, times)) runs.push_back(x);
      for (const double y : repeated(fast::evaluate(to_fast(sample.spline), point, options), times))
        alone.push_back(y);
    }
    const fast::Spline spline = to_fast(sample.spline);
    for (int pass = 0; pass < 3; ++pass) EXPECT_EQ(bits(fast::evaluate(spline, runs, options)), bits(alone));
    if (variables == 1 && spline.components() == 1 && sample.derivative[0] == 0) {
      for (std::size_t p = 0; p < runs.size(); ++p) EXPECT_EQ(bits({spline(runs[p])}), bits({alone[p]}));
    }
  }
}

TEST(Engine, ThreadsChangeNothing) {
  for (const SplineData& data : {clamped_quadratic(), quarter_circle(), bezier_patch()}) {
    Draw draw(2);
    const std::vector<double> points = draw_points(draw, data, 30001, {}, false);
    const fast::Spline spline = to_fast(data);
    EXPECT_EQ(fast::evaluate(spline, points, {.threads = 3}), fast::evaluate(spline, points));
    EXPECT_EQ(rounded::evaluate(spline, points, {.threads = 3}), rounded::evaluate(spline, points));
    const std::vector<std::span<const double>> grid(data.variables(), std::span(points).first(301));
    EXPECT_EQ(fast::evaluate_grid(spline, grid, {.threads = 3}), fast::evaluate_grid(spline, grid));
    std::vector<double> one_outside = points;
    one_outside.back() = 99;
    EXPECT_THROW(fast::evaluate(spline, one_outside, {.threads = 3}), std::domain_error);
  }
}

TEST(Engine, OneSplineServesManyThreadsFromTheStart) {
  const std::vector<double> points = repeated({0.1, 0.5, 0.9}, 100);
  const std::vector<double> expected = fast::derivatives(to_fast(quarter_circle()), points, {{3}});
  for (int round = 0; round < 50; ++round) {
    const fast::Spline shared = to_fast(quarter_circle());
    std::vector<std::thread> threads;
    for (int i = 0; i < 4; ++i)
      threads.emplace_back([&] { EXPECT_EQ(fast::derivatives(shared, points, {{3}}), expected); });
    for (std::thread& thread : threads) thread.join();
  }
}

TEST(Engine, ClampedEndsGiveTheirCoefficientsExactly) {
  int checked = 0;
  for (const Sample& sample : varied_samples()) {
    const SplineData& data = sample.spline;
    std::vector<double> corners(2 * data.variables());
    bool clamped = true;
    for (std::size_t v = 0; v < data.variables(); ++v) {
      const std::vector<double>& t = data.knots[v];
      corners[v] = t.front();
      corners[data.variables() + v] = t.back();
      clamped = clamped && std::count(t.begin(), t.end(), t.front()) == data.degree[v] + 1 &&
                std::count(t.begin(), t.end(), t.back()) == data.degree[v] + 1;
    }
    if (!clamped) continue;
    std::vector<double> expected(data.coefficients.data(), data.coefficients.data() + data.components);
    expected.insert(expected.end(), data.coefficients.end() - static_cast<std::ptrdiff_t>(data.components),
                    data.coefficients.end());
    EXPECT_EQ(fast::evaluate(to_fast(data), corners), expected) << sample.label;
    ++checked;
  }
  EXPECT_GT(checked, 80);
}

TEST(Engine, BoundsHoldAndAreWithinTheTolerance) {
  for (const Sample& sample : varied_samples()) {
    SCOPED_TRACE(sample.label);
    const std::vector<Truth> truths = Judge(sample.spline).truths(sample.points, sample.derivative);
    std::vector<double> values(truths.size());
    std::vector<double> bounds(truths.size());
    fast::evaluate_with_bound(to_fast(sample.spline), sample.points, values, bounds, {sample.derivative});
    for (std::size_t i = 0; i < truths.size(); ++i) {
      if (std::isinf(values[i])) continue;
      EXPECT_LE(std::abs(values[i] - truths[i].value), bounds[i]);
      if (sample.label.starts_with("random") && truths[i].componentwise_scale > 1e-100) {
        EXPECT_LE(bounds[i], truths[i].componentwise_tolerance);
      }
    }
  }
}

// The second derivative of w is about 1e-344, and it is multiplied by 1e299.
TEST(Engine, AnUnderflowInTheWeightsIsNotMagnified) {
  const SplineData data{{2}, {{0, 0, 0, 1e172, 1e172, 1e172}}, 1, {0, 0, 3e299}, {1, 1, 5}};
  EXPECT_NEAR(fast::evaluate(to_fast(data), std::vector{5e171}, {{2}})[0], -7.5e-45, 1e-58);
}

TEST(Engine, ADesignMatrixDoesNotOverflowOnTheWay) {
  const std::vector<fast::Axis> axes{fast::Axis(1, {0, 0, 0x1p-1030, 0x1p-1030}),
                                     fast::Axis(1, {0, 0, 0x1p500, 0x1p500})};
  EXPECT_EQ(fast::design_matrix(axes, std::vector{0.0, 0.0}, {{1, 1}}).values,
            (std::vector{0x1p530, -0x1p530, -0x1p530, 0x1p530}));
}

TEST(Engine, NanDisturbsNoOtherPoint) {
  constexpr double nan = std::numeric_limits<double>::quiet_NaN();
  for (const SplineData& data :
       {clamped_quadratic(), curve(0, {0, 1, 2}, {5, 6}), curve(1, {0, 0, 1, 1}, {1e308, -1e308})}) {
    for (const int order : {0, 7}) {
      const fast::Spline spline = to_fast(data);
      const std::vector<double> points{0.5, nan, 1};
      for (const auto& values :
           {fast::evaluate(spline, points, {{order}}), rounded::evaluate(spline, points, {{order}})}) {
        EXPECT_TRUE(std::isnan(values[1]));
        EXPECT_DOUBLE_EQ(values[0], fast::evaluate(spline, std::vector{0.5}, {{order}})[0]);
        EXPECT_DOUBLE_EQ(values[2], fast::evaluate(spline, std::vector{1.0}, {{order}})[0]);
      }
    }
  }
}

TEST(Engine, RefusesBadInputAndNamesThePlace) {
  const auto message = [](const auto& action) {
    try {
      action();
    } catch (const std::logic_error& error) {
      return std::string(error.what());
    }
    return std::string("nothing was thrown");
  };
  constexpr double infinity = std::numeric_limits<double>::infinity();
  EXPECT_EQ(message([] { fast::Axis(1, {0, 0, 0.5, 0.4, 1, 1}); }),
            "knots[3] = 0.4 is less than knots[2] = 0.5; knots must not decrease");
  EXPECT_EQ(message([] { fast::Axis(1, {0, 0, 1, infinity}); }), "knots[3] = inf; knots must be finite");
  for (std::size_t i = 0; i < 70; ++i) {  // in every lane, and in the tail
    const std::string place = "[" + std::to_string(i) + "] = ";
    std::vector<double> numbers(70, 1);
    for (const auto& [bad, text] : {std::pair(std::numeric_limits<double>::quiet_NaN(), "nan"),
                                    {infinity, "inf"},
                                    {-infinity, "-inf"}}) {
      numbers[i] = bad;
      EXPECT_EQ(message([&] { fast::Axis(1, numbers); }), "knots" + place + text + "; knots must be finite");
      EXPECT_EQ(message([&] { fast::Spline({fast::Axis(0, {0, 1})}, numbers, 70); }),
                "coefficients" + place + text + "; coefficients must be finite");
    }
    numbers[i] = 1 - 0x1p-53;
    EXPECT_EQ(message([&] { fast::Axis(0, numbers); }).ends_with("must not decrease"), i > 0);
    // The copy's quick check cannot vouch for these, but they are knots.
    std::fill(numbers.begin(), numbers.end(), 0.0);
    numbers[i] = -0.0;
    numbers.push_back(std::numeric_limits<double>::denorm_min());
    EXPECT_EQ(fast::Spline({fast::Axis(0, numbers)}, std::vector<double>(70, 3))(0), 3);
  }
  EXPECT_EQ(message([] { fast::Axis(1, {0, 1, 1, 2}); }),
            "the domain is empty: knots[1] and knots[2] are both 1");
  const fast::Spline spline = to_fast(clamped_quadratic());
  EXPECT_EQ(message([&] { fast::evaluate(spline, std::vector{1.0, 4.5}); }),
            "point 1: 4.5 is outside the domain [0, 4]");
  EXPECT_THROW(fast::Spline(spline.axes(), std::vector{1.0}), std::invalid_argument);
  EXPECT_THROW(fast::Spline(spline.axes(), spline.coefficients(), 1, spline.coefficients()),
               std::invalid_argument);
  EXPECT_THROW(fast::evaluate(spline, std::vector{1.0}, {{1, 1}}), std::invalid_argument);
  EXPECT_THROW(to_fast(quarter_circle())(0.5), std::invalid_argument);
  std::vector<double> both{1, 2};
  EXPECT_THROW(fast::evaluate(spline, both, both), std::invalid_argument);
  EXPECT_THROW(fast::evaluate_with_bound(spline, std::vector{1.0, 2.0}, both, both), std::invalid_argument);
  EXPECT_THROW(
      fast::evaluate_grid(to_fast(bezier_patch()), {std::span(both).first(1), std::vector{0.0, 1.0}}, both),
      std::invalid_argument);
  EXPECT_THROW(fast::evaluate(spline, std::vector{1.0}, {.threads = -1}), std::invalid_argument);
}

}  // namespace
}  // namespace splinecert::samples
