// junit.xml, valid against the schema of Jenkins's xUnit plugin, junit-10.xsd, which GitLab and the GitHub
// actions read too.
#include <fmt/format.h>

#include <algorithm>

#include <splinecert/reports/render.hpp>

#include "findings.hpp"
#include "text.hpp"

namespace splinecert::reports {
namespace {

enum class Outcome : std::uint8_t { passed, failed, skipped };

struct TestCase {
  std::string suite;
  std::string name;
  Outcome outcome = Outcome::passed;
  std::string message;
  std::string details{};
};

std::string counterexamples_of(const Certificate& certificate, const Check& check) {
  std::string text;
  for (std::size_t i = 0; i < certificate.counterexamples.size(); ++i) {
    const Counterexample& found = certificate.counterexamples[i];
    if (found.law != check.law || found.family != check.family) continue;
    text += printable_lines(describe(found)) + printable_lines(replay_command(certificate, i));
  }
  return text;
}

TestCase check_case(const Certificate& certificate, const Check& check) {
  TestCase test{check.law, check.family, Outcome::passed, check_text(check),
                counterexamples_of(certificate, check)};
  if (fails(check, certificate.required)) {
    test.outcome = Outcome::failed;
  } else if (check.tally.grade > certificate.required || (!graded(check) && check.identities == 0)) {
    test.outcome = Outcome::skipped;
  }
  return test;
}

std::vector<TestCase> test_cases(const Certificate& certificate) {
  // A run can fail with no failing check: it judged nothing, or it stopped early.
  std::vector<TestCase> tests{{"certificate", "verdict",
                               certificate.passed() ? Outcome::passed : Outcome::failed,
                               verdict_reason(certificate), run_settings(certificate)}};
  for (const Check& check : certificate.checks) tests.push_back(check_case(certificate, check));
  for (const Proof& proof : certificate.proofs) {
    tests.push_back(
        {"proved in the reference", fmt::format("{}, degree {}", proof.law, proof.degree),
         proof.broken_patterns > 0 ? Outcome::failed : Outcome::passed,
         fmt::format("knot patterns: {} checked, {} broken", proof.patterns, proof.broken_patterns)});
  }
  for (const auto& [reason, requests] : certificate.skipped) {
    tests.push_back({"skipped", reason, Outcome::skipped, counted(requests, "request") + " not sent"});
  }
  for (const std::string& feature : certificate.untested) {
    tests.push_back({"skipped", feature, Outcome::skipped, "not declared by the subject"});
  }
  return tests;
}

using TestIterator = std::vector<TestCase>::const_iterator;

std::ptrdiff_t count_of(TestIterator first, TestIterator last, Outcome outcome) {
  return std::count_if(first, last, [&](const TestCase& test) { return test.outcome == outcome; });
}

/// Every time is 0, so that the same run gives the same bytes.
std::string count_attributes(TestIterator first, TestIterator last) {
  return fmt::format(R"(tests="{}" failures="{}" errors="0" time="0")", last - first,
                     count_of(first, last, Outcome::failed));
}

std::string test_case_xml(const TestCase& test, const std::string& subject) {
  const std::string text = markup_lines(test.message + "\n" + test.details);
  std::string body = fmt::format("<system-out>{}</system-out>", text);
  if (test.outcome == Outcome::failed) {
    body = fmt::format(R"(<failure message="{}">{}</failure>)", markup(test.message), text);
  } else if (test.outcome == Outcome::skipped) {
    body = fmt::format(R"(<skipped message="{}"/>{})", markup(test.message), body);
  }
  return fmt::format("    <testcase classname=\"{}.{}\" name=\"{}\" time=\"0\">{}</testcase>\n",
                     markup(subject), markup(test.suite), markup(test.name), body);
}

}  // namespace

std::string junit_report(const Certificate& certificate) {
  const std::vector<TestCase> tests = test_cases(certificate);
  std::string xml =
      fmt::format("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"splinecert: {}\" {}>\n",
                  markup(subject_title(certificate)), count_attributes(tests.begin(), tests.end()));
  for (auto test = tests.begin(); test != tests.end();) {
    const auto end =
        std::find_if(test, tests.end(), [&](const TestCase& other) { return other.suite != test->suite; });
    xml += fmt::format("  <testsuite name=\"{}\" {} skipped=\"{}\">\n", markup(test->suite),
                       count_attributes(test, end), count_of(test, end, Outcome::skipped));
    for (; test != end; ++test) xml += test_case_xml(*test, certificate.subject.name);
    xml += "  </testsuite>\n";
  }
  return xml + "</testsuites>\n";
}

}  // namespace splinecert::reports
