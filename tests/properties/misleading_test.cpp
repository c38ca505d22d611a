// Subjects on which a cause could mislead, or under whose known faults a new one could hide.
#include <gmock/gmock.h>

#include <cmath>

#include <splinecert/properties/known_file.hpp>
#include <splinecert/reports/gate.hpp>

#include "certifier/requests.hpp"
#include "properties/planting.hpp"

namespace splinecert::planting {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::UnorderedElementsAre;

Certificate run(const Capabilities& declared, const Step& step, std::vector<std::string> laws,
                std::vector<KnownFault> known = {}) {
  return certify(
      around_engine(declared, step),
      {.effort = Effort::quick, .laws = std::move(laws), .known = std::move(known), .exhaustive = false});
}

std::vector<std::string> faults(const Certificate& certificate) {
  std::vector<std::string> all;
  for (const Cause& cause : certificate.causes)
    all.push_back(std::string(to_string(cause.symptom)) + " when " + condition_text(cause.when));
  return all;
}

Step misreading(void (*change)(Request&)) {
  return [=](Request request, Subject& engine) {
    change(request);
    return engine.answer(request);
  };
}

/// The array [rows][columns][width], read as [columns][rows][width].
void transpose(std::vector<double>& numbers, std::size_t rows, std::size_t width) {
  const std::vector<double> old = numbers;
  const std::size_t columns = numbers.size() / width / rows;
  for (std::size_t i = 0; i < numbers.size(); ++i)
    numbers[i] = old[(i / width % columns * rows + i / width / columns) * width + i % width];
}

TEST(Readings, NameWhatTheSubjectComputedInstead) {
  const Capabilities curves{.max_degree = 4, .max_components = 3, .max_derivative = 2, .rational = true};
  Capabilities surfaces{.max_degree = 3, .min_variables = 2, .max_variables = 2, .max_components = 2};
  Capabilities clamping = curves;
  clamping.outside = Outside::clamp;
  const Capabilities inserting{.operations = {Operation::evaluate, Operation::insert_knot}, .max_degree = 4};
  const std::vector<std::tuple<std::string, Capabilities, Step>> subjects{
      {"weights-ignored", curves, misreading([](Request& r) { r.spline.weights.clear(); })},
      {"premultiplied", curves, misreading([](Request& r) {
         for (std::size_t i = 0; r.spline.rational() && i < r.spline.coefficients.size(); ++i)
           r.spline.coefficients[i] /= r.spline.weights[i / r.spline.components];
       })},
      {"axes-swapped", surfaces, misreading([](Request& r) {
         transpose(r.spline.coefficients, r.spline.size(0), r.spline.components);
       })},
      {"components-slowest", curves,
       misreading([](Request& r) { transpose(r.spline.coefficients, r.spline.size(0), 1); })},
      {"other-side", curves,
       misreading([](Request& r) { r.operation = Operation::evaluate_limit, r.side = Side::left; })},
      {"unit-domain-derivative", curves, misreading([](Request& r) {
         for (double& c : r.spline.coefficients)
           c *= std::pow(r.spline.upper(0) - r.spline.lower(0), r.derivative[0]);
       })},
      {"float32", curves,
       [](const Request& request, Subject& engine) {
         Reply reply = engine.answer(request);
         for (double& value : reply.values) value = Format(Precision::float32).round(value);
         return reply;
       }},
      {"snapped-to-knot", curves, misreading([](Request& r) {
         for (double& x : r.points) {
           for (const double t : r.spline.knots[0]) {
             if (std::abs(x - t) < 1e-7 * (r.spline.upper(0) - r.spline.lower(0)) && t >= r.spline.lower(0) &&
                 t <= r.spline.upper(0))
               x = t;
           }
         }
       })},
      {"unit-domain", curves,
       [](Request r, Subject&) {
         for (double& x : r.points) x = r.spline.lower(0) * (1 - x) + r.spline.upper(0) * x;
         return fast_subject()()->answer(r);
       }},
      {"total-multiplicity", inserting,
       [](Request r, Subject& engine) {
         if (r.knots.empty()) return engine.answer(r);
         const auto present = static_cast<std::size_t>(std::ranges::count(r.spline.knots[0], r.knots[0]));
         if (present >= r.knots.size()) return Reply{.spline = r.spline};
         r.knots.resize(r.knots.size() - present);
         return engine.answer(r);
       }},
      {"outside-extend", clamping, [](const Request& r, Subject&) { return fast_subject()()->answer(r); }},
      {"", curves, [](const Request& r, Subject& engine) { return spoilt(engine.answer(r)); }},
      {"", curves, misreading([](Request& r) {
         for (double& c : r.spline.coefficients) c *= 1 + 1e-9;
       })}};
  for (const auto& [name, declared, step] : subjects) {
    const Certificate certificate = certify(
        around_engine(declared, step), {.effort = Effort::quick, .fail_fast = true, .exhaustive = false});
    ASSERT_FALSE(certificate.causes.empty()) << name;
    EXPECT_EQ(certificate.causes[0].agrees_with, name) << testing::PrintToString(faults(certificate));
    EXPECT_EQ(advice_for(name).empty(), name.empty());
  }
}

TEST(Symptoms, NoiseAtAnExactZeroIsOnlyInaccurate) {
  const SplineData spline{{3}, {{.3, .3, .3, .3, .5, .6, .7, .7, .7, .7}}, 1, {0, 1, 0, 0, 0, 0}};
  const auto symptom_of_adding = [&](double error) {
    const Step step = [=](const Request& request, Subject& engine) {
      Reply reply = engine.answer(request);
      reply.spline->coefficients.end()[-2] += error;
      return reply;
    };
    const Counterexample saved{.law = {}, .family = {}, .request = {Operation::elevate_degree, spline}};
    return replay(around_engine(wide(), step), saved).value().symptom();
  };
  EXPECT_EQ(symptom_of_adding(-4.8e-35), SymptomKind::inaccurate);
  EXPECT_EQ(symptom_of_adding(1e-3), SymptomKind::wrong_value);
}

TEST(Symptoms, ABasisThatRescalesItsPointHasOneMildCause) {
  const Step rescaling = misreading([](Request& r) {
    std::vector<double>& t = r.spline.knots[0];
    for (double& x : r.points) x = (x - t.front()) / (t.back() - t.front());
    for (std::size_t i = 0; i < t.size(); ++i)
      t[i] = static_cast<double>(i) * (1 / static_cast<double>(t.size() - 1));
    for (double& x : r.points) x = std::clamp(x, r.spline.lower(0), r.spline.upper(0));
  });
  const Capabilities declared{.operations = {Operation::basis},
                              .min_degree = 1,
                              .max_degree = 4,
                              .max_derivative = 0,
                              .knots = Knots::uniform};
  const Certificate certificate = run(declared, rescaling, {"evaluation", "partition-of-unity"});
  EXPECT_THAT(faults(certificate), ElementsAre(HasSubstr("inaccurate when")));
}

TEST(Conditions, NameTheNeedForStrictlyIncreasingKnots) {
  const Step strict = [](const Request& request, Subject& engine) {
    Reply reply = engine.answer(request);
    const std::vector<double>& t = request.spline.knots[0];
    if (std::ranges::adjacent_find(t) != t.end()) std::ranges::fill(reply.values, NAN);
    return reply;
  };
  EXPECT_THAT(faults(run({.max_degree = 4}, strict, {"evaluation"})), ElementsAre("NaN when equal-knots"));
}

TEST(Conditions, NameTheRoutine) {
  const Step step = [](Request request, Subject& engine) {
    const bool is_faulty = std::exchange(request.routine, "") == "quick" && request.derivative[0] > 0;
    return is_faulty ? spoilt(engine.answer(request)) : engine.answer(request);
  };
  const Capabilities declared{.max_degree = 3, .routines = {{Operation::evaluate, {"careful", "quick"}}}};
  EXPECT_THAT(faults(run(declared, step, {"evaluation"})),
              ElementsAre("wrong value when routine=quick, derivative"));
}

TEST(Conditions, KeepTheDegreeOfACrashThatOnlyHarshCasesMeet) {
  const Step step = [](const Request& request, Subject& engine) {
    return request.spline.degree[0] > 7 ? Reply{.mishap = Mishap::crash} : engine.answer(request);
  };
  const SplineData spline{
      {8}, {{0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1, 1}}, 1, std::vector(9, 1.0)};
  const Certificate certificate =
      certify(around_engine({}, step), {.fail_fast = true, .splines = {spline}, .exhaustive = false});
  EXPECT_THAT(faults(certificate), ElementsAre("crash when degree>7"));
}

TEST(Conditions, APauseThatDoesNotRecurIsNoCause) {
  const auto pausing = [](int period) -> Step {
    return [=, count = 0](const Request& request, Subject& engine) mutable {
      return ++count % period == 20 ? Reply{.mishap = Mishap::hang} : engine.answer(request);
    };
  };
  const Certificate once = run({.max_degree = 2}, pausing(1000000), {"evaluation"});
  EXPECT_TRUE(once.passed());
  EXPECT_THAT(once.skipped, testing::Contains(testing::Pair(HasSubstr("timeouts"), 1)));
  EXPECT_FALSE(run({.max_degree = 2}, pausing(30), {"evaluation"}).passed());
}

TEST(Examples, AreOfTheMildestTierAndOfTheirOwnFault) {
  const Step step = [](const Request& request, Subject& engine) {
    const SplineData& s = request.spline;
    const std::vector<double>& t = s.knots[0];
    const bool is_close =
        std::ranges::adjacent_find(t, [](double a, double b) { return a < b && b - a < 1e-9; }) != t.end();
    const bool is_faulty = request.operation == Operation::elevate_degree && (s.degree[0] > 3 || is_close);
    return is_faulty ? spoilt(engine.answer(request)) : engine.answer(request);
  };
  const Certificate certificate =
      run({.operations = {Operation::evaluate, Operation::elevate_degree}}, step, {"degree-elevation"});
  ASSERT_THAT(faults(certificate),
              ElementsAre("wrong value when op=elevate_degree, degree>3", HasSubstr("gap<1e-")));
  EXPECT_EQ(certificate.causes[0].tier, Tier::everyday);
  EXPECT_EQ(certificate.counterexamples[0].request.spline.degree[0], 4);
}

/// Off by `error` with weights, and 0 at an unclamped right end.
Step twice_faulty(double error) {
  return [=](const Request& request, Subject& engine) {
    Reply reply = engine.answer(request);
    const SplineData& s = request.spline;
    for (std::size_t i = 0; i < reply.values.size(); ++i) {
      reply.values[i] *= s.rational() ? 1 + error : 1;
      if (request.points[i] == s.upper(0) && s.upper(0) < s.knots[0].back()) reply.values[i] = 0;
    }
    return reply;
  };
}

TEST(KnownEntries, NoticeAFaultThatGetsWorse) {
  const Capabilities declared{.max_degree = 4, .max_components = 1, .max_derivative = 0, .rational = true};
  const std::vector<std::string> laws{"evaluation", "weights", "end-knots", "marsden"};
  const Certificate first = run(declared, twice_faulty(1e-11), laws);
  ASSERT_THAT(faults(first), UnorderedElementsAre(HasSubstr("wrong value when at-right-end, unclamped"),
                                                  "inaccurate when weights"));
  const std::vector<KnownFault> known = parse_known(to_json(known_faults(first)));
  const Certificate same = run(declared, twice_faulty(1e-11), laws, known);
  EXPECT_TRUE(same.passed());
  for (const double error : {5e-9, -1.0}) {
    const Certificate worse = run(declared, twice_faulty(error), laws, known);
    EXPECT_FALSE(worse.passed()) << error;
    EXPECT_FALSE(reports::regressions(reports::make_baseline(same), worse).empty()) << error;
  }
}

TEST(KnownEntries, AreMendedOnlyOnceTheirExamplePasses) {
  const Request rare{Operation::evaluate, {{1}, {{0, 0, 77, 77}}, 1, {0, 1}}, {0}, {7}};
  const std::vector<KnownFault> known{{.when = {"degree=1"}, .example = rare}};
  const Step still = [&](const Request& r, Subject& engine) {
    return r == rare ? spoilt(engine.answer(r)) : engine.answer(r);
  };
  const Certificate certificate = run({.max_degree = 4}, still, {"evaluation"}, known);
  EXPECT_TRUE(certificate.passed());
  EXPECT_FALSE(certificate.known[0].mended());
  EXPECT_TRUE(run({.max_degree = 4}, {}, {"evaluation"}, known).known[0].mended());
}

TEST(KnownEntries, LetTheShardsOfACrashingSubjectAgreeWithTheUnsplitRun) {
  const SubjectFactory subject =
      around_engine({.max_degree = 5}, [](const Request& request, Subject& engine) {
        return request.spline.degree[0] == 2 ? Reply{.mishap = Mishap::crash} : engine.answer(request);
      });
  CertifyOptions options{.effort = Effort::quick, .laws = {"evaluation", "marsden"}, .exhaustive = false};
  options.known = known_faults(certify(subject, options));
  const Certificate unsplit = certify(subject, options);
  std::vector<Certificate> shards;
  for (const int index : {1, 2, 3}) {
    options.shard = {index, 3};
    shards.push_back(certify(subject, options));
  }
  EXPECT_TRUE(unsplit.passed());
  EXPECT_TRUE(merge(shards).checks == unsplit.checks);
  EXPECT_EQ(merge(shards).skipped, unsplit.skipped);
}

}  // namespace
}  // namespace splinecert::planting
