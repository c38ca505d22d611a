// The gate on real runs. SPLINECERT_GATE_SEEDS=N tries N seeds in place of one, and prints how near the sound
// pairs came to a limit.
#include <bit>
#include <cstdlib>
#include <iostream>
#include <random>

#include <splinecert/properties/certify.hpp>
#include <splinecert/reports/gate.hpp>

#include "examples.hpp"
#include "formulas.hpp"

namespace splinecert::reports {
namespace {

using examples::says;
using formulas::Form;
using formulas::Formula;

/// Against the baseline as its file holds it.
std::string gate(const Certificate& before, const Certificate& now) {
  std::string text;
  for (const std::string& line : regressions(parse_baseline(to_json(make_baseline(before))), now))
    text += line + '\n';
  return text;
}

double largest_growth(const Certificate& before, const Certificate& now) {
  const Baseline old = summarize(before);
  double most = 0;
  for (const auto& [group, errors] : summarize(now).errors) {
    if (old.errors.contains(group) && errors.samples > 0)
      most = std::max(most, errors.rms / old.errors.at(group).rms);
  }
  return most;
}

TEST(RealGate, OtherRoundingsPassAndARealLossFails) {
  const char* const seeds = std::getenv("SPLINECERT_GATE_SEEDS");
  for (std::uint64_t seed = 1; seed <= (seeds == nullptr ? 1 : std::stoull(seeds)); ++seed) {
    const auto run = [&](Formula formula) {
      return certify(formula.subject(),
                     {.seed = seed, .effort = Effort::quick, .threads = 0, .exhaustive = false});
    };
    std::vector<Certificate> sound;
    for (const Form form :
         {Form::two_weights, Form::one_division, Form::reciprocal, Form::distances, Form::basis_first}) {
      for (const bool fused : {false, true}) sound.push_back(run({form, fused}));
    }
    const Certificate lerp = run({Form::lerp});
    const Certificate rerounded = run({Form::rerounded});
    EXPECT_TRUE(lerp.passed() && rerounded.passed());
    double sound_growth = 0;
    double least_loss = examples::infinity;
    for (std::size_t i = 0; i < sound.size(); ++i) {
      SCOPED_TRACE(testing::Message() << "seed " << seed << ", baseline " << i);
      EXPECT_EQ(sound[i].grade(), Grade::componentwise);
      for (std::size_t j = 0; j < sound.size(); ++j) {
        EXPECT_EQ(sound[i].checks == sound[j].checks, i == j) << j;
        EXPECT_EQ(gate(sound[i], sound[j]), "") << j;
        sound_growth = std::max(sound_growth, largest_growth(sound[i], sound[j]));
      }
      EXPECT_TRUE(says(gate(sound[i], lerp), "from componentwise to normwise"));
      EXPECT_TRUE(says(gate(sound[i], rerounded), "the RMS error over tolerance grew"));
      EXPECT_EQ(gate(lerp, sound[i]) + gate(rerounded, sound[i]), "");
      least_loss = std::min(least_loss, largest_growth(sound[i], rerounded));
    }
    if (seeds != nullptr)
      std::cout << "seed " << seed << ": sound at most " << sound_growth << ", the loss at least "
                << least_loss << '\n';
  }
}

using Spoiler = std::function<double(const SplineData& spline, double x, double value)>;

Certificate spoiled_run(Formula formula, const Spoiler& spoil, bool fail_fast = false) {
  const auto evaluate = [&](const SplineData& spline, std::span<const double> points,
                            std::span<const int> orders) {
    std::vector<double> values;
    for (const double x : points) values.push_back(spoil(spline, x, formula.value(spline, x, orders[0], 0)));
    return values;
  };
  return certify(
      function_subject(evaluate, {.max_degree = 7, .max_components = 1}),
      {.effort = Effort::quick, .fail_fast = fail_fast, .laws = {"evaluation"}, .exhaustive = false});
}

TEST(RealGate, GarbageMayDifferFromRunToRun) {
  const auto run = [](unsigned seed) {
    std::mt19937_64 bits(seed);
    return spoiled_run({Form::two_weights}, [&](const SplineData& spline, double x, double value) {
      if (x != spline.upper(0)) return value;
      return bits() % 200 < seed ? NAN : std::bit_cast<double>(bits() >> 2);
    });
  };
  const std::vector<Certificate> runs{run(0), run(1), run(2), run(60)};
  for (const Certificate& before : runs) {
    EXPECT_FALSE(before.passed());
    for (const Certificate& now : runs) EXPECT_EQ(gate(before, now), "");
  }
}

TEST(RealGate, AnOldFaultHidesNoNewOne) {
  const Spoiler at_the_end = [](const SplineData& spline, double x, double value) {
    return x == spline.upper(0) && spline.degree[0] > 2 ? value + 1 : value;
  };
  const Certificate before = spoiled_run({Form::two_weights}, at_the_end);
  EXPECT_EQ(gate(before, spoiled_run({Form::one_division, true}, at_the_end)), "");
  const std::vector<Spoiler> worse{
      [&](const SplineData& s, double x, double v) { return x == s.upper(0) && s.degree[0] > 1 ? v + 1 : v; },
      [&](const SplineData& s, double x, double v) { return x == s.lower(0) ? NAN : at_the_end(s, x, v); },
      [&](const SplineData& s, double x, double v) { return s.degree[0] == 7 ? -v : at_the_end(s, x, v); }};
  for (const Spoiler& spoil : worse)
    EXPECT_TRUE(says(gate(before, spoiled_run({Form::two_weights}, spoil)), "a new fault"));

  const Certificate doubled =
      spoiled_run({Form::two_weights}, [](const SplineData&, double, double v) { return 2 * v; });
  const Certificate cut_short = spoiled_run({Form::two_weights}, at_the_end, true);
  EXPECT_NE(gate(before, doubled), "");
  EXPECT_TRUE(says(gate(before, cut_short), "stopped early"));
  EXPECT_THROW(make_baseline(doubled), std::invalid_argument) << terminal_summary(doubled, "out");
  EXPECT_THROW(make_baseline(cut_short), std::invalid_argument);
}

}  // namespace
}  // namespace splinecert::reports
