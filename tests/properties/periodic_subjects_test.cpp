// Periodic subjects, and the scopes that real libraries need: sound ones pass, and planted faults are caught.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include <splinecert/properties/gtest.hpp>

#include "certifier/requests.hpp"
#include "properties/planting.hpp"
#include "requests/knot_runs.hpp"

namespace splinecert::planting {
namespace {

const std::vector<std::string> periodic_laws{"seam", "periodic-operations"};

Request spelt(Request request) {
  request.spline = spelt_out(request.spline);
  return request;
}

Step with_points(double (*move)(double x, double lower, double period)) {
  return [move](Request request, Subject& engine) {
    const SplineData& s = request.spline;
    for (std::size_t i = 0; is_pointwise(request.operation) && i < request.points.size(); ++i) {
      const std::size_t v = i % s.variables();
      if (s.is_periodic(v)) request.points[i] = move(request.points[i], s.lower(v), s.upper(v) - s.lower(v));
    }
    return engine.answer(request);
  };
}

Step with_result(Operation operation, void (*change)(const Request&, SplineData&)) {
  return [=](const Request& request, Subject& engine) {
    Reply reply = engine.answer(request);
    if (request.operation == operation && reply.spline->any_periodic()) change(request, *reply.spline);
    return reply;
  };
}

void rotate(const Request& /*request*/, SplineData& s) {
  std::ranges::rotate(s.coefficients, s.coefficients.end() - static_cast<std::ptrdiff_t>(s.components));
}

const std::map<std::string, Step> faults{
    {"wraps_once", with_points([](double x, double a, double period) {
       return std::clamp(x, a - period, a + 2 * period);
     })},
    {"remainder_keeps_its_sign", with_points([](double x, double a, double) { return std::max(x, a); })},
    {"period_taken_from_zero", with_points([](double x, double a, double period) {
       return x > a + period ? a + std::fmod(x, period) : x;
     })},
    {"seam_from_the_left",
     [](Request request, Subject& engine) {
       if (request.operation == Operation::evaluate && request.spline.is_periodic(0) &&
           std::ranges::count(request.points, request.spline.lower(0)) > 0)
         request.side = Side::left;
       return engine.answer(request);
     }},
    {"coefficients_start_at_the_first_knot",
     [](Request request, Subject& engine) {
       if (request.spline.any_periodic()) rotate(request, request.spline);
       return engine.answer(request);
     }},
    {"outer_knots_reflected",
     [](const Request& request, Subject& engine) {
       if (request.operation != Operation::evaluate || !request.spline.is_periodic(0) ||
           request.spline.variables() > 1)
         return engine.answer(request);
       Request open = spelt(request);
       std::vector<double>& t = open.spline.knots[0];
       const std::size_t n = open.spline.degree[0];
       for (std::size_t i = 1; i <= n; ++i) t[n - i] = 2 * t[n] - t[n + i];
       return fast_subject(Outside::periodic)()->answer(open);
     }},
    {"insertion_does_not_wrap",
     [](const Request& request, Subject& engine) {
       if (request.operation != Operation::insert_knot || !request.spline.any_periodic())
         return engine.answer(request);
       return Reply{.spline = folded(*engine.answer(spelt(request)).spline, request.spline.periodic)};
     }},
    {"elevation_opens_a_cylinder", with_result(Operation::elevate_degree,
                                               [](const Request& request, SplineData& s) {
                                                 if (!s.is_periodic(request.axis)) s = spelt_out(s);
                                               })},
    {"reversal_is_one_off", with_result(Operation::reverse, rotate)},
    {"short_period_loses_terms",
     [](const Request& request, Subject& engine) {
       const SplineData& s = request.spline;
       const bool is_short = s.is_periodic(0) && std::ssize(s.knots[0]) <= s.degree[0];
       return is_short ? spoilt(engine.answer(request)) : engine.answer(request);
     }},
};

TEST(PeriodicFaults, AreCaughtByTheSearchAndByTheSuite) {
  for (const auto& [name, step] : faults) {
    const SubjectFactory faulty = around_engine(wide(), step);
    const Certificate found = certify(faulty, {.fail_fast = true,
                                               .laws = periodic_laws,
                                               .explain_time = std::chrono::seconds(1),
                                               .exhaustive = false});
    ASSERT_FALSE(found.passed()) << name;
    const Counterexample& first = found.counterexamples.at(0);
    EXPECT_TRUE(first.request.spline.any_periodic()) << name;
    EXPECT_EQ(parse_request(to_json(first.request)), first.request) << name;
    EXPECT_FALSE(certify(faulty, {.fail_fast = true, .cases = {"*/periodic*", "*/cylinder/*"}}).passed())
        << name;
  }
}

TEST(PeriodicSubject, PassesIfItIsSound) {
  for (std::uint64_t seed = 1; seed <= std::max<std::uint64_t>(last_seed(), 5); ++seed) {
    const CertifyOptions options{
        .required = Grade::componentwise, .seed = seed, .effort = Effort::quick, .laws = periodic_laws};
    EXPECT_TRUE(is_certified(fast_subject(), options)) << seed;
  }
}

TEST(PeriodicSplines, GoOnlyToASubjectThatDeclaresThem) {
  const SplineData ring{{2}, {{0, 1, 2, 4}}, 1, {0, 6, 12}, {}, {true}};
  for (const bool declared : {false, true}) {
    Capabilities subject = wide();
    subject.periodic = declared;
    for (const std::vector<SplineData>& given : {std::vector<SplineData>{}, {ring}}) {
      bool seen = false;
      for_each_request(subject, {.effort = Effort::quick, .splines = given, .laws = {"evaluation", "seam"}},
                       [&](const Request& request, std::string_view, bool) {
                         seen = seen || request.spline.any_periodic();
                       });
      EXPECT_EQ(seen, declared);
    }
  }
}

TEST(RulesOutside, EachPassesUnderItsOwnNameAlone) {
  const CertifyOptions options{.effort = Effort::quick,
                               .fail_fast = true,
                               .laws = {"outside"},
                               .explain_time = {},
                               .exhaustive = false};
  for (const Outside rule : {Outside::linear, Outside::mirror, Outside::hold}) {
    EXPECT_TRUE(is_certified(fast_subject(rule), options)) << to_string(rule);
    Capabilities declared = wide();
    declared.outside = rule;
    const Step clamps = [](const Request& request, Subject&) {
      return fast_subject(Outside::clamp)()->answer(request);
    };
    EXPECT_FALSE(certify(around_engine(declared, clamps), options).passed()) << to_string(rule);
  }
}

TEST(RuleSum, TakesEitherLimitAtAnUnclampedEnd) {
  Capabilities declared = wide();
  declared.outside = Outside::sum;
  const Request request{.spline = {{1}, {{0, 1, 2, 3}}, 1, {0, 1}}, .derivative = {1}, .points = {2}};
  for (const double slope : {1.0, -1.0, 0.0}) {
    const Step answers = [=](const Request&, Subject&) { return Reply{.values = {slope}}; };
    EXPECT_EQ(
        replay(around_engine(declared, answers), {.law = {}, .family = {}, .request = request}).has_value(),
        slope == 0);
  }
}

TEST(Linspace, AllowsKnotsToBeRebuiltFromTheirEnds) {
  const auto rebuilding = [](double shift) -> Step {
    return [=](Request request, Subject&) {
      std::vector<double>& t = request.spline.knots[0];
      const double gap = (t.back() - t.front()) / static_cast<double>(t.size() - 1);
      for (std::size_t i = 1; i + 1 < t.size(); ++i)
        t[i] = t.front() + gap * (static_cast<double>(i) + shift);
      return fast_subject()()->answer(request);
    };
  };
  const Capabilities declared{.max_degree = 5, .knots = Knots::linspace};
  CertifyOptions options{.effort = Effort::quick, .explain_time = {}, .exhaustive = false};
  EXPECT_TRUE(is_certified(around_engine(declared, rebuilding(0)), options));
  options.splines = {
      {{2}, {{0.1, 0.2, 0.30000000000000004, 0.4, 0.5, 0.6, 0.7000000000000001}}, 1, {1, -2, 3, 5}}};
  EXPECT_TRUE(is_certified(around_engine(declared, rebuilding(0)), options));
  options.fail_fast = true;
  EXPECT_FALSE(certify(around_engine(declared, rebuilding(1e-9)), options).passed());
}

}  // namespace
}  // namespace splinecert::planting
