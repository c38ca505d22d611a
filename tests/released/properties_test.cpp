// Every name in the headers of properties/ that release 1.0.0 installed, used as it was then. Aggregates are
// filled by position, so a field may be added only at the end, and with a default.
#include <gtest/gtest.h>

#include <splinecert/properties/certificate.hpp>
#include <splinecert/properties/certify.hpp>
#include <splinecert/properties/exact.hpp>
#include <splinecert/properties/fast.hpp>
#include <splinecert/properties/grade.hpp>
#include <splinecert/properties/gtest.hpp>
#include <splinecert/properties/judge.hpp>
#include <splinecert/properties/request.hpp>
#include <splinecert/properties/spline_data.hpp>
#include <splinecert/properties/subject.hpp>
#include <splinecert/properties/vectors.hpp>

namespace splinecert {
namespace {

/// x^2 on [0, 4]
SplineData parabola() {
  return {{2}, {{0, 0, 0, 2, 4, 4, 4}}, 1, {0, 0, 8, 16}, {}};
}

CertifyOptions short_run() {
  return {Grade::normwise, 1, Effort::quick, {1, 1}, 1, std::nullopt, false, false, {}, {"evaluation"}, {}};
}

std::vector<double> sound(const SplineData& spline, std::span<const double> points, std::span<const int> nu) {
  return fast::evaluate(to_fast(spline), points, {.derivative = {nu.begin(), nu.end()}});
}

/// Gives 0 at the right end.
class HalfOpen : public Subject {
 public:
  [[nodiscard]] Capabilities capabilities() const override {
    return {"half-open",
            "1",
            {Operation::evaluate},
            0,
            3,
            1,
            1,
            1,
            1,
            Capabilities::unlimited,
            true,
            false,
            true,
            false,
            false,
            false,
            Side::right,
            Precision::float64};
  }
  Reply answer(const Request& request) override {
    std::vector<double> values = sound(request.spline, request.points, request.derivative);
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (request.points[i] == request.spline.upper(0)) values[i] = 0;
    }
    return {values, std::nullopt, std::nullopt, "", ""};
  }
};

TEST(ReleasedProperties, Names) {
  for (const char* name : {"rounded", "componentwise", "normwise", "backward", "unstable", "wrong"})
    EXPECT_EQ(to_string(parse_grade(name)), name);
  EXPECT_TRUE(Grade::rounded < Grade::componentwise && Grade::componentwise < Grade::normwise &&
              Grade::normwise < Grade::backward && Grade::backward < Grade::unstable &&
              Grade::unstable < Grade::wrong);
  EXPECT_EQ(parse_precision(to_string(Precision::float32)), Precision::float32);
  EXPECT_EQ(parse_effort(to_string(Effort::thorough)), Effort::thorough);
  EXPECT_EQ(to_string(Effort::standard), "standard");
  std::string names;
  for (const Operation operation :
       {Operation::evaluate, Operation::evaluate_limit, Operation::evaluate_grid, Operation::basis,
        Operation::integrate, Operation::insert_knot, Operation::refine, Operation::differentiate,
        Operation::antiderivative, Operation::extract_bezier, Operation::elevate_degree})
    (names += to_string(operation)) += ' ';
  for (const Mishap mishap :
       {Mishap::refusal, Mishap::crash, Mishap::hang, Mishap::flood, Mishap::noise, Mishap::wrong_shape})
    (names += to_string(mishap)) += ' ';
  EXPECT_EQ(names,
            "evaluate evaluate_limit evaluate_grid basis integrate insert_knot refine differentiate "
            "antiderivative extract_bezier elevate_degree refusal crash hang flood noise wrong_shape ");
  const LawInfo law = laws().front();
  EXPECT_FALSE(law.name.empty() || law.identity.empty() || families().empty());
}

TEST(ReleasedProperties, SplinesAndRequests) {
  const SplineData spline = parabola();
  validate(spline);
  EXPECT_TRUE(spline.variables() == 1 && !spline.rational() && spline.size(0) == 4 && spline.lower(0) == 0);
  const ExactSpline exact = to_exact(spline);
  EXPECT_EQ(to_data(exact), to_data(to_fast(spline)));
  EXPECT_EQ(to_json(spline),
            R"({"degree":[2],"knots":[[0,0,0,2,4,4,4]],"components":1,"coefficients":[0,0,8,16]})");
  const Request request{Operation::evaluate_limit, spline, {2}, {2}, Side::left, 0, {}};
  EXPECT_EQ(parse_request(to_json(request)), request);
  EXPECT_EQ(fast_subject()()->answer(request).values, rounded_subject()()->answer(request).values);
}

TEST(ReleasedProperties, Judging) {
  const Judge judge(parabola(), Precision::float64);
  const std::vector<double> point{3};
  const Truth truth = judge.truths(point, {0}, Side::right)[0];
  const long double value = truth.value;
  EXPECT_TRUE(value == 9 && truth.nearest == 9 && truth.componentwise_scale == 9 &&
              truth.normwise_scale == 16);
  EXPECT_LT(truth.componentwise_tolerance, truth.normwise_tolerance);
  EXPECT_EQ(judge.grade(9, truth, point).grade, Grade::rounded);
  const Judgement judgement = judge.grade(10, truth, point, 0, {0}, Side::right);
  EXPECT_EQ(judgement.grade, Grade::wrong);
  EXPECT_EQ(judgement.ratio(Grade::normwise), judgement.normwise_ratio);
  EXPECT_GT(judgement.componentwise_ratio, judgement.normwise_ratio);
  const Truth own{9, 9, 9, 16, truth.componentwise_tolerance, truth.normwise_tolerance};
  EXPECT_EQ(judge.grade(9 + 0x1p-49, own, point).grade, Grade::componentwise);
}

TEST(ReleasedProperties, Certifying) {
  EXPECT_TRUE(is_certified(sound, {.max_degree = 3}, short_run()));
  const SubjectFactory faulty = [] { return std::make_unique<HalfOpen>(); };
  CertifyOptions options = short_run();
  std::uint64_t calls = 0;
  options.progress = [&](std::uint64_t done, std::uint64_t total) { calls += done <= total ? 1 : 0; };
  std::vector<Certificate> shards;
  for (const int index : {1, 2}) {
    options.shard = {.index = index, .count = 2};
    shards.push_back(certify(faulty, options));
  }
  const Certificate certificate = merge(shards);
  EXPECT_TRUE(!certificate.passed() && certificate.grade() == Grade::wrong && certificate.values() > 0 &&
              calls > 0);
  const Counterexample& found = certificate.counterexamples.at(0);
  EXPECT_TRUE(found.got == 0 && found.expected != 0 && !describe(found).empty());
  EXPECT_TRUE(replay(faulty, found).has_value());
  EXPECT_FALSE(replay(function_subject(sound), found).has_value());
  EXPECT_THROW(certify(command_subject("false", std::chrono::seconds(5)), short_run()), StartError);
  int lines = 0;
  write_vectors({.max_degree = 2}, 1, 3, [&](const std::string& line) { lines += line.empty() ? 0 : 1; });
  EXPECT_EQ(lines, 3);
}

TEST(ReleasedProperties, ACertificateByHand) {
  Tally tally{4, Grade::normwise, 0.5, 2, 0.5, std::uint64_t{1} << 32};
  EXPECT_EQ((tally += tally).rms_ratio(), 0.5);
  Check check{"evaluation", "uniform", true, 1, 0, 0, tally};
  EXPECT_EQ((check += check).tally.values, 16U);
  const Request request{.spline = parabola(), .derivative = {0}, .points = {3}};
  const Counterexample found{
      "evaluation",       "extreme",       false,        request, {},         false, true, Side::right,
      Precision::float64, Grade::normwise, Grade::wrong, {3},     0,          9,     8,    1e14,
      std::nullopt,       std::nullopt,    "",           "",      {"a note"}, 2};
  const Certificate certificate{Capabilities{},
                                "fast",
                                1,
                                Effort::quick,
                                Grade::normwise,
                                Shard{},
                                "",
                                {check},
                                {Proof{"marsden", 2, 9, 0}},
                                {{2, tally}},
                                {{"a reason", 1}},
                                {"weights"},
                                "",
                                {Symptom{"key", 2, {0}, found}},
                                {found},
                                Environment{"1.0.0", "GCC", "x86-64", "AVX2", {{"GMP", "6"}}}};
  EXPECT_TRUE(certificate.passed() && certificate.grade() == Grade::normwise && certificate.values() == 16);
  EXPECT_NE(describe(certificate.counterexamples[0]).find("a note"), std::string::npos);
}

}  // namespace
}  // namespace splinecert
