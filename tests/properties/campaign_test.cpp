// Grades, shrinking, determinism and shards.
#include <gtest/gtest.h>

#include <cmath>
#include <limits>

#include <splinecert/properties/gtest.hpp>
#include <splinecert/properties/judge.hpp>

#include "certifier/protocol.hpp"
#include "properties/textbook.hpp"
#include "support/samples.hpp"

namespace splinecert::samples {
namespace {

using textbook::with_fault;

std::string grade_of(const SplineData& spline, double x, int order, double got) {
  const Judge judge(spline);
  return std::string(
      to_string(judge.grade(got, judge.truths({&x, 1}, {order})[0], {&x, 1}, 0, {order}).grade));
}

TEST(Grades, EachHasItsPlace) {
  // Here the value and S are 1/4, M is 1 and C is 18.
  const SplineData line = curve(1, {0, 0, 1, 1}, {1, 0});
  constexpr double u = 0x1p-53;
  EXPECT_EQ(grade_of(line, 0.75, 0, 0.25), "rounded");
  EXPECT_EQ(grade_of(line, 0.75, 0, 0.25 + 4.5 * u), "componentwise");
  EXPECT_EQ(grade_of(line, 0.75, 0, 0.25 + 5 * u), "normwise");
  EXPECT_EQ(grade_of(line, 0.75, 0, 0.25 + 18 * u), "normwise");
  EXPECT_EQ(grade_of(line, 0.75, 0, 0.25 + 19 * u), "backward");
  EXPECT_EQ(grade_of(line, 0.75, 0, 0.25 + 27 * u), "unstable");
  EXPECT_EQ(grade_of(line, 0.75, 0, 0.25 + 2e-8), "wrong");
  EXPECT_EQ(grade_of(line, 0.75, 0, std::numeric_limits<double>::quiet_NaN()), "wrong");
  EXPECT_EQ(grade_of(line, 0.75, 0, std::numeric_limits<double>::infinity()), "wrong");
}

TEST(Grades, TheNeighbouringPieceIsBackwardOnlyBesideTheKnot) {
  EXPECT_EQ(grade_of(clamped_quadratic(), 1, 2, 26.0 / 3), "backward");
  EXPECT_EQ(grade_of(clamped_quadratic(), std::nextafter(1.0, 0), 2, -7.0 / 3), "backward");
  EXPECT_EQ(grade_of(clamped_quadratic(), 1 + 1e-13, 2, 26.0 / 3), "wrong");
}

TEST(Shrinking, FindsTheSmallestCaseAndOneCause) {
  const Certificate certificate =
      certify(with_fault("zero_at_right_end"), {.effort = Effort::quick, .laws = {"evaluation", "marsden"}});
  const auto decisive = std::count_if(certificate.counterexamples.begin(), certificate.counterexamples.end(),
                                      [](const auto& c) { return c.decisive; });
  ASSERT_EQ(decisive, 1);
  const Counterexample& found = certificate.counterexamples[0];
  EXPECT_EQ(to_json(found.request.spline),
            R"({"degree":[1],"knots":[[0,0,1,1]],"components":1,"coefficients":[1,1]})");
  EXPECT_EQ(found.request.points, std::vector{1.0});
  EXPECT_EQ(found.notes.at(0), "x is the right end");
  EXPECT_EQ(std::pair(found.expected, found.got), std::pair(1.0, 0.0));
  EXPECT_GT(found.failures, 10);
}

void expect_same_results(const Certificate& a, const Certificate& b) {
  EXPECT_TRUE(a.checks == b.checks && a.proofs == b.proofs && a.by_degree == b.by_degree &&
              a.skipped == b.skipped && a.shard == b.shard);
  ASSERT_EQ(a.counterexamples.size(), b.counterexamples.size());
  for (std::size_t i = 0; i < a.counterexamples.size(); ++i) {
    EXPECT_EQ(describe(a.counterexamples[i]), describe(b.counterexamples[i]));
    EXPECT_EQ(a.counterexamples[i].failures, b.counterexamples[i].failures);
  }
}

TEST(Campaign, ThreadsAndShardsChangeNothing) {
  const SubjectFactory subject = with_fault("span_from_the_left");
  CertifyOptions options{.effort = Effort::quick, .laws = {"smoothness", "partition-of-unity", "positivity"}};
  const Certificate whole = certify(subject, options);
  EXPECT_FALSE(whole.counterexamples.empty());
  options.threads = 3;
  expect_same_results(certify(subject, options), whole);

  std::vector<Certificate> shards;
  for (const int index : {3, 1, 2}) {
    options.shard = {index, 3};
    shards.push_back(certify(subject, options));
  }
  expect_same_results(merge(shards), whole);
  EXPECT_THROW(merge({shards[0], shards[1]}), std::invalid_argument);
  EXPECT_THROW(merge({shards[0], shards[1], shards[2], shards[1]}), std::invalid_argument);
  shards[2].seed = 2;
  EXPECT_THROW(merge(shards), std::invalid_argument);

  options.shard = {};
  options.seed = 2;
  EXPECT_FALSE(certify(subject, options).checks == whole.checks);
}

TEST(Campaign, ARunThatJudgedNothingFails) {
  const Certificate certificate =
      certify(with_fault(""), {.splines = {bezier_patch()}, .laws = {"evaluation", "multivariate"}});
  EXPECT_EQ(certificate.values(), 0);
  EXPECT_EQ(certificate.skipped.size(), 1);
  EXPECT_FALSE(certificate.passed());
}

TEST(Campaign, TheAssertionShowsTheCounterexample) {
  const auto zeros = [](const SplineData& spline, std::span<const double> points, std::span<const int>) {
    return std::vector<double>(points.size() * spline.components);
  };
  const testing::AssertionResult result = is_certified(zeros, {}, {.fail_fast = true});
  EXPECT_FALSE(result);
  EXPECT_NE(std::string(result.message()).find(R"("knots":[[0,0,1,1]])"), std::string::npos)
      << result.message();
}

TEST(Protocol, TakesEverySpellingOfNonFiniteValues) {
  const Request request{.spline = clamped_quadratic(), .derivative = {0}, .points = {1}};
  const Reply reply = parse_reply(
      R"({"note":"a \" NaN","error":null,"values":[[NaN],[null],["nan"],[-Infinity],["Infinity"],[-1e-3]]})",
      request);
  ASSERT_FALSE(reply.mishap) << reply.message;
  EXPECT_TRUE(std::isnan(reply.values[0]) && std::isnan(reply.values[1]) && std::isnan(reply.values[2]));
  EXPECT_TRUE(std::isinf(reply.values[3]) && reply.values[3] < 0 && std::isinf(reply.values[4]) &&
              reply.values[5] == -1e-3);
  for (const auto& [line, mishap] : {std::pair{"hello", Mishap::noise},
                                     {"[1]", Mishap::noise},
                                     {R"({"error":"no"})", Mishap::refusal},
                                     {R"({"values":[1]})", Mishap::wrong_shape},
                                     {R"({"values":[["one"]]})", Mishap::wrong_shape},
                                     {"{}", Mishap::wrong_shape}}) {
    EXPECT_EQ(parse_reply(line, request).mishap, mishap) << line;
    EXPECT_EQ(is_meant_as_result(line), std::string_view(line).starts_with(R"({"values")")) << line;
  }
}

TEST(Protocol, HelloHasItsDefaultsAndIsChecked) {
  EXPECT_EQ(
      parse_hello(R"({"name":"subject","operations":["evaluate","juggle"],"colour":1,"max_derivative":null})")
          .capabilities,
      (Capabilities{.unknown = {"the operation 'juggle'", "the field 'colour'"}}));
  EXPECT_THROW(parse_hello(R"({"name":"x","max_degree":"5"})"), std::invalid_argument);
  EXPECT_THROW(parse_hello(R"({"name":"x","side":"up"})"), std::invalid_argument);
}

}  // namespace
}  // namespace splinecert::samples
