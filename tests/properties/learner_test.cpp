// The learner alone, on made-up tables of traits and outcomes whose causes are known.
#include <gmock/gmock.h>

#include <functional>
#include <random>

#include "causes/learner.hpp"

namespace splinecert {
namespace {

using testing::ElementsAre;
using testing::UnorderedElementsAre;

struct Input {
  int degree;
  int batch;
  int gap_exponent;
  bool weights;
  bool at_end;
  bool on_knot;
  bool inserts;
  int dice;  ///< from 0 to 99, and no trait
};

using Outcome = std::optional<SymptomKind>;
constexpr SymptomKind wrong = SymptomKind::wrong_value;

Outcome fails_if(bool holds, SymptomKind symptom = wrong) {
  return holds ? Outcome(symptom) : std::nullopt;
}

Features features_of(const Condition& terms) {
  static std::map<std::string, Features> parsed;
  Features all{};
  for (const std::string& term : terms) {
    const auto [entry, is_new] = parsed.try_emplace(term);
    if (is_new) entry->second = to_features({term}, {});
    all = either(all, entry->second);
  }
  return all;
}

std::vector<Observation> table_of(const std::function<Outcome(const Input&)>& outcome) {
  std::mt19937 random(1);  // NOLINT(bugprone-random-generator-seed): the test must repeat
  const auto below = [&](unsigned count) { return static_cast<int>(random() % count); };
  std::vector<Observation> table(2000);
  for (Observation& row : table) {
    const Input in{below(10),     1 + below(30), below(16),     below(4) == 0,
                   below(8) == 0, below(5) == 0, below(6) == 0, below(100)};
    const auto flag = [](bool holds, const std::string& name) { return holds ? name : "!" + name; };
    row.features = features_of({"degree=" + std::to_string(in.degree), "batch=" + std::to_string(in.batch),
                                "gap=5e-" + std::to_string(in.gap_exponent), flag(in.weights, "weights"),
                                flag(in.at_end, "at-right-end"), flag(in.on_knot, "on-knot"),
                                in.inserts ? "op=insert_knot" : "op=evaluate"});
    const Outcome result = outcome(in);
    row.failures = result ? 1 : 0;
    row.symptom = result.value_or(SymptomKind::inaccurate);
  }
  return table;
}

std::vector<std::string> lines(const std::vector<Rule>& rules) {
  std::vector<std::string> all;
  for (const Rule& rule : rules)
    all.push_back(std::string(to_string(rule.symptom)) + ": " + condition_text(to_condition(rule.when, {})));
  return all;
}

#define LEARNT(...) lines(learn(table_of([](const Input& in) { return __VA_ARGS__; })))

TEST(Learner, FindsFlagsCountsAndSizes) {
  EXPECT_THAT(LEARNT(fails_if(in.at_end)), ElementsAre("wrong value: at-right-end"));
  EXPECT_THAT(LEARNT(fails_if(in.weights && in.degree > 5)), ElementsAre("wrong value: weights, degree>5"));
  EXPECT_THAT(LEARNT(fails_if(in.inserts && in.gap_exponent > 9)),
              ElementsAre("wrong value: op=insert_knot, gap<1e-9"));
  EXPECT_THAT(LEARNT(fails_if(in.degree == 4)), ElementsAre("wrong value: degree=4"));
  EXPECT_THAT(LEARNT(fails_if(in.degree < 0)), ElementsAre());
}

TEST(Learner, InventsNoTermForChance) {
  EXPECT_THAT(LEARNT(fails_if(in.on_knot && in.dice < 40)), ElementsAre("wrong value: on-knot"));
  EXPECT_THAT(LEARNT(fails_if(in.dice < 20)), ElementsAre("wrong value: always"));
}

TEST(Learner, TellsARareFaultFromACommonOne) {
  EXPECT_THAT(LEARNT(fails_if(in.weights || (in.inserts && in.at_end))),
              UnorderedElementsAre("wrong value: weights", "wrong value: op=insert_knot, at-right-end"));
}

TEST(Learner, PutsNoConditionInsideAnotherOfItsSymptom) {
  EXPECT_THAT(LEARNT(fails_if(in.inserts && (in.weights || in.dice < 50), SymptomKind::refusal)),
              ElementsAre("refusal: op=insert_knot"));
}

TEST(Learner, WritesNoMildFaultUnderAGraverSymptom) {
  EXPECT_THAT(LEARNT(in.at_end ? wrong : fails_if(in.weights, SymptomKind::inaccurate)),
              ElementsAre("wrong value: at-right-end", "inaccurate: weights"));
  EXPECT_THAT(LEARNT(fails_if(in.weights, in.at_end && in.degree > 4 ? wrong : SymptomKind::inaccurate)),
              ElementsAre("wrong value: at-right-end, weights, degree>4", "inaccurate: weights"));
  EXPECT_THAT(LEARNT(fails_if(in.on_knot, in.dice < 50 ? wrong : SymptomKind::inaccurate)),
              ElementsAre("wrong value: on-knot"));
}

// Of a batch, a term holds if it does at any point.
TEST(Learner, SaysNothingThatContradictsItself) {
  std::vector<Observation> table =
      table_of([](const Input& in) { return fails_if(in.dice < 10, SymptomKind::noise); });
  for (Observation& row : table) {
    if (row.failures > 0) row.features = either(row.features, features_of({"on-knot", "!on-knot"}));
  }
  EXPECT_THAT(lines(learn(table)), ElementsAre("noise: on-knot"));
}

TEST(Learner, MovesAThresholdOutOnlyWhereNothingPassedBeyondIt) {
  std::vector<Observation> table = table_of([](const Input& in) { return fails_if(in.gap_exponent > 9); });
  EXPECT_THAT(lines(with_margins(table, learn(table))), ElementsAre("wrong value: gap<1e-9"));
  std::erase_if(table, [](const Observation& row) {
    return row.failures == 0 && meets(row.features, features_of({"gap<1e-8"}));
  });
  EXPECT_THAT(lines(with_margins(table, learn(table))), ElementsAre("wrong value: gap<1e-8"));
}

}  // namespace
}  // namespace splinecert
