#include <splinecert/reports/files.hpp>

#include <tuple>

#include "examples.hpp"

namespace splinecert::reports::examples {
namespace {

auto fields(const Counterexample& c) {
  return std::tie(c.law, c.family, c.decisive, c.request, c.history, c.compare_alone, c.reproduced, c.side,
                  c.precision, c.required, c.grade, c.point, c.component, c.expected, c.got, c.ratio,
                  c.got_spline, c.mishap, c.message, c.standard_error, c.notes, c.failures, c.outside,
                  c.snippet);
}

void expect_same(const Certificate& a, const Certificate& b) {
  const auto plain = [](const Certificate& c) {
    return std::tie(c.subject, c.invocation, c.seed, c.effort, c.required, c.shard, c.splines_digest,
                    c.checks, c.proofs, c.by_degree, c.skipped, c.untested, c.stopped, c.environment,
                    c.causes, c.grade_elsewhere, c.unexplained, c.known, c.asked, c.excused, c.requests,
                    c.unsupported, c.pools, c.sample);
  };
  EXPECT_TRUE(plain(a) == plain(b));
  ASSERT_EQ(a.counterexamples.size(), b.counterexamples.size());
  for (std::size_t i = 0; i < a.counterexamples.size(); ++i) {
    EXPECT_TRUE(fields(a.counterexamples[i]) == fields(b.counterexamples[i])) << i;
  }
}

/// Why a certificate is refused once `from` in it is replaced.
std::string refusal(const std::string& from, const std::string& to,
                    const Certificate& certificate = passing()) {
  std::string json = to_json(certificate);
  json.replace(json.find(from), from.size(), to);
  return complaint([&] { parse_certificate(json); });
}

TEST(Files, ACertificateReadsBackWhole) {
  Certificate certificate = explained();
  certificate.required = Grade::backward;
  certificate.splines_digest = "2 splines, hash 12ab";
  certificate.stopped = "a \"quote\", a \\, a \x01 and é";
  const Certificate read = parse_certificate(to_json(certificate));
  expect_same(read, certificate);
  EXPECT_EQ(to_json(read), to_json(certificate));  // which also tells -0 from 0
}

TEST(Files, OnlyAShardKeepsItsSymptoms) {
  Certificate certificate = failing();
  certificate.symptoms = {{"right end", 3, {2, ~0ULL}, wrong_value()}, {"not shrunk", 1}};
  EXPECT_FALSE(says(to_json(certificate), "symptoms"));
  certificate.shard = {2, 3};
  certificate.sample = {{"jump", "degree=2"}, {}};
  const Certificate read = parse_certificate(to_json(certificate));
  expect_same(read, certificate);
  ASSERT_EQ(read.symptoms.size(), 2U);
  EXPECT_EQ(read.symptoms[0].key, "right end");
  EXPECT_EQ(read.symptoms[0].failures, 3U);
  EXPECT_EQ(read.symptoms[0].rank, certificate.symptoms[0].rank);
  EXPECT_TRUE(fields(*read.symptoms[0].counterexample) == fields(*certificate.symptoms[0].counterexample));
  EXPECT_FALSE(read.symptoms[1].counterexample);
}

TEST(Files, NumbersBeyondJsonHaveASpelling) {
  Counterexample found = wrong_value();
  found.got = NAN;
  const std::string json = to_json(found);
  EXPECT_TRUE(says(json, R"("got": "NaN")"));
  EXPECT_TRUE(says(json, R"("ratio": 1.7976931348623157e+308)"));
  EXPECT_TRUE(std::isnan(parse_counterexample(json).got));
  EXPECT_TRUE(says(to_json(wrong_reply()), R"("expected": null)"));
}

TEST(Files, StrayBytesBecomeReplacementCharacters) {
  Certificate certificate = passing();
  certificate.subject.name = std::string("a\xff\0b", 4);
  EXPECT_EQ(parse_certificate(to_json(certificate)).subject.name, std::string("a\xef\xbf\xbd\0b", 6));
}

TEST(Files, ARequestAloneIsACounterexample) {
  const Counterexample plain{.law = "", .family = "", .request = wrong_value().request};
  const Counterexample read =
      parse_counterexample("{\"request\": " + splinecert::to_json(plain.request) + "}");
  EXPECT_TRUE(fields(read) == fields(plain));
}

// These files stand for those that users have committed. Never regenerate them.
TEST(Files, Format1StillOpens) {
  const std::filesystem::path folder = SPLINECERT_SOURCE_DIR "/tests/reports/data/format1";
  expect_same(read_certificate(folder), failing());
  const Counterexample expected = wrong_value();
  const Counterexample read = read_counterexample(folder / "counterexample.json");
  EXPECT_TRUE(fields(read) == fields(expected));
}

TEST(Files, DamageIsRefusedByName) {
  EXPECT_TRUE(says(refusal(R"("format": 1)", R"("format": 2)"), "use a newer splinecert"));
  EXPECT_TRUE(says(refusal(R"("pass")", R"("fail")"), "verdict is fail, but its rows give pass"));
  EXPECT_TRUE(says(refusal(R"("decisive": false)", R"("decisive": true)"),
                   "verdict is pass, but its rows give fail"));
  EXPECT_TRUE(says(refusal(R"("componentwise")", R"("rounded")"), "grade is rounded, but"));
  EXPECT_TRUE(says(refusal(R"("cases": 20)", R"("cases": -20)"), "checks[1].cases is -20"));
  EXPECT_TRUE(says(refusal(R"("cases": 20,)", ""), "checks[1].cases is missing"));
  EXPECT_TRUE(says(refusal(R"("worst_ratio": 0.1)", R"("worst_ratio": "NaN")"), "checks[0].worst_ratio"));
  EXPECT_TRUE(says(refusal(R"("graded")", R"("uniform")"), "the only row of its law and family"));
  EXPECT_TRUE(says(refusal(R"("quick")", R"("brisk")"), "one of quick, standard, thorough"));
  EXPECT_TRUE(says(refusal(R"("index": 1)", R"("index": 2)"), "an index from 1 to the count"));
  EXPECT_TRUE(says(refusal(R"("min_degree": 1)", R"("min_degree": 4294967297)"), "fits in 32 bits"));
  EXPECT_TRUE(says(refusal("\n}\n", std::string("\n}\0{", 4)), "zero byte"));
  EXPECT_TRUE(says(refusal(R"("mylib")", std::string(100000, '[')), "nesting is deeper"));
  EXPECT_EQ(refusal("mylib", "\\\"" + std::string(100, '[')), "no complaint");
  EXPECT_EQ(refusal(R"("seed")", R"("added_later": [1], "seed")"), "no complaint");
}

TEST(Files, DamagedCausesAreRefusedByName) {
  EXPECT_TRUE(says(refusal(R"("counterexample": 1)", R"("counterexample": 3)", explained()),
                   "causes[0].counterexample"));
  EXPECT_TRUE(says(refusal("at-right-end", "at-the-end", explained()), "causes[0].when"));
  EXPECT_TRUE(says(refusal(R"("known": false)", R"("known": true)", explained()), "verdict is fail, but"));
  EXPECT_TRUE(says(refusal("[-0.1, 4]", "[4]", explained()), "capabilities.domain"));
}

TEST(Files, AShardThatLostARowIsRefused) {
  Certificate shard = passing();
  shard.shard = {1, 2};
  std::string json = to_json(shard);
  const std::size_t row = json.find(R"({"law")");
  json.erase(row, json.find('\n', row) - row);
  EXPECT_TRUE(says(complaint([&] { parse_certificate(json); }), "values is 3000, but its rows give 2000"));
}

TEST(Files, EveryTruncationIsRefused) {
  const std::string json = to_json(failing());
  for (std::size_t size = 0; size + 1 < json.size(); size += 7) {
    EXPECT_THROW(parse_certificate(json.substr(0, size)), std::invalid_argument) << size;
  }
}

TEST(Files, TheWrongFileIsNamed) {
  EXPECT_TRUE(says(complaint([] { parse_certificate(to_json(wrong_value())); }), "give a certificate.json"));
  EXPECT_TRUE(says(complaint([] { parse_counterexample(to_json(passing())); }), "it is a certificate"));
  EXPECT_TRUE(says(complaint([] { parse_counterexample(R"({"request": {"op": 1}})"); }), "request.op is 1"));
  EXPECT_TRUE(says(complaint([] { parse_counterexample(R"({"format": 2})"); }), "newer splinecert"));
  EXPECT_TRUE(says(complaint([] { read_certificate("absent.json"); }), "absent.json: No such file"));
  EXPECT_TRUE(says(complaint([] { read_counterexample(SPLINECERT_SOURCE_DIR); }), "Is a directory"));
}

}  // namespace
}  // namespace splinecert::reports::examples
