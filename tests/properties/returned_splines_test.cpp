// A returned spline is judged as a function: each coefficient that acts counts, and no harmless knot does.
#include <gtest/gtest.h>

#include <algorithm>

#include <splinecert/fast/transform.hpp>
#include <splinecert/properties/exact.hpp>
#include <splinecert/properties/fast.hpp>
#include <splinecert/reference/transform.hpp>

#include "certifier/requests.hpp"
#include "judge/examiner.hpp"
#include "properties/planting.hpp"
#include "requests/knot_runs.hpp"

namespace splinecert::planting {
namespace {

const std::vector<std::string> transforming_laws{
    "derivative-formula", "knot-insertion", "nested-spaces", "integral", "degree-elevation",
    "bezier-extraction",  "knot-removal",   "splitting",     "reversal", "constants"};

Capabilities transforms_only(Precision precision) {
  Capabilities declared = wide();
  std::erase_if(declared.operations, gives_values);
  declared.max_degree = 4;
  declared.max_variables = 2;
  declared.precision = precision;
  declared.excludes = {{"control-points>100"}};
  return declared;
}

SplineData rounded_once(const ExactSpline& exact, Precision precision) {
  SplineData data = to_data(exact);
  for (std::size_t i = 0; precision == Precision::float32 && i < data.coefficients.size(); ++i)
    data.coefficients[i] = reference::nearest<float>(exact.coefficients()[i]);
  for (std::size_t i = 0; precision == Precision::float32 && i < data.weights.size(); ++i)
    data.weights[i] = reference::nearest<float>(exact.weights()[i]);
  return data;
}

std::vector<ExactSpline> exact_parts(const Request& request) {
  const ExactSpline spline = to_exact(request.spline);
  const std::vector<reference::Rational> knots = reference::to_rationals(request.knots);
  switch (request.operation) {
    case Operation::differentiate:
      return {reference::differentiate(spline, request.axis)};
    case Operation::antiderivative:
      return {reference::antiderivative(spline, request.axis)};
    case Operation::extract_bezier:
      return {reference::extract_bezier(spline, request.axis)};
    case Operation::elevate_degree:
      return {reference::elevate_degree(spline, request.axis)};
    case Operation::remove_knot:
      return {reference::remove_knot(spline, knots[0], static_cast<int>(knots.size()), request.axis)};
    case Operation::reverse:
      return {reference::reverse(spline, request.axis)};
    case Operation::split: {
      const auto [lower, upper] = reference::split(spline, knots[0], request.axis);
      return {lower, upper};
    }
    default:
      return {reference::refine(spline, knots, request.axis)};
  }
}

/// With one more breakpoint along each axis, as often as a Bezier piece needs it.
ExactSpline with_surplus_knots(ExactSpline spline, const Request& request, Format format) {
  const SplineData data = to_data(spline);
  for (std::size_t v = 0; v < data.variables(); ++v) {
    const std::vector<double> breaks = breakpoints(data, v);
    const double knot = format.round(between(breaks[0], breaks[1], 0.3));
    if (knot == breaks[0] || knot == breaks[1] || std::ranges::count(request.knots, knot) > 0) continue;
    const int times = request.operation == Operation::extract_bezier ? data.degree[v] + 1 : 1;
    spline = reference::insert_knot(spline, reference::to_rational(knot), times, v);
  }
  return spline;
}

void expect_exact_replies_to_be_rounded(Precision precision, bool surplus) {
  const Step exactly = [=](const Request& request, Subject&) {
    Reply reply;
    for (const ExactSpline& part : exact_parts(request))
      reply.splines.push_back(
          rounded_once(surplus ? with_surplus_knots(part, request, Format(precision)) : part, precision));
    return reply.splines.size() == 2 ? reply : Reply{.spline = reply.splines[0]};
  };
  for (std::uint64_t seed = 1; seed <= last_seed(); ++seed) {
    const Certificate certificate =
        certify(around_engine(transforms_only(precision), exactly), {.required = Grade::rounded,
                                                                     .seed = seed,
                                                                     .effort = Effort::quick,
                                                                     .laws = transforming_laws,
                                                                     .exhaustive = false});
    EXPECT_TRUE(certificate.passed()) << "seed " << seed << '\n' << first_failure(certificate);
    for (const std::string& law : transforming_laws) {
      EXPECT_TRUE(std::ranges::any_of(certificate.checks, [&](const Check& check) {
        return check.law == law && check.tally.values > 0;
      })) << law;
    }
  }
}

TEST(ReturnedSplines, ThatAreExactAreRounded) {
  expect_exact_replies_to_be_rounded(Precision::float64, false);
  expect_exact_replies_to_be_rounded(Precision::float32, false);
}

TEST(ReturnedSplines, MayHaveSurplusKnots) {
  expect_exact_replies_to_be_rounded(Precision::float64, true);
}

Grade grade_of(const Request& request, const Reply& reply) {
  return Examiner(*fast_subject()(), {}).judge(request, reply).tally.grade;
}

SplineData small_surface(bool weights) {
  SplineData surface{{3, 2}, {{0, 0, 0, 0, 1, 1, 2.5, 4, 4, 4, 4}, {-1, -1, -1, 0, 2, 2, 2}}, 1, {}};
  for (int i = 0; i < 28; ++i) {
    surface.coefficients.push_back(1 + i * i % 5);
    if (weights) surface.weights.push_back(1 + i % 3);
  }
  return surface;
}

TEST(ReturnedSplines, FailForAnyOneWrongCoefficientOrWeight) {
  using enum Operation;
  for (const auto& [operation, knots] : {std::pair{insert_knot, std::vector{0.5}},
                                         {differentiate, {}},
                                         {antiderivative, {}},
                                         {extract_bezier, {}},
                                         {elevate_degree, {}},
                                         {reverse, {}},
                                         {split, {2.0}}}) {
    for (const bool weights : {false, true}) {
      if (weights && (operation == differentiate || operation == antiderivative)) continue;
      const Request request{.operation = operation, .spline = small_surface(weights), .knots = knots};
      Reply reply = fast_subject()()->answer(request);
      ASSERT_LE(grade_of(request, reply), Grade::componentwise);
      SplineData& part = reply.spline ? *reply.spline : reply.splines[1];
      for (double& number : weights ? part.weights : part.coefficients) {
        const double right = std::exchange(number, number + 1e-8);
        EXPECT_GT(grade_of(request, reply), Grade::normwise) << to_string(operation) << ' ' << to_json(part);
        number = right;
      }
    }
  }
}

TEST(ReturnedSplines, MayHaveAnythingInACoefficientThatDoesNotAct) {
  const Request request{Operation::differentiate, {{1}, {{0, 0, 1, 1, 2, 2}}, 1, {0, 1, 5, 3}}};
  const auto with_middle = [](double c) {
    return Reply{.spline = SplineData{{0}, {{0, 1, 1, 2}}, 1, {1, c, -2}}};
  };
  EXPECT_EQ(grade_of(request, with_middle(INFINITY)), Grade::rounded);
  EXPECT_EQ(grade_of(request, {.spline = SplineData{{0}, {{0, 1, 2}}, 1, {1, -2}}}), Grade::rounded);
}

TEST(ReturnedSplines, MustHaveTheAskedKnotAndDomain) {
  const SplineData line{{1}, {{0, 0, 2, 2}}, 1, {0, 2}};
  const Request request{.operation = Operation::insert_knot, .spline = line, .knots = {1}};
  EXPECT_EQ(grade_of(request, {.spline = SplineData{{1}, {{0, 0, 1, 2, 2}}, 1, {0, 1, 2}}}), Grade::rounded);
  EXPECT_EQ(grade_of(request, {.spline = line}), Grade::wrong);
  EXPECT_EQ(grade_of(request, {.spline = SplineData{{1}, {{0, 0, 1, 1, 2, 2}}, 1, {0, 1, 1, 2}}}),
            Grade::wrong);
  EXPECT_EQ(grade_of(request, {.spline = SplineData{{1}, {{0, 0, 1, 3, 3}}, 1, {0, 1, 3}}}), Grade::wrong);
}

}  // namespace
}  // namespace splinecert::planting
