// A subject is sent nothing outside its declaration, and is tested as hard as any other within it.
#include <gtest/gtest.h>

#include <algorithm>
#include <cctype>
#include <set>

#include "certifier/requests.hpp"
#include "properties/declared_limits.hpp"
#include "properties/planting.hpp"

namespace splinecert::planting {
namespace {

/// Curves and surfaces of which every limit takes some.
std::vector<SplineData> given_splines() {
  const std::vector<double> whole{-3, -2, -1, 0, 1, 2, 3, 4, 5, 6, 7};
  const std::vector<double> unit{0, 0, 0, 0.25, 1, 1, 1};
  std::vector<double> many(48);
  for (std::size_t i = 0; i < many.size(); ++i) many[i] = static_cast<double>(i * i % 7) - 3;
  return {{{2}, {whole}, 1, {1, 5, 2, -1, 3, 4, 1, 5}},
          {{2}, {unit}, 1, {1, -2, 3, 4}, {1, 2, 1.5, 1}},
          {{2, 2}, {unit, {0, 0, 0, 0.5, 1, 1, 1}}, 3, many},
          {{1}, {{0, 0, 1e-9, 2, 2, 3, 3}}, 1, {1, 0, 1e9, 2, 3}}};
}

class WithinLimit : public testing::TestWithParam<std::size_t> {
 protected:
  void see(const Request& request) {
    ++seen;
    if (limit.is_broken_by(request) && broken++ == 0) ADD_FAILURE() << to_json(request).substr(0, 2000);
  }

  const Limit& limit = limits()[GetParam()];
  std::size_t seen = 0;
  std::size_t broken = 0;
};

// Each seed takes another seventh of a quick run, which meets every law.
TEST_P(WithinLimit, AreTheLaws) {
  for (std::uint64_t seed = 1; seed <= last_seed(); ++seed) {
    const Shard part{static_cast<int>((seed + GetParam()) % 7 + 1), 7};
    for_each_request(limit.declared, {.seed = seed, .effort = Effort::quick, .shard = part},
                     [&](const Request& request, std::string_view, bool) {
                       ASSERT_NO_THROW(validate(request)) << to_json(request);
                       see(request);
                     });
  }
  EXPECT_GT(seen, 200 * last_seed());
}

TEST_P(WithinLimit, AreTheLawsOnGivenSplines) {
  for_each_request(limit.declared, {.seed = last_seed(), .effort = Effort::quick, .splines = given_splines()},
                   [&](const Request& request, std::string_view, bool) { see(request); });
  EXPECT_GT(seen, 20);
}

TEST_P(WithinLimit, AreTheExperimentsAndTheShrinker) {
  for (std::uint64_t seed = 1; seed <= last_seed(); ++seed) {
    for (const std::string law : {"history-independence", "knot-insertion"}) {
      std::size_t answered = 0;
      const Step always_wrong = [&](const Request& request, Subject& engine) {
        see(request);
        ++answered;
        return spoilt(engine.answer(request));
      };
      const Certificate certificate =
          certify(around_engine(limit.declared, always_wrong),
                  {.seed = seed, .effort = Effort::quick, .fail_fast = true, .laws = {law}});
      EXPECT_FALSE(certificate.counterexamples.empty()) << law;
      EXPECT_GT(answered, 10) << law;
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Scope, WithinLimit, testing::Range<std::size_t>(0, limits().size()),
                         [](const auto& test) {
                           std::string name = std::to_string(test.param) + "_" + limits()[test.param].name;
                           std::ranges::replace_if(
                               name, [](unsigned char c) { return std::isalnum(c) == 0; }, '_');
                           return name;
                         });

TEST(Scope, EachLimitIsBrokenIfItIsNotDeclared) {
  std::set<std::string> unbroken;
  for (const Limit& limit : limits()) unbroken.insert(limit.name);
  for_each_request(wide(), {.effort = Effort::quick}, [&](const Request& request, std::string_view, bool) {
    for (const Limit& limit : limits()) {
      if (unbroken.contains(limit.name) && limit.is_broken_by(request)) unbroken.erase(limit.name);
    }
  });
  EXPECT_EQ(unbroken, std::set<std::string>{});
}

std::string start_error(const Capabilities& declared) {
  try {
    certify(around_engine(declared), {.effort = Effort::quick, .laws = {"convex-hull"}, .exhaustive = false});
  } catch (const StartError& error) {
    return error.what();
  }
  return "it was taken";
}

TEST(Scope, EachTraitHasALimitOrCannotBeExcluded) {
  for (const TraitInfo& trait : traits()) {
    const auto names_it = [&](const Limit& limit) {
      const std::size_t start = limit.name.find_first_not_of('!');
      return limit.name.substr(start, limit.name.find_first_of("<>=") - start) == trait.name;
    };
    if (std::ranges::any_of(limits(), names_it) || trait.name == "routine") continue;  // for that, see below
    const std::string term = trait.name == "result" ? "result>1" : trait.name;
    EXPECT_NE(start_error({.excludes = {{term}}}).find("before it is sent"), std::string::npos) << trait.name;
  }
}

TEST(Scope, AnExclusionMayNameOneRoutine) {
  Capabilities declared{.excludes = {{"routine=cached", "derivative"}}};
  declared.routines[Operation::evaluate] = {"cached"};
  std::set<std::pair<std::string, bool>> seen;
  for_each_request(declared, {.effort = Effort::quick, .laws = {"evaluation", "derivative-formula"}},
                   [&](const Request& request, std::string_view, bool) {
                     seen.emplace(request.routine, request.derivative[0] > 0);
                   });
  EXPECT_EQ(seen, (std::set<std::pair<std::string, bool>>{{"", false}, {"", true}, {"cached", false}}));
}

TEST(Scope, ABadDeclarationIsRefusedWithItsMend) {
  const std::vector<std::pair<Capabilities, std::string>> cases{
      {{.excludes = {{"at-rigth-end"}}}, "at-right-end"},
      {{.excludes = {{"degre>3"}}}, "degree"},
      {{.excludes = {{"op=insert_knots"}}}, "insert_knot"},
      {{.excludes = {{"degree"}}}, "degree"},
      {{.excludes = {{}}}, "empty condition"},
      {{.excludes = {{"degree>=0"}}}, "no spline meets"},
      {{.excludes = {{"batch>0"}}}, "no spline meets"},
      {{.min_degree = 1, .unclamped = false, .knots = Knots::uniform}, "unclamped"},
      {{.domain = {{1, 0}}}, "lower end first"},
      {{.knots = Knots::integer, .domain = {{0, 0.5}}}, "whole ends"}};
  for (const auto& [declared, words] : cases) {
    const std::string message = start_error(declared);
    EXPECT_NE(message.find(words), std::string::npos) << message;
  }
}

/// The results that are asked for, without the points that a batch repeats; and the laws that ask.
std::pair<double, std::set<std::string_view>> asked_of(const Capabilities& declared,
                                                       const CertifyOptions& options) {
  std::pair<double, std::set<std::string_view>> asked;
  for_each_request(declared, options, [&](const Request& request, std::string_view law, bool) {
    const std::set<double> different(request.points.begin(), request.points.end());
    asked.first += static_cast<double>(different.size() * reply_width(request));
    asked.second.insert(law);
  });
  return asked;
}

TEST(NarrowSubjects, GetAboutAsManyValuesAsAWideOne) {
  const CertifyOptions quick{.effort = Effort::quick};
  const auto [values, laws_asking] = asked_of({}, quick);
  for (const Capabilities& narrow : {Capabilities{.min_degree = 3, .max_degree = 3, .knots = Knots::uniform},
                                     Capabilities{.min_degree = 3, .max_degree = 3, .knots = Knots::integer},
                                     Capabilities{.excludes = {{"batch>1"}}}}) {
    const auto [its_values, its_laws] = asked_of(narrow, quick);
    EXPECT_GT(its_values, 0.8 * values);
    std::set<std::string_view> expected = laws_asking;
    if (narrow.max_degree < 8) expected.erase("high-degrees");
    EXPECT_EQ(its_laws, expected);
  }
}

TEST(NarrowSubjects, ABasisGetsEveryLawThatAsksForValues) {
  const Capabilities basis{.operations = {Operation::basis}};
  EXPECT_EQ(asked_of(basis, {.effort = Effort::quick}).second,
            asked_of({}, {.effort = Effort::quick}).second);
  const CertifyOptions of_curve{.effort = Effort::quick, .splines = {given_splines()[0]}};
  const CertifyOptions of_surface{.effort = Effort::quick, .splines = {given_splines()[2]}};
  EXPECT_EQ(asked_of(basis, of_curve).second, asked_of({}, of_curve).second);
  EXPECT_EQ(asked_of(basis, of_surface).second, asked_of({}, of_curve).second);
  EXPECT_GE(asked_of(basis, of_curve).second.size(), 24);
}

TEST(NarrowSubjects, ABasisMustKeepItsBitsIfItSaysSo) {
  const Step last_bit_by_length = [](const Request& request, Subject& engine) {
    Reply reply = engine.answer(request);
    for (double& value : reply.values) value *= request.points.size() > 1 ? 1 + 0x1p-52 : 1;
    return reply;
  };
  for (const bool says_so : {false, true}) {
    const SubjectFactory subject =
        around_engine({.operations = {Operation::basis}, .max_degree = 3, .batch_independent = says_so},
                      last_bit_by_length);
    EXPECT_NE(certify(subject, {.effort = Effort::quick, .fail_fast = true, .laws = {"history-independence"}})
                  .passed(),
              says_so);
  }
}

Certificate with_unsupported_degrees_above(int most) {
  const Step step = [most](const Request& request, Subject& engine) {
    if (request.spline.degree[0] <= most) return engine.answer(request);
    if (request.spline.degree[0] % 2 == 0) throw Unsupported("too high, and even");
    return Reply{.unsupported = "too high, and odd"};
  };
  return certify(around_engine({}, step), {.laws = {"convex-hull"}, .exhaustive = false});
}

TEST(UnsupportedReplies, AreCountedByReasonAndAreNoFailure) {
  const Certificate certificate = with_unsupported_degrees_above(3);
  EXPECT_TRUE(certificate.passed());
  EXPECT_GT(certificate.unsupported.at("too high, and even"), 0);
  EXPECT_GT(certificate.unsupported.at("too high, and odd"), 0);
  EXPECT_EQ(certificate.by_degree.rbegin()->first, 3);
}

TEST(UnsupportedReplies, BarAPassIfTheyAreMost) {
  const Certificate certificate = with_unsupported_degrees_above(1);
  EXPECT_TRUE(certificate.mostly_unsupported());
  EXPECT_TRUE(certificate.counterexamples.empty());
  EXPECT_FALSE(certificate.passed());
}

}  // namespace
}  // namespace splinecert::planting
