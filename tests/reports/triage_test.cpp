#include <splinecert/reports/render.hpp>

#include <splinecert/reports/files.hpp>

#include "examples.hpp"

namespace splinecert::reports::examples {
namespace {

Certificate all_known() {
  Certificate certificate = explained();
  certificate.causes[0].known = true;
  certificate.known.push_back({{certificate.causes[0].when, SymptomKind::nan}, 50, 40});
  return certificate;
}

TEST(Triage, TheTerminalOpensWithALineForEachFault) {
  const std::string text = terminal_summary(explained(), "out");
  EXPECT_EQ(text.substr(0, text.find("Warning")),
            "mylib 2.1: componentwise, except for 2 faults, 1 of them known\n"
            "  1. NaN         when  at-right-end, degree>1  40 values  case-1.json\n"
            "  2. crash       when  op=insert_knot          1 request               known: see \"limits\"\n"
            "   - refusal     when  jump                                            mended, with no such "
            "failure in 70 values\n"
            "   - inaccurate  when  degree>30                                       known, but no request "
            "met its condition\n");
  EXPECT_TRUE(says(text, "out/known.json"));
}

TEST(Triage, GivesDenominatorsAndAdviceAndFoldsExtremeFaults) {
  Certificate certificate = explained();
  certificate.causes[0].extent = {2100, 134};
  certificate.causes[0].tier = Tier::everyday;
  certificate.causes[0].agrees_with = "premultiplied";
  for (const char* term : {"gap<1e-20", "degree>15"})
    certificate.causes.push_back({.when = {term}, .failures = 1, .tier = Tier::stress});
  for (const std::string& text : renderings(parse_certificate(to_json(certificate)))) {
    EXPECT_TRUE(says(text, "134 of 2,100 requests"));
    EXPECT_TRUE(says(text, "multiply each by its weight"));
  }
  const std::string text = terminal_summary(certificate, "out");
  EXPECT_TRUE(says(text, "2 more faults need extreme inputs"));
  EXPECT_FALSE(says(text, "degree>15"));
  EXPECT_TRUE(says(html_report(certificate), "degree&gt;15"));
}

TEST(Triage, AFaultDoesNotReddenTheLaws) {
  Certificate certificate = explained();
  const std::string red = "class=\"heat5 failed\"";
  EXPECT_TRUE(says(html_report(certificate), red));
  certificate.checks[1].failures = 40;
  certificate.checks[1].passing_grade = Grade::componentwise;
  EXPECT_FALSE(says(html_report(parse_certificate(to_json(certificate))), red));
  EXPECT_TRUE(says(terminal_summary(certificate, "out"), "apart from 40 of"));
}

TEST(Triage, NoLineOfTheTerminalIsACommandToTheCi) {
  Certificate certificate = explained();
  certificate.counterexamples[0].snippet.code = "::error::x\n  ::warning::y\nz ##[error]\nstd::cout";
  EXPECT_TRUE(says(terminal_summary(certificate, "out"),
                   "\n\\x3a:error::x\n  \\x3a:warning::y\nz #\\x23[error]\nstd::cout\n"));
}

TEST(Triage, SaysWhenAlwaysMeansOnlyNowAndThen) {
  Certificate certificate = explained();
  certificate.causes[0].when.clear();
  certificate.causes[0].requests = 12;
  EXPECT_TRUE(says(terminal_summary(certificate, "out"), "it showed in 12 of 200 requests"));
  certificate.causes[0].requests = 101;
  EXPECT_FALSE(says(terminal_summary(certificate, "out"), "no trait tells"));
}

TEST(Triage, NamesAnOperationThatFallsShortOfTheValues) {
  Certificate certificate = explained();
  certificate.grade_elsewhere = Grade::normwise;
  certificate.by_operation = {{"evaluate", Grade::componentwise}, {"integrate", Grade::normwise}};
  EXPECT_TRUE(says(terminal_summary(certificate, "out"),
                   "componentwise, except for 2 faults, 1 of them known (normwise in integrate)"));
  EXPECT_TRUE(says(html_report(certificate), "The grade <b>componentwise</b> means"));
}

TEST(Triage, EachFormHasTheFaultsThenTheCounterexamplesThenTheLaws) {
  for (const std::string& text : renderings(explained())) {
    std::size_t place = 0;
    for (const char* part :
         {"except for 2 faults", "40 values", "x is the right end", "print(evaluate(4))", "marsden"}) {
      place = text.find(part, place);
      ASSERT_NE(place, std::string::npos) << part << " in\n" << text;
    }
    for (const char* part : {"mended", "limits", "unsupported: too long", "the field 'colour'",
                             "ran out of time", "uninformative"})
      EXPECT_TRUE(says(text, part));
    EXPECT_FALSE(says(text, "family graded"));
  }
}

TEST(Triage, KnownFaultsPassAndAreStillNamed) {
  ASSERT_TRUE(all_known().passed());
  for (const std::string& text : renderings(all_known())) {
    EXPECT_TRUE(says(text, "componentwise, except for 2 known faults"));
    EXPECT_TRUE(says(text, "at-right-end"));
    EXPECT_FALSE(says(text, "FAIL"));
  }
}

TEST(Triage, InJunitAFaultFailsOnceAndAKnownOneIsSkipped) {
  const std::string name = R"(name="NaN when at-right-end, degree&gt;1" time="0">)";
  EXPECT_TRUE(says(junit_report(explained()), name + "<failure"));
  EXPECT_TRUE(says(junit_report(explained()), R"(name="refusal when jump" time="0"><system-out>mended)"));
  EXPECT_TRUE(says(junit_report(explained()), R"( failures="2" errors="0" time="0">)"));  // with the verdict
  EXPECT_TRUE(says(junit_report(all_known()), name + "<skipped"));
  EXPECT_FALSE(says(junit_report(all_known()), "<failure"));
}

TEST(Triage, NoRowNamesAnOperationThatWasNeverAsked) {
  Certificate certificate = passing();
  for (const char* law : {"knot-insertion", "integral", "bezier-extraction"})
    certificate.checks.push_back({law, "uniform", true, 333, 0, 0, tally(Grade::normwise, 0.5, 0.1)});
  for (const std::string& text : renderings(certificate)) {
    for (const char* part : {"knot-insertion", "values of derived splines", "666"})
      EXPECT_TRUE(says(text, part));
    for (const char* part : {"integral", "bezier-extraction"}) EXPECT_FALSE(says(text, part));
  }
}

TEST(Triage, OnlyAWholeRunCallsAFaultMended) {
  Certificate shard = explained();
  shard.shard = {1, 2};
  for (const std::string& text : renderings(shard)) EXPECT_FALSE(says(text, "mended"));
}

TEST(Triage, TheVerdictSaysWhenAPassIsThinOrBarred) {
  const std::vector<std::pair<Change, std::string>> changes{
      {[](Certificate&) {}, "known faults; normwise is required\n"},
      {[](Certificate& c) { c.checks[0].tally.values = 1000; }, "thin: it rests on only 1,959 values"},
      {[](Certificate& c) { c.checks[0].tally.uninformative = 21000; },
       "thin: 50% of the values were uninformative"},
      {[](Certificate& c) { c.unsupported = {{"why", 60}}; }, "thin: 30% of the requests were unsupported"},
      {[](Certificate& c) { c.excused = 800; }, "thin: 40% of the values are excused"},
      {[](Certificate& c) { c.unsupported = {{"why", 101}}; }, "FAIL: 101 of 200 requests were unsupported"},
      {[](Certificate& c) { c.excused = 1200; }, "FAIL: the known faults are too wide: they excuse 60%"},
      {[](Certificate& c) { c.causes[0].known = false, c.grade_elsewhere = Grade::wrong; },
       "has grade wrong, with 2 faults"}};
  for (const auto& [change, words] : changes) {
    Certificate certificate = all_known();
    certificate.checks[0].tally.values = 20000;
    change(certificate);
    const std::string text = terminal_summary(certificate, "out");
    EXPECT_TRUE(says(text.substr(text.rfind("Report:")), words));
  }
}

}  // namespace
}  // namespace splinecert::reports::examples
