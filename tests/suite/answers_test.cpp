// The file is the source of truth, so all that it says is checked against the reference.
#include <gtest/gtest.h>

#include <set>

#include <splinecert/properties/exact.hpp>

#include "certifier/protocol.hpp"
#include "judge/oracle.hpp"
#include "suite/cases.hpp"

namespace splinecert {
namespace {

TEST(SuiteFile, EveryLineIsWhatTheReferenceGives) {
  std::set<std::string> ids;
  std::size_t bytes = 0;
  for (const SuiteCase& each : suite_cases()) {
    EXPECT_TRUE(ids.insert(each.id).second) << each.id;
    EXPECT_LE(each.since, suite_version);
    ASSERT_EQ(answered_line(each.line), each.line);
    bytes += each.line.size() + 1;
  }
  EXPECT_GT(ids.size(), 5000);
  EXPECT_LE(bytes, 10'000'000);
}

// The judge takes a quicker path than the plain recurrence, which is the definition.
TEST(SuiteFile, TheValuesOfCurvesAreThoseOfThePlainRecurrence) {
  std::size_t checked = 0;
  for (const SuiteCase& each : suite_cases()) {
    if (each.operation() != Operation::evaluate || each.tier != Tier::everyday) continue;
    const Request request = each.request();
    if (request.spline.variables() > 1) continue;
    const JsonTree line = parse_json(each.line);
    const std::vector<double> row = Json(line)["values"].begin().numbers();
    const auto exact = reference::evaluate(to_exact(request.spline),
                                           {reference::to_rational(request.points[0])}, {request.derivative});
    for (std::size_t c = 0; c < exact.size(); ++c, ++checked)
      ASSERT_EQ(row.at(c), reference::nearest(exact[c])) << each.id;
  }
  EXPECT_GT(checked, 1000);
}

}  // namespace
}  // namespace splinecert
