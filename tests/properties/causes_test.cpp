// Causes and known faults, on subjects whose faults have plain conditions.
#include <gmock/gmock.h>

#include <atomic>
#include <cmath>
#include <fstream>
#include <sstream>

#include <splinecert/properties/certify.hpp>
#include <splinecert/properties/known_file.hpp>

#include "properties/textbook.hpp"

namespace splinecert::textbook {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::UnorderedElementsAre;

Certificate quick_run(const SubjectFactory& subject, std::vector<KnownFault> known = {},
                      std::uint64_t seed = 1) {
  return certify(subject,
                 {.seed = seed, .effort = Effort::quick, .known = std::move(known), .exhaustive = false});
}

std::vector<std::string> lines(const Certificate& certificate) {
  std::vector<std::string> all;
  for (const Cause& cause : certificate.causes)
    all.push_back(std::string(cause.known ? "known " : "") + std::string(to_string(cause.symptom)) +
                  " when " + condition_text(cause.when));
  return all;
}

/// The sound library, with a mishap wherever `strikes` says so.
SubjectFactory with_mishap(Mishap mishap, bool (*strikes)(const Request&), std::atomic<int>* count = nullptr,
                           const char* fault = "") {
  struct Unlucky : Subject {
    std::unique_ptr<Subject> library;
    std::function<std::optional<Reply>(const Request&)> instead;

    [[nodiscard]] Capabilities capabilities() const override { return library->capabilities(); }
    Reply answer(const Request& request) override {
      const std::optional<Reply> reply = instead(request);
      return reply ? *reply : library->answer(request);
    }
  };
  return [=] {
    auto subject = std::make_unique<Unlucky>();
    subject->library = with_fault(fault)();
    subject->instead = [=](const Request& request) -> std::optional<Reply> {
      if (!strikes(request)) return std::nullopt;
      if (count != nullptr) ++*count;
      return Reply{.mishap = mishap};
    };
    return subject;
  };
}

bool is_of_degree_0(const Request& request) {
  return request.spline.degree[0] == 0;
}

bool has_right_end(const Request& request) {
  return std::ranges::count(request.points, request.spline.upper(0)) > 0;
}

TEST(Causes, NameTheConditionAndTheGradeElsewhere) {
  const Certificate certificate = quick_run(with_fault("span_at_end_is_always_last"));
  EXPECT_THAT(lines(certificate), testing::Contains("NaN when at-right-end, repeated-end"));
  EXPECT_EQ(certificate.grade(), Grade::wrong);
  EXPECT_EQ(certificate.grade_elsewhere, Grade::componentwise);
  EXPECT_THAT(certificate.by_operation, testing::Contains(testing::Pair("evaluate", Grade::componentwise)));
}

TEST(Causes, FindThresholds) {
  EXPECT_THAT(lines(quick_run(with_fault("point_snapped_to_knot"))),
              ElementsAre(testing::MatchesRegex(".* when relative-distance<1e-(9|10)")));
  EXPECT_THAT(lines(quick_run(with_fault("insert_at_most_twice"))),
              ElementsAre("wrong shape when op=insert_knot, batch>2"));
}

/// The sound library, but 1 is added wherever `strikes` says so of a point.
SubjectFactory wrong_where(bool (*strikes)(const SplineData&, std::span<const double> points,
                                           std::size_t place)) {
  const auto evaluate = [=](const SplineData& spline, std::span<const double> points,
                            std::span<const int> orders) {
    std::vector<double> values =
        with_fault("")()
            ->answer(
                {Operation::evaluate, spline, {orders.begin(), orders.end()}, {points.begin(), points.end()}})
            .values;
    for (std::size_t i = 0; i < values.size(); ++i)
      values[i] += strikes(spline, points, i / spline.components) ? 1 + std::abs(values[i]) : 0;
    return values;
  };
  return function_subject(evaluate, {.max_degree = 5, .max_derivative = 1});
}

TEST(Causes, DoNotCoverFarMoreThanFails) {
#define LINES_IF(...)                                                                           \
  lines(quick_run(wrong_where([]([[maybe_unused]] const SplineData& s, [[maybe_unused]] auto x, \
                                 [[maybe_unused]] std::size_t i) { return __VA_ARGS__; })))
  EXPECT_THAT(LINES_IF(x[i] == 0), ElementsAre("wrong value when point=0"));
  EXPECT_THAT(LINES_IF(i > 0 && x[i] == x[i - 1]), ElementsAre("wrong value when same-point"));
  EXPECT_THAT(LINES_IF(i == 0 && x.size() > 16), ElementsAre(HasSubstr("index<1")));
  EXPECT_THAT(LINES_IF(s.size(0) > s.degree[0] + 1U && x[i] > s.knots[0][s.size(0) - 1]),
              ElementsAre(HasSubstr("last-span")));
  EXPECT_THAT(LINES_IF(std::ranges::any_of(s.knots[0],
                                           [&](double t) {
                                             return t != x[i] &&
                                                    std::abs(t - x[i]) < 1e-9 * (1 + std::abs(s.lower(0)) +
                                                                                 std::abs(s.upper(0)));
                                           })),
              ElementsAre(testing::MatchesRegex(".* when scaled-distance<1e-[78]")));
#undef LINES_IF
}

TEST(Causes, PreferTheSplineOfOnes) {
  const Counterexample found = quick_run(with_fault("span_at_end_is_always_last")).counterexamples.at(0);
  EXPECT_THAT(found.request.spline.coefficients, testing::Each(1));
  EXPECT_EQ(found.expected, 1);
  EXPECT_EQ(found.request.spline.knots.at(0), (std::vector<double>{0, 0, 1, 1, 2}));
}

TEST(Causes, BlameOnePointOfARefusedBatch) {
  const Certificate certificate = quick_run(with_mishap(Mishap::refusal, has_right_end));
  EXPECT_THAT(lines(certificate),
              ElementsAre(testing::MatchesRegex("refusal when (op=evaluate, )?at-right-end")));
  EXPECT_GT(certificate.values(), quick_run(with_fault("")).values() / 3);
}

TEST(Causes, TellRefusalsApartByTheirWords) {
  const auto refusing = [](const SplineData& spline, std::span<const double> points,
                           std::span<const int> orders) {
    if (spline.degree[0] == 4)
      throw std::runtime_error("no table of " + std::to_string(points.size()) + " rows");
    if (spline.degree[0] == 5) throw std::runtime_error("the buffer is too short");
    return with_fault("")()
        ->answer(
            {Operation::evaluate, spline, {orders.begin(), orders.end()}, {points.begin(), points.end()}})
        .values;
  };
  EXPECT_THAT(lines(quick_run(function_subject(refusing, {.max_degree = 7}))),
              UnorderedElementsAre("refusal when degree=4", "refusal when degree=5"));
}

TEST(Causes, ListNoneInsideAnotherOfItsSymptom) {
  struct Fussy : Subject {
    std::unique_ptr<Subject> library = with_fault("")();

    [[nodiscard]] Capabilities capabilities() const override { return library->capabilities(); }
    Reply answer(const Request& request) override {
      if (request.operation != Operation::insert_knot) return library->answer(request);
      const bool is_rare = request.spline.degree[0] == 2 && request.spline.rational();
      return {.mishap = Mishap::refusal, .message = is_rare ? "not in a conic" : "no insertion"};
    }
  };
  const Certificate certificate = quick_run([] { return std::make_unique<Fussy>(); });
  EXPECT_THAT(lines(certificate), ElementsAre("refusal when op=insert_knot"));
}

TEST(Causes, ShowTheNanOfARowThatHasWrongNumbersToo) {
  struct Torn : Subject {
    [[nodiscard]] Capabilities capabilities() const override {
      return {.operations = {Operation::basis}, .min_degree = 1};
    }
    Reply answer(const Request& request) override {
      const std::size_t width = request.spline.size(0);
      std::vector<double> values(request.points.size() * width, 1e308);
      for (std::size_t i = width - 1; i < values.size(); i += width) values[i] = NAN;
      return {.values = values};
    }
  };
  const Certificate certificate =
      certify([] { return std::make_unique<Torn>(); }, {.fail_fast = true, .exhaustive = false});
  ASSERT_THAT(lines(certificate), ElementsAre("NaN when always"));
  EXPECT_TRUE(std::isnan(certificate.counterexamples.at(0).got));
}

TEST(Causes, TakeAnInfinityForTheNanOrTheWrongValueBesideIt) {
  const Certificate divides = quick_run(with_fault("span_at_end_is_always_last"));
  EXPECT_THAT(lines(divides),
              ElementsAre("NaN when at-right-end, repeated-end", HasSubstr("wrong value when at-right-end")));
  EXPECT_TRUE(quick_run(with_fault("span_at_end_is_always_last"), known_faults(divides), 2).passed());
  EXPECT_THAT(lines(quick_run(with_fault("batch_tail_in_float"))),
              testing::AllOf(testing::Not(testing::IsEmpty()), testing::Each(HasSubstr("wrong value when"))));
}

TEST(Causes, SayWhenTimeRanOut) {
  const Certificate certificate = certify(with_fault("zero_at_right_end"),
                                          {.effort = Effort::quick, .explain_time = {}, .exhaustive = false});
  EXPECT_THAT(certificate.unexplained, HasSubstr("stopped after 0 s"));
  EXPECT_FALSE(certificate.causes.empty());
  EXPECT_TRUE(known_faults(certificate).empty());
  EXPECT_EQ(quick_run(with_fault("zero_at_right_end")).unexplained, "");
}

TEST(Crashes, AreLeftOutSoThatAnotherFaultIsFound) {
  const Certificate certificate =
      quick_run(with_mishap(Mishap::crash, is_of_degree_0, nullptr, "third_derivative_factor"));
  EXPECT_EQ(certificate.stopped, "");
  EXPECT_THAT(lines(certificate), ElementsAre(HasSubstr("order>2"), "crash when degree=0"));
  EXPECT_THAT(certificate.skipped,
              testing::Contains(testing::Key("values left out after a crash (degree=0)")));
}

TEST(Crashes, OfManyKindsDoNotEndTheSampling) {
  const auto strikes = [](const Request& request) {
    const int n = request.spline.degree[0];
    const int order = request.derivative.empty() ? 0 : request.derivative[0];
    const auto is_knot = [&](double x) { return std::ranges::count(request.spline.knots[0], x) > 0; };
    return order > n || order > 2 || (order == n && std::ranges::any_of(request.points, is_knot));
  };
  const Certificate certificate =
      quick_run(with_mishap(Mishap::crash, strikes, nullptr, "components_past_4"));
  EXPECT_EQ(certificate.stopped, "");
  EXPECT_GT(certificate.values(), quick_run(with_fault("")).values() / 2);
  EXPECT_THAT(lines(certificate), testing::Contains(HasSubstr("components>4")));
  const auto is_left_out = [](const auto& item) { return item.first.starts_with("values left out"); };
  EXPECT_LE(std::ranges::count_if(certificate.skipped, is_left_out), std::ssize(certificate.causes));
}

TEST(Crashes, ThatAreKnownAreMetOnceInTheRun) {
  std::atomic<int> crashes = 0;
  const Certificate certificate = quick_run(with_mishap(Mishap::crash, has_right_end, &crashes),
                                            {{{"at-right-end"}, SymptomKind::crash}});
  EXPECT_TRUE(certificate.passed());
  EXPECT_EQ(certificate.known.at(0).failures, 1);
  EXPECT_LT(crashes, 70);  // the rest are for shrinking
  EXPECT_GT(certificate.values(), quick_run(with_fault("")).values() / 2);
}

TEST(KnownFaults, ExcuseOnlyTheirOwnSymptomAndCondition) {
  const SubjectFactory subject = with_fault("zero_at_right_end");
  const Certificate excused = quick_run(subject, {{{"at-right-end"}, SymptomKind::wrong_value}});
  EXPECT_TRUE(excused.passed());
  EXPECT_THAT(lines(excused), ElementsAre("known wrong value when at-right-end"));
  EXPECT_FALSE(quick_run(subject, {{{"at-right-end"}, SymptomKind::nan}}).passed());
  EXPECT_FALSE(quick_run(subject, {{{"at-right-end", "degree>0"}, SymptomKind::wrong_value}}).passed());
  EXPECT_TRUE(replay(subject, excused.counterexamples.at(0), known_faults(excused)).known);
  EXPECT_FALSE(
      replay(subject, excused.counterexamples.at(0), {{{"on-knot"}, SymptomKind::wrong_value}}).known);
}

TEST(KnownFaults, GiveNoPassIfTheyExcuseMost) {
  const Certificate certificate =
      quick_run(with_fault("zero_at_right_end"),
                {{{"degree<9"}, SymptomKind::wrong_value}, {{"at-right-end"}, SymptomKind::wrong_value}});
  EXPECT_TRUE(certificate.mostly_excused());
  EXPECT_FALSE(certificate.passed());
}

TEST(KnownFaults, AreReportedWhenMended) {
  const Certificate certificate = quick_run(
      with_fault(""), {{{"at-right-end"}, SymptomKind::wrong_value}, {{"degree>99"}, SymptomKind::nan}});
  EXPECT_TRUE(certificate.passed());
  EXPECT_TRUE(certificate.known.at(0).mended());
  EXPECT_FALSE(certificate.known.at(1).mended());  // it was never tried
}

TEST(Shards, JoinTheirCausesAndTakeKnownFaults) {
  std::vector<Certificate> shards;
  for (const int index : {1, 2, 3}) {
    shards.push_back(certify(with_faults({"zero_at_right_end", "insert_weight_in_float"}),
                             {.effort = Effort::quick, .shard = {index, 3}, .exhaustive = false}));
  }
  const Certificate whole = merge(shards);
  EXPECT_THAT(lines(whole), UnorderedElementsAre(HasSubstr("at-right-end"), HasSubstr("op=insert_knot")));
  EXPECT_EQ(whole.grade_elsewhere, Grade::componentwise);
  const std::vector<KnownFault> known = known_faults(whole);
  EXPECT_TRUE(merge(shards, known).passed());
  EXPECT_FALSE(merge(shards, {known.at(0)}).passed());
  EXPECT_FALSE(merge(shards, {{{}, SymptomKind::wrong_value}}).passed());
}

TEST(Traits, EachHasItsRowInTheManual) {
  std::ostringstream manual;
  manual << std::ifstream(SPLINECERT_SOURCE_DIR "/docs/traits.md").rdbuf();
  for (const TraitInfo& trait : traits())
    EXPECT_THAT(manual.str(), HasSubstr("| `" + trait.name + "` | " + trait.meaning + " |"));
}

}  // namespace
}  // namespace splinecert::textbook
