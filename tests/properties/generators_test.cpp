// The public generators; and properties of the engine and the judge, written with them as a user would.
#include <gtest/gtest.h>
#include <rapidcheck/detail/TestListenerAdapter.h>

#include <algorithm>
#include <cmath>
#include <sstream>

#include <splinecert/fast/spline.hpp>
#include <splinecert/fast/transform.hpp>
#include <splinecert/properties/fast.hpp>
#include <splinecert/properties/generators.hpp>
#include <splinecert/properties/judge.hpp>
#include <splinecert/rounded/evaluate.hpp>

#include "properties/planting.hpp"

namespace splinecert {
namespace {

/// RapidCheck's message, or nothing if the property holds. Its own entry points take a seed from the clock.
std::string counterexample_to(const std::function<void()>& property) {
  for (std::uint64_t seed = 1; seed <= planting::last_seed(); ++seed) {
    rc::detail::TestParams parameters;
    parameters.seed = seed;
    rc::detail::TestListenerAdapter silent;
    const rc::detail::TestResult result =
        rc::detail::checkTestable([&] { property(); }, rc::detail::TestMetadata(), parameters, silent);
    std::ostringstream message;
    rc::detail::printResultMessage(result, message);
    if (!result.is<rc::detail::SuccessResult>()) return message.str();
  }
  return {};
}

const Capabilities nurbs{.max_degree = 6, .max_variables = 2, .rational = true};

TEST(Properties, TheFastEngineIsComponentwiseAndTheRoundedOneRounded) {
  EXPECT_EQ(counterexample_to([] {
              const auto [spline, points] = *sample_generator(nurbs);
              const std::vector<int> orders(spline.variables(), *rc::gen::element(0, 1));
              const std::vector<Truth> truths = Judge(spline).truths(points, orders);
              const std::vector<double> quick = fast::evaluate(to_fast(spline), points, {orders});
              const std::vector<double> nearest = rounded::evaluate(to_fast(spline), points, {orders});
              for (std::size_t i = 0; i < truths.size(); ++i) {
                RC_ASSERT(std::abs(quick[i] - truths[i].value) <= truths[i].componentwise_tolerance);
                RC_ASSERT(nearest[i] == truths[i].nearest);
              }
            }),
            "");
}

TEST(Properties, ReversingTwiceGivesTheSameSpline) {
  EXPECT_EQ(counterexample_to([] {
              const SplineData spline = *spline_generator(nurbs);
              const std::size_t axis = *rc::gen::inRange<std::size_t>(0, spline.variables());
              RC_ASSERT(to_data(fast::reverse(fast::reverse(to_fast(spline), axis), axis)) == spline);
            }),
            "");
}

TEST(Properties, ScalingAllWeightsChangesNoTolerance) {
  EXPECT_EQ(counterexample_to([] {
              SplineData spline = *spline_generator({.max_degree = 4});
              const std::vector<double> points = *points_generator(spline);
              spline.weights = *rc::gen::container<std::vector<double>>(
                  spline.size(0), rc::gen::element(0.25, 1.0, 3.0, 1e4));
              const std::vector<int> order{*rc::gen::inRange(0, 4)};
              const std::vector<Truth> before = Judge(spline).truths(points, order);
              for (double& weight : spline.weights) weight *= 0x1p-700;
              const std::vector<Truth> after = Judge(spline).truths(points, order);
              for (std::size_t i = 0; i < before.size(); ++i)
                RC_ASSERT(before[i].normwise_tolerance == after[i].normwise_tolerance);
            }),
            "");
}

TEST(PublicGenerators, ShrinkAFailureToItsSimplestForm) {
  const std::string message = counterexample_to([] {
    const auto [spline, points] = *sample_generator({.min_degree = 1, .max_variables = 2, .rational = true});
    RC_ASSERT(std::ranges::count(points, spline.upper(0)) == 0);
  });
  EXPECT_NE(message.find(R"({"degree":[1],"knots":[[0,0,1,1]],"components":1,"coefficients":[0,0]} at [1])"),
            std::string::npos)
      << message;
}

/// Follows the shrinks that are the `choice`-th each time, and shows them all.
template <class T>
void walk(rc::Shrinkable<T> from, std::size_t choice, const std::function<void(const T&)>& see) {
  for (int step = 0; step < 30; ++step) {
    see(from.value());
    const auto next = rc::seq::last(rc::seq::take(choice + 1, from.shrinks()));
    if (!next) return;
    from = *next;
  }
}

TEST(PublicGenerators, StayInScopeWhileTheyShrink) {
  const Capabilities scope{.min_degree = 2,
                           .max_degree = 3,
                           .precision = Precision::float32,
                           .excludes = {{"at-right-end"}},
                           .knots = Knots::uniform};
  for (std::uint64_t seed = 1; seed <= 12; ++seed) {
    walk<Sample>(sample_generator(scope)(rc::Random(seed), 50), seed % 4, [](const Sample& sample) {
      const std::vector<double>& t = sample.spline.knots[0];
      EXPECT_TRUE(sample.spline.degree[0] == 2 || sample.spline.degree[0] == 3);
      for (std::size_t i = 1; i < t.size(); ++i) EXPECT_EQ(t[i] - t[i - 1], t[1] - t[0]);
      for (const double x : sample.points)
        EXPECT_TRUE(sample.spline.lower(0) <= x && x < sample.spline.upper(0) && static_cast<float>(x) == x);
    });
  }
}

TEST(PublicGenerators, ShrinkPointsWithinTheirSpline) {
  const SplineData spline{{1}, {{10.25, 10.25, 11.5, 11.5}}, 1, {1, 2}};
  const auto least = rc::shrinkable::findLocalMin(points_generator(spline)(rc::Random(3), 100),
                                                  [](const auto&) { return true; });
  EXPECT_EQ(least.first, std::vector{11.0});
}

TEST(PublicGenerators, TakeAFamilyByNameAndRefuseOthers) {
  EXPECT_GT(spline_generator({}, "long")(rc::Random(1), 0).value().size(0), 100);
  EXPECT_THROW(spline_generator({}, "lung"), std::invalid_argument);
  EXPECT_THROW(spline_generator({}, "degenerate"), std::invalid_argument);  // which must be declared
  EXPECT_THROW(points_generator({{1}, {{0, 1}}, 1, {}}), std::invalid_argument);
}

}  // namespace
}  // namespace splinecert
