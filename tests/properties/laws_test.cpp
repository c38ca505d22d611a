// Each law holds for our engines, and a wrong implementation breaks each of its halves.
#include <gtest/gtest.h>
#include <rapidcheck/detail/TestListenerAdapter.h>

#include <fstream>
#include <set>
#include <sstream>

#include <splinecert/properties/certify.hpp>

#include "cases/generator.hpp"
#include "certifier/requests.hpp"
#include "judge/examiner.hpp"
#include "laws/law.hpp"
#include "requests/knot_runs.hpp"

namespace splinecert {
namespace {

const Family& family_named(std::string_view name) {
  return *std::find_if(all_families().begin(), all_families().end(),
                       [&](const Family& family) { return family.name == name; });
}

/// The fast engine with every other coefficient and weight slightly off, and with no spline that is zero.
class Perturbed : public Subject {
 public:
  [[nodiscard]] Capabilities capabilities() const override { return engine_->capabilities(); }
  Reply answer(const Request& request) override {
    Request changed = request;
    for (std::size_t i = 1; i < changed.spline.coefficients.size(); i += 2)
      changed.spline.coefficients[i] *= 1 + 1e-9;
    for (std::size_t i = 1; i < changed.spline.weights.size(); i += 2) changed.spline.weights[i] *= 1 + 1e-9;
    Reply reply = engine_->answer(changed);
    if (reply.spline && std::ranges::all_of(reply.spline->coefficients, [](double c) { return c == 0; }))
      reply.spline->coefficients[0] = 1e-9;
    return reply;
  }

 private:
  std::unique_ptr<Subject> engine_ = fast_subject()();
};

/// A reference that reads the coefficients in reverse, adds a little, or gives nothing but zeros.
class WrongReference : public Trial {
 public:
  using Trial::Trial;
  int kind = 0;

  Values at(const ExactSpline& which, const Values& point, const Orders& orders,
            reference::Side side) override {
    Values c = which.coefficients();
    if (kind == 0) std::reverse(c.begin(), c.end());
    Values values = Trial::at({which.axes(), c, which.components(), which.weights()}, point, orders, side);
    for (Rational& value : values)
      value = kind == 1 ? value + Rational(1) / 1000 : kind == 2 ? Rational(0) : value;
    return values;
  }
};

class EachLaw : public testing::TestWithParam<std::size_t> {
 protected:
  const Law& law = all_laws()[GetParam()];
  const Scope everything = fast_subject()()->capabilities();
};

TEST_P(EachLaw, HoldsUnderRapidCheck) {
  const std::unique_ptr<Subject> engine = fast_subject()();
  for (const Family& family : all_families()) {
    if (!has_cases(law.shape, family, everything) || family.kind == Family::Kind::lengthy) continue;
    const auto property = [&] {
      const Case drawn = *case_generator(law.shape, family, everything);
      Examiner examiner(*engine, {.required = Grade::componentwise, .outside = everything.subject.outside});
      Trial trial(drawn, 0, everything, family.kind == Family::Kind::extreme,
                  [&](const Request& request, bool compare_alone) {
                    RC_ASSERT(!examiner.examine(request, compare_alone).failure);
                  });
      law.run(trial);
      RC_ASSERT(trial.broken_identities == 0U);
    };
    rc::detail::TestParams parameters;
    parameters.seed = 7;
    parameters.maxSuccess = 2;
    rc::detail::TestListenerAdapter silent;
    const rc::detail::TestResult result =
        rc::detail::checkTestable(property, rc::detail::TestMetadata(), parameters, silent);
    std::ostringstream message;
    rc::detail::printResultMessage(result, message);
    EXPECT_TRUE(result.is<rc::detail::SuccessResult>()) << family.name << ": " << message.str();
  }
}

// These seeds put a second coordinate on a jump, where a limit from the left differs for another reason.
TEST(Smoothness, HoldsAlongOneAxisOfATensorProduct) {
  for (const std::uint64_t seed : {2, 5})
    EXPECT_TRUE(certify(fast_subject(), {.seed = seed, .laws = {"smoothness"}, .exhaustive = false}).passed())
        << seed;
}

TEST_P(EachLaw, IsBrokenByAWrongSubject) {
  const Certificate certificate =
      certify([] { return std::make_unique<Perturbed>(); },
              {.fail_fast = true, .laws = {std::string(law.name)}, .explain_time = {}});
  EXPECT_FALSE(certificate.passed());
  ASSERT_FALSE(certificate.counterexamples.empty());
  EXPECT_EQ(certificate.counterexamples[0].law, law.name);
}

TEST_P(EachLaw, IsBrokenByAWrongReference) {
  if (law.name == "point-types") GTEST_SKIP() << "the reference has one type of point, and no NaN";
  Draw draw(8);
  for (int i = 0; i < 60; ++i) {
    const Case drawn = draw_case(draw, 1 + i % 2, law.shape, family_named("random"), everything);
    WrongReference trial(drawn, 0, everything, false, [](const Request&, bool) {});
    trial.kind = i % 3;
    law.run(trial);
    if (trial.broken_identities > 0) return;
  }
  FAIL() << "no identity noticed";
}

TEST_P(EachLaw, HasAProofThatWrongPiecesBreakAndARowInTheManual) {
  std::ostringstream manual;
  manual << std::ifstream(SPLINECERT_SOURCE_DIR "/docs/laws.md").rdbuf();
  const std::size_t start = manual.str().find("| [" + std::string(law.name) + "]");
  ASSERT_NE(start, std::string::npos);
  const std::string row = manual.str().substr(start, manual.str().find('\n', start) - start);
  EXPECT_EQ(row.ends_with("| exhaustive and sampled |"), law.prove != nullptr) << row;
  if (law.prove == nullptr) return;
  SpanPattern pattern = make_pattern(3, 0);
  EXPECT_TRUE(law.prove(pattern));
  pattern.b[3] = pattern.b[2];
  EXPECT_FALSE(law.prove(pattern));
}

INSTANTIATE_TEST_SUITE_P(Laws, EachLaw, testing::Range<std::size_t>(0, all_laws().size()),
                         [](const auto& test) {
                           std::string name(all_laws()[test.param].name);
                           std::replace(name.begin(), name.end(), '-', '_');
                           return name;
                         });

TEST(Patterns, AreAllTheWaysForKnotsToMeet) {
  std::set<std::vector<bool>> seen;
  for (std::size_t index = 0; index < pattern_count(4); ++index) {
    const Values t = make_pattern(4, index).axis.knots();
    std::vector<bool> equal;
    for (std::size_t i = 1; i < 8; ++i) equal.push_back(t[i] == t[i + 1]);
    seen.insert(equal);
  }
  EXPECT_EQ(seen.size(), 64);
}

TEST(Generators, ShrinkToTheSimplestCase) {
  const Shape shape{.min_degree = 2};
  const auto generator = case_generator(shape, family_named("graded"), fast_subject()()->capabilities());
  const Case least =
      rc::shrinkable::findLocalMin(generator(rc::Random(9), 1), [](const Case&) { return true; }).first;
  EXPECT_EQ(to_json(least.spline),
            R"({"degree":[2],"knots":[[0,0,0,1,1,1]],"components":1,"coefficients":[0,0,0]})");
  EXPECT_EQ(least.points, std::vector{0.5});
}

TEST(Generators, GiveOnlyWhatWasDeclared) {
  const Shape shape{.max_degree = 20,
                    .max_variables = 8,
                    .weights = Shape::Weights::sometimes,
                    .max_spans = 300,
                    .sweeps = true};
  const std::vector<Capabilities> subjects{{},
                                           {.min_degree = 1,
                                            .max_degree = 3,
                                            .min_components = 2,
                                            .max_components = 3,
                                            .unclamped = false,
                                            .jumps = false},
                                           {.min_variables = 2,
                                            .max_variables = 3,
                                            .jumps = false,
                                            .degenerate = true,
                                            .rational = true,
                                            .precision = Precision::float32}};
  Draw draw(10);
  for (const Capabilities& subject : subjects) {
    for (const Family& family : all_families()) {
      for (std::size_t index = 0; index < 40 && has_cases(shape, family, subject); ++index) {
        const Case drawn = draw_case(draw, index, shape, family, subject);
        const Request request{
            .spline = drawn.spline, .derivative = Orders(drawn.spline.variables()), .points = drawn.points};
        ASSERT_NO_THROW(validate(request)) << family.name << ' ' << to_json(request);
        EXPECT_EQ(Scope(subject).objection(request), "") << family.name << ' ' << to_json(request);
        const Format format{subject.precision};
        for (const std::vector<double>& list :
             {drawn.points, drawn.spline.knots[0], drawn.spline.coefficients, drawn.spline.weights}) {
          EXPECT_TRUE(std::all_of(list.begin(), list.end(), [&](double x) { return format.round(x) == x; }))
              << family.name;
        }
      }
    }
  }
}

}  // namespace
}  // namespace splinecert
