#include <splinecert/properties/known_file.hpp>

#include <splinecert/properties/gtest.hpp>
#include <splinecert/reports/files.hpp>

#include "examples.hpp"
#include "formulas.hpp"

namespace splinecert::reports::examples {
namespace {

TEST(Known, AFileKeepsItsNotesAndGainsTheNewCauses) {
  const std::vector<KnownFault> known = known_faults(explained());
  ASSERT_EQ(known.size(), 4U);
  EXPECT_EQ(known[0], explained().known[0].fault);
  EXPECT_EQ(known[3], (KnownFault{{"at-right-end", "degree>1"}, SymptomKind::nan}));
  EXPECT_TRUE(
      says(to_json(known), R"({"when": ["at-right-end", "degree>1"], "symptom": "NaN", "note": ""})"));
  EXPECT_EQ(parse_known(to_json(known)), known);
  EXPECT_TRUE(parse_known(to_json(std::vector<KnownFault>{})).empty());
}

TEST(Known, AMistakeIsNamed) {
  const auto entry = [](const std::string& text) {
    return complaint([&] { parse_known(R"({"format": 1, "known": [)" + text + "]}"); });
  };
  EXPECT_EQ(entry(R"({"when": [], "symptom": "hang"} /* soon */)"), "no complaint");
  EXPECT_TRUE(says(entry(R"({"when": [], "symptom": "hang", "seen": {"failed": 3, "asked": 2}})"),
                   "known[0].seen.failed"));
  EXPECT_TRUE(says(entry(R"({"when": ["at-rigth-end"], "symptom": "hang"})"), "known[0].when: "));
  EXPECT_TRUE(says(entry(R"({"when": ["at-rigth-end"], "symptom": "hang"})"), "'at-right-end'"));
  EXPECT_TRUE(says(entry(R"({"when": "jump", "symptom": "hang"})"), "it must be a list"));
  EXPECT_TRUE(says(entry(R"({"symptom": "hang"})"), "known[0].when is missing"));
  EXPECT_TRUE(says(entry(R"({"when": [], "symptom": "bad"})"), "wrong value"));
  EXPECT_TRUE(says(entry(R"({"when": [], "symptom": "hang", "notes": ""})"), "'notes'"));
  EXPECT_TRUE(says(entry(R"({"when": ["jump"], "when": [], "symptom": "hang"})"), "twice"));
  EXPECT_TRUE(says(complaint([] { parse_known(R"({"format": 3, "known": []})"); }), "newer splinecert"));
  EXPECT_TRUE(says(complaint([] { parse_known(to_json(explained())); }), "it is a certificate"));
  EXPECT_TRUE(says(complaint([] { read_known("absent.json"); }), "absent.json: No such file"));
}

TEST(Known, TheAssertionOffersTheEntriesThatMakeItPass) {
  bool faulty = true;
  const auto evaluate = [&](const SplineData& spline, std::span<const double> points, std::span<const int>) {
    std::vector<double> values;
    for (const double x : points) {
      values.push_back(faulty && x == spline.upper(0)
                           ? NAN
                           : formulas::Formula{formulas::Form::two_weights}.value(spline, x, 0, 0));
    }
    return values;
  };
  const Capabilities limits{.max_degree = 2, .max_components = 1, .max_derivative = 0};
  CertifyOptions options{.effort = Effort::quick, .laws = {"evaluation"}, .exhaustive = false};
  const testing::AssertionResult first = is_certified(evaluate, limits, options);
  const std::string message = first.message();
  EXPECT_FALSE(first);
  ASSERT_TRUE(says(message, "NaN when at-right-end\n"));
  options.known = parse_known(message.substr(message.find("{\n  \"format\"")));
  for (const char* state : {"known: NaN when at-right-end\n", "mended: NaN when at-right-end\n"}) {
    testing::internal::CaptureStdout();
    const testing::AssertionResult result = is_certified(evaluate, limits, options);
    EXPECT_EQ(testing::internal::GetCapturedStdout(), state);
    EXPECT_TRUE(result);
    faulty = false;
  }
}

}  // namespace
}  // namespace splinecert::reports::examples
