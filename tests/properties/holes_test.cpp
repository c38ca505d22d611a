// Wrong subjects that a search could pass for want of asking. Quick effort must catch each, and so must the
// suite.
#include <gtest/gtest.h>

#include <algorithm>

#include "certifier/requests.hpp"
#include "properties/planting.hpp"

namespace splinecert::planting {
namespace {

void expect_caught(const Capabilities& declared, const Step& step, const std::string& law,
                   const std::string& cases) {
  const SubjectFactory faulty = around_engine(declared, step);
  for (std::uint64_t seed = 1; seed <= std::max<std::uint64_t>(last_seed(), 8); ++seed) {
    const CertifyOptions options{.seed = seed,
                                 .effort = Effort::quick,
                                 .fail_fast = true,
                                 .laws = {law},
                                 .explain_time = std::chrono::seconds(0),
                                 .exhaustive = false};
    EXPECT_GT(certify(faulty, options).grade(), options.required) << cases << ", seed " << seed;
  }
  EXPECT_EQ(certify(faulty, {.cases = {cases}}).grade(), Grade::wrong) << cases;
}

Step spoilt_if(const std::function<bool(const Request&)>& holds) {
  return [holds](const Request& request, Subject& engine) {
    return holds(request) ? spoilt(engine.answer(request)) : engine.answer(request);
  };
}

TEST(Holes, SmallWeightsThatAreRaised) {
  const Step raises = [](Request request, Subject& engine) {
    const double least = request.spline.rational() ? 1e-8 * std::ranges::max(request.spline.weights) : 0;
    for (double& weight : request.spline.weights) weight = std::max(weight, least);
    return engine.answer(request);
  };
  expect_caught(wide(), raises, "uneven-weights", "evaluate/*/weights-ratio-*");
  const Request example{
      .spline = {{1}, {{0, 0, 1, 1}}, 1, {0, 1}, {1, 1e10}}, .derivative = {0}, .points = {1e-10}};
  EXPECT_NEAR(fast_subject()()->answer(example).values[0], 0.500000000025, 1e-15);
  EXPECT_EQ(replay(around_engine(wide(), raises), {.law = {}, .family = {}, .request = example})->grade,
            Grade::wrong);
}

TEST(Holes, EachOperationFromDegree8On) {
  for (const Operation operation : wide().operations) {
    if (operation == Operation::evaluate_grid || operation == Operation::tensor_basis)
      continue;  // they are of surfaces
    Capabilities declared = wide();
    declared.operations = {operation};
    const Step step = spoilt_if([](const Request& request) { return request.spline.degree[0] >= 8; });
    expect_caught(declared, step, "high-degrees", std::string(to_string(operation)) + "/*/degree-8*");
  }
}

TEST(Holes, EachSecondPartialOfARationalVolume) {
  for (const std::vector<int>& orders :
       {std::vector{2, 0, 0}, {0, 2, 0}, {0, 0, 2}, {1, 1, 0}, {1, 0, 1}, {0, 1, 1}}) {
    const Step step = spoilt_if(
        [&](const Request& request) { return request.spline.rational() && request.derivative == orders; });
    expect_caught(wide(), step, "rational-partials", "evaluate/volume/weights/*");
  }
}

TEST(Holes, TheLowerHalfOfAHessian) {
  Capabilities declared = wide();
  declared.routines[Operation::evaluate] = {"gradient", "upper-half", "lower-half"};
  const Step step = spoilt_if([](const Request& request) {
    return request.routine == "lower-half" && request.derivative == std::vector{1, 1};
  });
  expect_caught(declared, step, "mixed-partials", "evaluate/surface/simple/*");
}

TEST(Holes, TheLastKnotUnderTheRuleSum) {
  Capabilities declared = wide();
  declared.outside = Outside::sum;
  const Step step = spoilt_if([](const Request& request) {
    const double last = request.spline.knots[0].back();
    return request.spline.variables() == 1 && last > request.spline.upper(0) &&
           std::ranges::count(request.points, last) > 0;
  });
  expect_caught(declared, step, "outside", "evaluate/outside-sum/*");
}

}  // namespace
}  // namespace splinecert::planting
