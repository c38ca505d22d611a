// Measures the suite: it must catch every planted fault, and pass every sound subject.
#include <gtest/gtest.h>

#include <splinecert/properties/gtest.hpp>

#include "properties/planting.hpp"
#include "properties/textbook.hpp"

namespace splinecert::textbook {
namespace {

class SuiteCatches : public testing::TestWithParam<std::string> {};

TEST_P(SuiteCatches, WithACounterexampleThatReplays) {
  const Certificate certificate = certify(with_fault(GetParam()), {.fail_fast = true, .suite = true});
  ASSERT_FALSE(certificate.counterexamples.empty());
  EXPECT_FALSE(certificate.passed());
  const Counterexample& found = certificate.counterexamples.front();
  EXPECT_TRUE(replay(with_fault(GetParam()), found)) << found.family;
  if (found.request.spline.variables() == 1) {
    EXPECT_FALSE(replay(with_fault(""), found)) << found.family;
  }
}

INSTANTIATE_TEST_SUITE_P(Planted, SuiteCatches, testing::ValuesIn(fault_names()),
                         [](const auto& test) { return test.param; });

TEST(Suite, PassesEverySoundSubject) {
  for (const SoundSubject& subject : sound_subjects()) {
    const Certificate certificate = certify(subject.factory, {.required = subject.deserved, .suite = true});
    EXPECT_TRUE(certificate.passed()) << subject.name << '\n' << planting::first_failure(certificate);
    EXPECT_GT(certificate.values(), 2000) << subject.name;
  }
  EXPECT_TRUE(is_certified(fast_subject(), {.required = Grade::componentwise, .suite = true}));
  for (const Outside rule : {Outside::error, Outside::nan, Outside::clamp, Outside::periodic, Outside::sum,
                             Outside::linear, Outside::mirror, Outside::hold})
    EXPECT_TRUE(is_certified(fast_subject(rule), {.cases = {"*/outside-*"}})) << to_string(rule);
}

}  // namespace
}  // namespace splinecert::textbook
