// Measures the causes on the planted faults, at quick effort unless that misses the fault. By default it
// takes every fourth fault and pair, on two seeds; with SPLINECERT_SEEDS=10 it takes all, on the seeds 1
// to 10.
#include <gtest/gtest.h>

#include <cstdlib>
#include <iostream>

#include <splinecert/properties/certify.hpp>
#include <splinecert/properties/known_file.hpp>

#include "properties/textbook.hpp"

namespace splinecert::textbook {
namespace {

struct Extent {
  std::size_t stride = 4;
  std::uint64_t last_seed = 2;
};

Extent extent() {
  const char* seeds = std::getenv("SPLINECERT_SEEDS");
  return seeds == nullptr ? Extent{} : Extent{1, std::stoull(seeds)};
}

Certificate explained(const SubjectFactory& subject, Effort effort) {
  return certify(
      subject, {.effort = effort, .threads = 0, .explain_time = std::chrono::hours(1), .exhaustive = false});
}

Certificate with_known(const SubjectFactory& subject, const Certificate& first, std::uint64_t seed) {
  return certify(subject, {.seed = seed,
                           .effort = first.effort,
                           .threads = 0,
                           .known = known_faults(first),
                           .explain_time = {},
                           .exhaustive = false});
}

std::string summary(const Certificate& certificate) {
  std::string text;
  for (const Cause& cause : certificate.causes)
    text += " [" + std::string(to_string(cause.symptom)) + ": " + condition_text(cause.when) + "]";
  return text;
}

TEST(Explaining, GivesOneCauseThatHoldsOnOtherSeeds) {
  int caught = 0;
  int single = 0;
  int lasting = 0;
  int too_wide = 0;
  const std::vector<std::string> names = fault_names();
  for (std::size_t i = 2 % extent().stride; i < names.size(); i += extent().stride) {
    Certificate first = explained(with_fault(names[i]), Effort::quick);
    if (first.passed()) first = explained(with_fault(names[i]), Effort::standard);
    if (first.passed()) continue;
    ++caught;
    single += first.causes.size() == 1 ? 1 : 0;
    EXPECT_LE(first.causes.size(), 3) << names[i] << summary(first);
    std::string fate = "lasts";
    for (std::uint64_t seed = 2; seed <= extent().last_seed && fate == "lasts"; ++seed) {
      const Certificate later = with_known(with_fault(names[i]), first, seed);
      if (!later.passed())
        fate = later.mostly_excused() ? "too wide" : "escaped on seed " + std::to_string(seed);
    }
    lasting += fate == "lasts" ? 1 : 0;
    too_wide += fate == "too wide" ? 1 : 0;
    std::cout << names[i] << summary(first) << ": " << fate << '\n' << std::flush;
  }
  std::cout << caught << " caught, " << single << " with one cause, " << lasting << " lasting, " << too_wide
            << " too wide\n";
  EXPECT_GE(caught, 10);
  EXPECT_GE(single * 67, caught * 55);
  EXPECT_GE((lasting + too_wide) * 67, caught * 60);
}

// Each of ten faults with each of three others; no condition lies inside another.
TEST(Explaining, TellsTwoFaultsApart) {
  const std::vector<std::string> names{"zero_at_right_end",
                                       "insert_weight_in_float",
                                       "third_derivative_factor",
                                       "buffer_of_16",
                                       "weights_not_in_numerator",
                                       "span_minus_zero_is_less",
                                       "differentiate_as_if_clamped",
                                       "components_past_4",
                                       "gap_plus_epsilon",
                                       "span_index_in_8_bits"};
  std::map<std::string, Certificate> alone;
  for (std::size_t pair = 0; pair < 30; pair += extent().stride) {
    const std::vector<std::string> two{names[pair % 10], names[(pair + 1 + pair / 10) % 10]};
    const SubjectFactory subject = with_faults(two);
    const Certificate both = explained(subject, Effort::quick);
    SCOPED_TRACE(two[0] + " and " + two[1] + summary(both));
    for (const std::size_t one : {0, 1}) {
      const auto is_of_that_one = [&](const Cause& cause) {
        const Counterexample& shown = both.counterexamples.at(cause.counterexample.value_or(SIZE_MAX));
        return shown.request.spline.rational() ? two[one].starts_with("weights")
                                               : replay(with_fault(two[one]), shown).has_value();
      };
      EXPECT_TRUE(std::ranges::any_of(both.causes, is_of_that_one)) << two[one];
      if (!alone.contains(two[one])) alone[two[one]] = explained(with_fault(two[one]), Effort::quick);
      EXPECT_FALSE(with_known(subject, alone[two[one]], 1).passed()) << two[one];
    }
    EXPECT_GE(both.causes.size(), 2);
    const Certificate again = with_known(subject, both, 1);
    EXPECT_TRUE(again.passed() || again.mostly_excused());
  }
}

}  // namespace
}  // namespace splinecert::textbook
