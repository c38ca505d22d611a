// Measures the certifier: the default run must catch every faulty subject and pass every sound one.
// SPLINECERT_SEEDS=20 repeats this for the seeds 1 to 20.
#include <gtest/gtest.h>

#include <cstdlib>

#include <splinecert/properties/certify.hpp>

#include "properties/textbook.hpp"

namespace splinecert::textbook {
namespace {

std::uint64_t last_seed() {
  const char* seeds = std::getenv("SPLINECERT_SEEDS");
  return seeds == nullptr ? 1 : std::stoull(seeds);
}

class FaultySubject : public testing::TestWithParam<std::string> {};

// Stopping at the first failure runs the start of the default run, and nothing else.
TEST_P(FaultySubject, IsCaughtWithACounterexampleThatReplays) {
  for (std::uint64_t seed = 1; seed <= last_seed(); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    const Certificate certificate = certify(with_fault(GetParam()), {.seed = seed, .fail_fast = true});
    EXPECT_FALSE(certificate.passed());
    if (certificate.passed()) continue;
    ASSERT_FALSE(certificate.counterexamples.empty());
    Counterexample found = certificate.counterexamples.front();
    found.request = parse_request(to_json(found.request));
    EXPECT_TRUE(found.decisive && found.reproduced);
    EXPECT_TRUE(replay(with_fault(GetParam()), found)) << describe(found);
    if (found.request.spline.variables() == 1) {
      EXPECT_FALSE(replay(with_fault(""), found)) << "the fault is not the planted one:\n" << describe(found);
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Certifier, FaultySubject, testing::ValuesIn(fault_names()),
                         [](const auto& test) { return test.param; });

class Sound : public testing::TestWithParam<std::size_t> {};

TEST_P(Sound, PassesWithTheGradeThatItDeserves) {
  const SoundSubject subject = sound_subjects()[GetParam()];
  for (std::uint64_t seed = 1; seed <= last_seed(); ++seed) {
    // The exhaustive checks are of the reference alone, and the same for every seed.
    const Certificate certificate = certify(subject.factory, {.seed = seed, .exhaustive = seed == 1});
    EXPECT_TRUE(certificate.passed())
        << "seed " << seed << '\n'
        << (certificate.counterexamples.empty() ? "" : describe(certificate.counterexamples[0]));
    EXPECT_EQ(to_string(certificate.grade()), to_string(subject.deserved)) << "seed " << seed;
  }
}

INSTANTIATE_TEST_SUITE_P(Certifier, Sound, testing::Range<std::size_t>(0, sound_subjects().size()),
                         [](const auto& test) { return sound_subjects()[test.param].name; });

}  // namespace
}  // namespace splinecert::textbook
