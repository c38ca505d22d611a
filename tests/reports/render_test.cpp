#include <splinecert/reports/render.hpp>

#include <algorithm>

#include "examples.hpp"

namespace splinecert::reports::examples {
namespace {

TEST(Render, TheTerminalGetsATableAndThenTheVerdict) {
  const std::string text = terminal_summary(passing(), "out");
  EXPECT_TRUE(says(text,
                   "law                           cases  grade          worst error/tolerance\n"
                   "marsden                          30  componentwise  0.125\n"
                   "family extreme (not counted)      5  wrong          infinite\n"));
  EXPECT_TRUE(says(text, "3,000 values"));
  EXPECT_TRUE(says(text, "degree above 9 (12)"));
  EXPECT_TRUE(says(text, "AVX2"));
  EXPECT_TRUE(
      text.ends_with("\nPASS: mylib 2.1 has grade componentwise; normwise is required; the pass is thin: it "
                     "rests on only 2,000 values\n"))
      << text;
}

TEST(Render, EachFormHasTheCounterexampleAndItsCommand) {
  for (const std::string& text : renderings(failing())) {
    EXPECT_TRUE(says(text, "x is the right end"));
    EXPECT_TRUE(says(text, "counterexamples/case-1.json --command './my adapter'"));
    EXPECT_TRUE(says(text, "does not count") || says(text, "not counted"));
    EXPECT_FALSE(says(text, "PASS"));
  }
  EXPECT_TRUE(says(terminal_summary(failing(), "it's"), R"(replay 'it'\''s/counterexamples/case-1.json')"));
}

TEST(Render, EachFormSaysWhyARunWithNoFailingGradeFailed) {
  Certificate empty = passing();
  empty.checks.clear();
  Certificate broken = passing();
  broken.proofs[0].broken_patterns = 1;
  Certificate stopped = passing();
  stopped.stopped = "too many crashes";
  for (const std::string& text : renderings(empty)) EXPECT_TRUE(says(text, "no result of mylib 2.1"));
  for (const std::string& text : renderings(broken)) EXPECT_TRUE(says(text, "a fault in splinecert itself"));
  for (const std::string& text : renderings(stopped))
    EXPECT_TRUE(says(text, "stopped early: too many crashes"));
  for (const Certificate& run : {passing(), failing(), empty, broken, stopped}) {
    EXPECT_EQ(static_cast<bool>(says(junit_report(run), "<failure")), !run.passed());
  }
}

TEST(Render, ASubjectsTextStaysText) {
  const std::string hostile = "<b>\x1b[2J\xff\xed\xa0\x80\xef\xbf\xbf\xc2\x9b\r\n# [x](y)|é";
  Certificate certificate = explained();
  Counterexample& found = certificate.counterexamples[1];
  found.snippet = {hostile, hostile};
  certificate.unexplained = certificate.known[0].fault.note = certificate.subject.unknown[0] = hostile;
  certificate.unsupported[hostile] = 1;
  found.decisive = true;
  found.message = found.standard_error = found.law = certificate.checks[0].law = hostile;
  certificate.subject.name = certificate.subject.version = certificate.invocation = hostile;
  certificate.stopped = certificate.splines_digest = certificate.checks[2].family =
      certificate.proofs[0].law = hostile;
  certificate.environment = {hostile, hostile, hostile, hostile, {{hostile, hostile}}};
  certificate.skipped[hostile] = 1;
  certificate.untested = {hostile};
  const std::vector<std::string> texts = renderings(certificate);
  for (const std::string& text : texts) {
    for (const char* raw : {"\x1b", "\xff", "\xed\xa0", "\xef\xbf\xbf", "\xc2\x9b", "\r"})
      EXPECT_FALSE(says(text, raw));
    EXPECT_TRUE(says(text, "é"));
  }
  EXPECT_TRUE(says(texts[0], R"(<b>\x1b[2J\xff\xed\xa0\x80\uffff\u009b\x0d\x0a#)"));
  std::istringstream markdown(texts[1]);
  for (std::string line; std::getline(markdown, line);) {
    if (line.starts_with("    ")) continue;  // code
    for (const char* live : {"<b>", "[x]", ")|"}) EXPECT_FALSE(says(line, live));
  }
  EXPECT_FALSE(says(texts[2], "<b>"));
  EXPECT_FALSE(says(texts[3], "<b>\\"));
}

TEST(Render, TheMatrixMarksFailuresAndChecksWithoutValues) {
  Certificate certificate = failing();
  certificate.checks.push_back({"marsden", "long", true, 4, 40, 0, {}});
  const std::string html = html_report(certificate);
  EXPECT_TRUE(says(html, R"(<td class="heat5 failed" title="marsden, graded)"));
  EXPECT_TRUE(says(html, R"(<td class="heat5 undecisive" title="marsden, extreme)"));
  EXPECT_TRUE(says(html, R"(<td class="heat1" title="marsden, uniform)"));
  EXPECT_TRUE(says(html, R"(<td class="identities" title="marsden, long)"));
  EXPECT_FALSE(says(html, "duality"));
}

TEST(Render, APlotReachesAPointOutsideTheDomain) {
  Certificate certificate = explained();
  Counterexample& found = certificate.counterexamples[0];
  found.request.points = found.point = {-30};
  found.got = 7;
  const std::string html = html_report(certificate);
  for (const char* part : {"the failing point", "got 7", "by the rule clamp"}) EXPECT_TRUE(says(html, part));
}

TEST(Render, ACounterexampleIsPlottedAtAnyScale) {
  const double stamp = 1.7e9;
  const std::vector<std::pair<double, double>> domains{
      {-1.7e308, 1.7e308}, {0, 5e-324}, {stamp, std::nextafter(stamp, infinity)}};
  for (const auto& [low, high] : domains) {
    Certificate certificate = failing();
    Counterexample& found = certificate.counterexamples[0];
    found.request = {Operation::evaluate, {{1}, {{low, low, high, high}}, 1, {1e308, -1e308}}, {1}, {high}};
    found.point = {high};
    found.got = NAN;
    const std::string html = html_report(certificate);
    EXPECT_TRUE(says(html, "the failing point"));
    for (const char* bad : {"Mnan", "Lnan", " nan ", "-nan", ">nan", ">inf<"}) EXPECT_FALSE(says(html, bad));
    EXPECT_EQ(static_cast<bool>(says(html, "x − 1700000000")), low == stamp);
  }
}

}  // namespace
}  // namespace splinecert::reports::examples
