// What turns a job red, and what does not.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include <splinecert/properties/gtest.hpp>

#include "certifier/requests.hpp"
#include "properties/planting.hpp"

namespace splinecert::planting {
namespace {

using Change = std::function<void(const Request&, Reply&)>;

Capabilities curves() {
  return {.operations = {Operation::evaluate, Operation::insert_knot, Operation::elevate_degree},
          .max_components = 1,
          .rational = true};
}

SubjectFactory changed(const Change& change, const Capabilities& declared = curves()) {
  return around_engine(declared, [change](const Request& request, Subject& engine) {
    Reply reply = engine.answer(request);
    if (change) change(request, reply);
    return reply;
  });
}

/// A part of the suite, to be quick under the sanitizers.
CertifyOptions some(std::optional<Expectations> expected = {}) {
  return {.expected = std::move(expected),
          .cases = {"evaluate*/simple/*", "evaluate*/unclamped/degree-2/*", "insert_knot/simple/degree-2/*",
                    "elevate_degree/simple/*"}};
}

Expectations recorded(const SubjectFactory& subject) {
  return parse_expectations(to_json(expectations_of(certify(subject, some()))));
}

std::ptrdiff_t count(const Certificate& certificate, CaseChange change) {
  return std::ranges::count(certificate.suite->cases, change, &CaseOutcome::change);
}

Change off_with_weights(double error) {
  return [error](const Request& request, Reply& reply) {
    for (double& value : reply.values) value *= request.spline.rational() ? 1 + error : 1;
  };
}

TEST(Expectations, AListedFaultPassesUntilItGetsWorse) {
  const Expectations expected = recorded(changed(off_with_weights(1e-11)));
  EXPECT_FALSE(certify(changed(off_with_weights(1e-11)), some()).passed());
  EXPECT_TRUE(is_certified(changed(off_with_weights(1e-11)), some(expected)));
  EXPECT_TRUE(is_certified(changed(off_with_weights(2e-11)), some(expected)));
  for (const double error : {5e-9, -1.0, std::nan("")}) {
    const Certificate certificate = certify(changed(off_with_weights(error)), some(expected));
    EXPECT_FALSE(certificate.passed()) << error;
    EXPECT_GT(count(certificate, CaseChange::worse), 0) << error;
  }
  const Certificate mended = certify(changed({}), some(expected));
  EXPECT_TRUE(mended.passed());
  EXPECT_GT(count(mended, CaseChange::mended), 0);
}

TEST(Expectations, ANewFailureBesideAListedOneIsRed) {
  const auto doubles_from = [](int degree) {
    return changed([degree](const Request& request, Reply& reply) {
      if (request.operation != Operation::elevate_degree || request.spline.degree[0] < degree) return;
      for (double& c : reply.spline->coefficients) c *= 2;
    });
  };
  const testing::AssertionResult result = is_certified(doubles_from(3), some(recorded(doubles_from(4))));
  EXPECT_FALSE(result);
  EXPECT_NE(std::string(result.message()).find("broken: elevate_degree/simple/degree-3: wrong value"),
            std::string::npos)
      << result.message();
}

TEST(Expectations, AnInsertionThatBeginsToLeaveTheKnotsIsRed) {
  const auto snaps = [](bool leaves_knots) {
    return changed([leaves_knots](const Request& request, Reply& reply) {
      if (request.operation != Operation::insert_knot) return;
      const auto is_near = [&](double knot) {
        return knot != request.knots[0] && std::abs(knot - request.knots[0]) < 1e-8;
      };
      if (std::ranges::any_of(request.spline.knots[0], is_near) || (leaves_knots && request.knots[0] == 0.25))
        reply.spline = request.spline;
    });
  };
  EXPECT_GT(count(certify(snaps(true), some(recorded(snaps(false)))), CaseChange::broken), 0);
}

TEST(Expectations, ACaseThatIsNoLongerJudgedIsRed) {
  const auto declines = [](int from) {
    return changed([from](const Request& request, Reply& reply) {
      if (request.spline.degree[0] >= from) reply = {.unsupported = "too high"};
    });
  };
  const Expectations expected = recorded(declines(8));
  EXPECT_TRUE(certify(declines(8), some(expected)).passed());
  EXPECT_TRUE(certify(declines(9), some(expected)).passed());
  EXPECT_GT(count(certify(declines(7), some(expected)), CaseChange::lost), 0);
  Capabilities narrower = curves();
  narrower.rational = false;
  EXPECT_FALSE(certify(changed({}, narrower), some(expected)).passed());
}

TEST(Expectations, AnErrorNearItsToleranceMayCrossIt) {
  const auto off_by = [](double ulps) {
    return changed([ulps](const Request& request, Reply& reply) {
      if (request.spline.degree[0] == 0 && !request.spline.rational() && !reply.values.empty())
        reply.values[0] *= 1 + ulps * 0x1p-52;
    });
  };
  EXPECT_TRUE(certify(off_by(3), some()).passed());
  EXPECT_FALSE(certify(off_by(9), some()).passed());
  EXPECT_TRUE(certify(off_by(9), some(recorded(off_by(3)))).passed());
  EXPECT_FALSE(certify(off_by(200), some(recorded(off_by(3)))).passed());
}

TEST(Expectations, CasesThatTheFileCannotKnowDoNotDecide) {
  const SubjectFactory high = changed([](const Request& request, Reply& reply) {
    if (request.spline.degree[0] > 7) reply = spoilt(reply);
  });
  CertifyOptions everyday = some();
  everyday.tier = Tier::everyday;
  const Certificate certificate = certify(high, some(expectations_of(certify(high, everyday))));
  EXPECT_TRUE(certificate.passed());
  EXPECT_GT(count(certificate, CaseChange::newer), 0);
}

TEST(Expectations, AFailureNamesItsRoutine) {
  Capabilities declared = curves();
  declared.routines[Operation::evaluate] = {"cached"};
  const SubjectFactory faulty = changed(
      [](const Request& request, Reply& reply) {
        if (request.routine == "cached") reply = spoilt(reply);
      },
      declared);
  const Certificate certificate = certify(faulty, some());
  for (const CaseOutcome& each : certificate.suite->cases) {
    EXPECT_TRUE(each.status != CaseStatus::failed || each.id.starts_with("evaluate@cached/")) << each.id;
  }
  const Expectations expected = recorded(changed({}, declared));
  EXPECT_FALSE(certify(faulty, some(expected)).passed());
  EXPECT_EQ(count(certify(changed({}), some(expected)), CaseChange::lost), 1);
  EXPECT_TRUE(certify(changed({}, declared), some(recorded(changed({})))).passed());
}

TEST(Expectations, AStaleCacheGivesOneResultOnAnyThreadsAndShards) {
  const SubjectFactory stale =
      around_engine(curves(), [last = std::size_t{0}](const Request& request, Subject& engine) mutable {
        const Reply reply = engine.answer(request);
        return std::exchange(last, request.points.size()) == 1 ? spoilt(reply) : reply;
      });
  const Certificate whole = certify(stale, some());
  ASSERT_FALSE(whole.passed());
  std::vector<Certificate> shards;
  for (const int index : {1, 2, 3}) {
    CertifyOptions options = some();
    options.shard = {index, 3};
    options.threads = index;
    options.seed = index;
    shards.push_back(certify(stale, options));
  }
  const Certificate merged = merge(shards);
  EXPECT_TRUE(merged.suite == whole.suite && merged.checks == whole.checks);
  EXPECT_TRUE(replay(stale, whole.counterexamples.at(0)));
}

TEST(Expectations, ABadFileIsRefusedByName) {
  const auto complaint = [](const std::string& entries) {
    try {
      parse_expectations(R"({"format": 1, "suite": 1, /* a comment */ "expected": [)" + entries + "]}");
    } catch (const std::invalid_argument& error) {
      return std::string(error.what());
    }
    return std::string("no complaint");
  };
  const std::string entry =
      R"({"id": "reverse/simple/degree-3", "result": "failed", "symptom": "NaN", "note": "mine"})";
  EXPECT_EQ(complaint(entry), "no complaint");
  for (const auto& [entries, words] : std::vector<std::pair<std::string, std::string>>{
           {entry + "," + entry, "only once"},
           {R"({"id": "reverse/*", "result": "failed", "symptom": "NaN"})", "a pattern would hide"},
           {R"({"id": "reverse/simple/degree-33", "result": "unsupported"})", "the id of a case"},
           {R"({"id": "reverse/simple/degree-3", "result": "failed", "symptom": "inaccurate"})",
            "the size of its"},
           {R"({"id": "reverse/simple/degree-3", "result": "fail"})", "expected[0].result"},
           {R"({"id": "reverse/simple/degree-3", "result": "near", "eror": 1})", "'eror'"}}) {
    EXPECT_NE(complaint(entries).find(words), std::string::npos) << complaint(entries);
  }
  EXPECT_THROW(certify(changed({}), some(Expectations{.suite = suite_version + 1})), std::invalid_argument);
  EXPECT_THROW(certify(changed({}), some(Expectations{.required = Grade::rounded})), std::invalid_argument);
}

}  // namespace
}  // namespace splinecert::planting
