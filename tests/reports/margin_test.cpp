#include <splinecert/reports/gate.hpp>

#include "examples.hpp"

namespace splinecert::reports::examples {
namespace {

/// The regressions of a changed run, a line each.
std::string after(Change change, const Certificate& baseline = passing(), double margin = 1.5) {
  Certificate current = baseline;
  change(current);
  std::string text;
  for (const std::string& line : regressions(baseline, current, margin)) text += line + '\n';
  return text;
}

TEST(Margin, ARerunOrAnImprovementPasses) {
  EXPECT_EQ(after([](Certificate&) {}), "");
  EXPECT_EQ(after([](Certificate&) {}, failing()), "");
  EXPECT_EQ(after([](Certificate& c) { c = passing(); }, failing()), "");
  EXPECT_EQ(after([](Certificate& c) {
              c.subject.version = "3";
              c.subject.max_degree = 20;
              c.environment = {};
              c.checks[3].tally = tally(Grade::normwise, 0.9, 0.5);
              c.checks.push_back({"new", "uniform", true, 1, 0, 0, tally(Grade::normwise, 0.9, 0.5)});
            }),
            "");
}

TEST(Margin, ADroppedGradeTripsItThoughBothPass) {
  EXPECT_EQ(after([](Certificate& c) { c.checks[1].tally.grade = Grade::normwise; }),
            "law marsden, family graded: the grade dropped from componentwise to normwise\n");
}

TEST(Margin, ErrorMayGrowUpToTheMargin) {
  const Change peak = [](Certificate& c) { c.checks[1].tally.worst_ratio = 0.25; };
  const Change rms = [](Certificate& c) { c.checks[1].tally.square_sum *= 4; };
  EXPECT_EQ(after(peak),
            "law marsden, family graded: the peak error over tolerance grew from 0.125 to 0.25\n");
  EXPECT_EQ(after(rms), "law marsden, family graded: the RMS error over tolerance grew from 0.03 to 0.06\n");
  EXPECT_EQ(after(peak, passing(), 2), "");
  EXPECT_NE(after(peak, passing(), 1.99), "");
  EXPECT_EQ(after(rms, passing(), 2.01), "");

  Certificate exact = passing();
  exact.checks[1].tally = tally(Grade::componentwise, 0, 0);
  EXPECT_NE(after(peak, exact), "");
  EXPECT_EQ(after([](Certificate& c) { c.checks[1].tally.worst_ratio = 1e-5; }, exact), "");
}

TEST(Margin, CheckingLessTripsIt) {
  EXPECT_EQ(after([](Certificate& c) { c.checks.pop_back(); }),
            "law duality, family uniform: no longer checked\n");
  EXPECT_TRUE(says(after([](Certificate& c) { --c.checks[0].cases; }), "fewer cases"));
  EXPECT_TRUE(says(after([](Certificate& c) { --c.checks[0].tally.values; }), "fewer values"));
  EXPECT_TRUE(says(after([](Certificate& c) { --c.checks[0].identities; }), "fewer identities"));
  EXPECT_TRUE(says(after([](Certificate& c) { c.checks[0].decisive = false; }), "no longer counts"));
  EXPECT_TRUE(says(after([](Certificate& c) { c.proofs.pop_back(); }), "law marsden, degree 2"));
  EXPECT_TRUE(says(after([](Certificate& c) { c.subject.max_degree = 8; }), "degree above 8"));
  EXPECT_TRUE(says(after([](Certificate& c) { c.subject.operations.pop_back(); }), "elevate_degree"));
}

TEST(Margin, AFailingBaselineCoversOnlyItsOwnFailures) {
  const std::vector<Change> changes{
      [](Certificate& c) { c.counterexamples[0].request.points[0] = 0.2; },
      [](Certificate& c) { c.counterexamples[0].mishap = Mishap::crash; },
      [](Certificate& c) { ++c.counterexamples[0].failures; },
      [](Certificate& c) { c.checks[3].tally = tally(Grade::wrong, infinity, 1); },
      [](Certificate& c) {
        c.checks.push_back({"new", "uniform", true, 1, 0, 0, tally(Grade::backward, 9, 1)});
      },
      [](Certificate& c) { c.checks[2].decisive = true; },
      [](Certificate& c) { c.checks[0].broken_identities = 1; },
      [](Certificate& c) { c.proofs[0].broken_patterns = 1; },
      [](Certificate& c) { c.stopped = "too many crashes"; }};
  for (std::size_t i = 0; i < changes.size(); ++i) EXPECT_NE(after(changes[i], failing()), "") << i;
  EXPECT_TRUE(says(gate_summary(summarize(failing()), failing(), {}), "still fails"));
}

}  // namespace
}  // namespace splinecert::reports::examples
