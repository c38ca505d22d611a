#include <splinecert/reports/gate.hpp>

#include <splinecert/reports/files.hpp>

#include "examples.hpp"

namespace splinecert::reports::examples {
namespace {

/// The regressions of a changed run, a line each, against the baseline as its file holds it.
std::string gated(Change change, const Certificate& before = explained()) {
  Certificate current = before;
  change(current);
  std::string text;
  for (const std::string& line : regressions(parse_baseline(to_json(make_baseline(before))), current))
    text += line + '\n';
  return text;
}

/// Gives the first cause another condition, and an example in the middle of the domain.
void move_cause(Certificate& certificate, const Condition& when) {
  certificate.causes[0].when = when;
  certificate.counterexamples[0].request.points = {0.5};
}

TEST(Gate, WhatRoundingsMoveIsNoRegression) {
  const std::vector<Change> changes{
      [](Certificate&) {},
      [](Certificate& c) { c.checks[0].tally = tally(Grade::componentwise, 0.9, 0.5); },
      [](Certificate& c) { c.pools["values"].componentwise_squares *= 3; },
      [](Certificate& c) { c.checks[2].tally = {}; },  // not decisive
      [](Certificate& c) { c.counterexamples[0].request.points[0] = 0.2; },
      [](Certificate& c) { c.causes[0].failures += 20; },
      [](Certificate& c) { c.causes[0].symptom = SymptomKind::wrong_value; },
      [](Certificate& c) { c.causes[0].when = {"at-end", "degree>1"}; },
      [](Certificate& c) { move_cause(c, {"at-right-end", "degree>2", "weights"}); },
      [](Certificate& c) { c.causes.clear(), c.counterexamples.clear(); },
      [](Certificate& c) { c.subject.excludes.clear(); },
      [](Certificate& c) { c.subject.jumps = true, c.subject.excludes.push_back({"jump"}); },
      [](Certificate& c) { c.subject.excludes[0].push_back("derivative"); }};
  for (std::size_t i = 0; i < changes.size(); ++i) EXPECT_EQ(gated(changes[i]), "") << i;
}

TEST(Gate, EachKindOfLossIsNamed) {
  const std::vector<std::pair<Change, std::string>> changes{
      {[](Certificate& c) { c.grade_elsewhere = Grade::normwise; }, "from componentwise to normwise"},
      {[](Certificate& c) { c.pools["values"].componentwise_squares *= 6; },
       "values, componentwise: the RMS"},
      {[](Certificate& c) { c.pools["values"].normwise_squares *= 6; }, "values, normwise: the RMS"},
      {[](Certificate& c) { move_cause(c, {"degree>1"}); }, "a new fault: NaN when degree>1"},
      {[](Certificate& c) { c.causes[0].symptom = SymptomKind::crash; },
       "a new fault: crash when at-right-end"},
      {[](Certificate& c) { c.causes[0].failures *= 3; }, "a fault has spread"},
      {[](Certificate& c) { c.checks[0].tally.values = 700; }, "fewer values pass"},
      {[](Certificate& c) { c.checks[0].law = c.checks[1].law = "integral"; }, "no longer checked: marsden"},
      {[](Certificate& c) { c.unsupported["too long"] = 2; }, "more requests are unsupported"},
      {[](Certificate& c) { c.subject.max_degree = 8; }, "degree above 8"},
      {[](Certificate& c) { c.subject.operations.pop_back(); }, "elevate_degree"},
      {[](Certificate& c) { c.subject.excludes[0].pop_back(); }, "no longer checked: weights"},
      {[](Certificate& c) { c.subject.knots = Knots::integer; }, "knots that are not integer"},
      {[](Certificate& c) { c.subject.domain = {0, 2}; }, "other domains"},
      {[](Certificate& c) { c.subject.outside.reset(); }, "outside the domain"},
      {[](Certificate& c) { c.subject.protocol = 1; }, "protocol 2"},
      {[](Certificate& c) { c.proofs[0].broken_patterns = 1; }, "broke in the reference"}};
  for (const auto& [change, words] : changes) EXPECT_TRUE(says(gated(change), words));
}

TEST(Gate, AWeakOperationHidesNoOthersDecline) {
  Certificate before = explained();
  before.grade_elsewhere = Grade::normwise;
  before.by_operation = {{"evaluate", Grade::rounded}, {"insert_knot", Grade::normwise}};
  EXPECT_EQ(gated([](Certificate& c) { c.by_operation["evaluate"] = Grade::componentwise; }, before), "");
  EXPECT_EQ(gated([](Certificate& c) { c.by_operation["evaluate"] = Grade::normwise; }, before),
            "the grade of evaluate dropped from rounded to normwise\n");
}

TEST(Gate, AThresholdOfInaccuracyMayMoveButNotOneOfWrongValues) {
  Certificate before = explained();
  move_cause(before, {"degree>5"});
  const Change lower = [](Certificate& c) { c.causes[0].when = {"degree>4"}; };
  EXPECT_TRUE(says(gated(lower, before), "a new fault"));
  before.causes[0].symptom = SymptomKind::inaccurate;
  EXPECT_EQ(gated(lower, before), "");
  EXPECT_NE(gated([](Certificate& c) { c.causes[0].symptom = SymptomKind::wrong_value; }, before), "");
}

TEST(Gate, ASmallGroupOrAnotherVersionIsAllowedMore) {
  const Change grow = [](Certificate& c) { c.pools["values"].normwise_squares *= 6; };
  Certificate small = explained();
  small.pools["values"].requests = 50;
  EXPECT_EQ(gated(grow, small), "");
  EXPECT_EQ(
      gated([](Certificate& c) { c.pools["values"].normwise_squares *= 6, c.environment.version = "9"; }),
      "");
  EXPECT_NE(
      gated([](Certificate& c) { c.pools["values"].normwise_squares *= 12, c.environment.version = "9"; }),
      "");
}

TEST(Gate, AnInconclusiveRunNeitherPassesNorIsABaseline) {
  const std::vector<Change> incomplete{[](Certificate& c) { c.stopped = "too many crashes"; },
                                       [](Certificate& c) { c.unsupported["most"] = c.requests; },
                                       [](Certificate& c) { c.causes[0].failures = 1965; },
                                       [](Certificate& c) { c.checks.clear(); }};
  std::vector<Change> changes = incomplete;
  changes.insert(changes.end(), {[](Certificate& c) { c.excused = c.asked; },
                                 [](Certificate& c) { c.causes[0].failures = 1100; },
                                 [](Certificate& c) { c.grade_elsewhere = Grade::wrong; }});
  for (std::size_t i = 0; i < changes.size(); ++i) {
    Certificate run = explained();
    changes[i](run);
    EXPECT_TRUE(gated(changes[i]).starts_with("the run ")) << i;
    EXPECT_TRUE(says(complaint([&] { make_baseline(run); }), "cannot be a baseline")) << i;
    if (i >= incomplete.size()) continue;
    EXPECT_TRUE(regressions(explained(), run, 1e9).at(0).starts_with("the run ")) << i;
    EXPECT_THROW(regressions(run, run, 2), std::invalid_argument) << i;
  }
}

TEST(Gate, ASubjectThatIsInaccurateEverywhereCanStillGetWorse) {
  Certificate before = explained();
  before.causes = {{{}, SymptomKind::inaccurate, 40, 0}};
  before.grade_elsewhere = Grade::wrong;
  before.checks[1].tally.grade = Grade::backward;
  EXPECT_EQ(gated([](Certificate&) {}, before), "");
  EXPECT_TRUE(
      says(gated([](Certificate& c) { c.checks[1].tally.grade = Grade::unstable; }, before), "to unstable"));
  EXPECT_NE(gated([](Certificate& c) { c.causes.push_back({{"jump"}, SymptomKind::nan, 1}); }, before), "");
}

TEST(Gate, AFailingCertificateWithoutCausesCoversOnlyItsOwnFailures) {
  const Baseline old =
      parse_baseline(to_json(read_baseline(SPLINECERT_SOURCE_DIR "/tests/reports/data/format1")));
  Certificate now = explained();
  now.subject = old.subject;
  now.unsupported.clear();
  now.causes.resize(1);
  EXPECT_TRUE(regressions(old, now).empty());
  EXPECT_TRUE(regressions(old, failing()).empty());
  now.causes[0].failures = 900;
  EXPECT_TRUE(says(regressions(old, now).at(0), "has spread"));
  move_cause(now, {"at-left-end"});
  EXPECT_TRUE(says(regressions(old, now).at(0), "a new fault"));
}

TEST(Gate, SeesAFaultSpreadToManySmallRequests) {
  Certificate run = explained();
  run.causes[0].requests = 7;
  const Baseline before = parse_baseline(to_json(summarize(run)));
  run.causes[0].requests = 11;
  EXPECT_TRUE(regressions(before, run).empty());
  run.causes[0].requests = 12;
  EXPECT_TRUE(says(regressions(before, parse_certificate(to_json(run))).at(0), "12 failed requests, from 7"));
}

TEST(Gate, UnlikeRunsAreRefused) {
  const std::vector<std::pair<Change, std::string>> changes{
      {[](Certificate& c) { c.subject.name = "other"; }, "subject is mylib in the baseline and other"},
      {[](Certificate& c) { c.seed = 2; }, "seed"},
      {[](Certificate& c) { c.effort = Effort::thorough; }, "effort"},
      {[](Certificate& c) { c.required = Grade::wrong; }, "required grade"},
      {[](Certificate& c) { c.subject.precision = Precision::float32; }, "precision"},
      {[](Certificate& c) { c.subject.side = Side::right; }, "side is left in the baseline and right"},
      {[](Certificate& c) { c.subject.outside = Outside::nan; }, "rule outside the domain"},
      {[](Certificate& c) { c.splines_digest = "1 spline"; }, "set of splines"},
      {[](Certificate& c) { c.shard.count = 2; }, "only shard 1 of 2"}};
  for (const auto& change : changes) {
    Certificate run = explained();
    change.first(run);
    EXPECT_TRUE(says(complaint([&] { gated(change.first); }), change.second));
    EXPECT_TRUE(says(complaint([&] { regressions(explained(), run, 2); }), change.second));
  }
}

TEST(Gate, ABaselineReadsBackWhole) {
  Baseline baseline = make_baseline(explained());
  const std::string json = to_json(baseline);
  const Baseline read = parse_baseline(json);
  for (Baseline::Fault& fault : baseline.faults) fault.example.reset();
  for (auto& [group, errors] : baseline.errors) {
    EXPECT_NEAR(read.errors.at(group).rms, errors.rms, 0.005 * errors.rms);
    errors.rms = read.errors.at(group).rms;
  }
  EXPECT_TRUE(read == baseline);
  for (std::size_t size = 0; size + 1 < json.size(); size += 7)
    EXPECT_THROW(parse_baseline(json.substr(0, size)), std::invalid_argument) << size;
  EXPECT_TRUE(says(complaint([&] { parse_certificate(json); }), "it is a small baseline"));
}

}  // namespace
}  // namespace splinecert::reports::examples
