// A subject is held to the rule that it declares for points outside the domain.
#include <gtest/gtest.h>

#include <algorithm>

#include "properties/planting.hpp"

namespace splinecert::planting {
namespace {

TEST(OutsideTheDomain, EachRulePassesAndNoOtherPassesForIt) {
  using enum Outside;
  for (const Outside declared_rule : {error, nan, extend, clamp, periodic, sum}) {
    for (const Outside rule : {error, nan, extend, clamp, periodic, sum}) {
      Capabilities declared = wide();
      declared.outside = declared_rule;
      const Step by_rule = [rule](const Request& request, Subject&) {
        return fast_subject(rule)()->answer(request);
      };
      for (std::uint64_t seed = 1; seed <= last_seed(); ++seed) {
        const Certificate certificate =
            certify(around_engine(declared, by_rule), {.seed = seed,
                                                       .effort = Effort::quick,
                                                       .fail_fast = true,
                                                       .laws = {"outside"},
                                                       .explain_time = std::chrono::seconds(0)});
        EXPECT_EQ(certificate.passed(), rule == declared_rule)
            << to_string(rule) << " for " << to_string(declared_rule) << ", seed " << seed << '\n'
            << first_failure(certificate);
      }
    }
  }
}

// The longer basis is judged by another path.
TEST(OutsideTheDomain, ThePeriodicUpperEndMayBeTakenForTheLowerButNotByHalves) {
  const Capabilities declared{.operations = {Operation::basis}, .outside = Outside::periodic};
  for (const std::size_t size : {4, 60}) {
    Request request{
        Operation::basis, {{1}, {{0}}, 1, std::vector<double>(size)}, {0}, {static_cast<double>(size - 1)}};
    for (std::size_t i = 0; i <= size; ++i)
      request.spline.knots[0].push_back(static_cast<double>(std::min(i, size - 1)));
    for (const auto& [first, last] : {std::pair{0, 1}, {1, 0}, {0, 0}, {1, 1}}) {
      Reply reply{.values = std::vector<double>(size)};
      reply.values.front() = first;
      reply.values.back() = last;
      const SubjectFactory subject = around_engine(declared, [&](const Request&, Subject&) { return reply; });
      EXPECT_EQ(replay(subject, {.law = {}, .family = {}, .request = request}).has_value(), first == last)
          << size;
    }
  }
}

}  // namespace
}  // namespace splinecert::planting
