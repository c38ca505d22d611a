// junit.xml, valid against the schema of Jenkins's xUnit plugin, junit-10.xsd, which GitLab and the GitHub
// actions read too.
#include <fmt/format.h>

#include <algorithm>

#include <splinecert/reports/render.hpp>

#include "findings.hpp"
#include "text.hpp"
#include "triage.hpp"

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

std::string counterexample_details(const Certificate& certificate, std::size_t index) {
  const Counterexample& found = certificate.counterexamples[index];
  const std::string snippet =
      found.snippet.code.empty() ? "" : "Without splinecert:\n" + snippet_text(found.snippet);
  return fmt::format("{}{}\n{}", describe(found), printable(replay_command(certificate, index)), snippet);
}

/// The name holds no count, so that a CI system can follow a fault from run to run.
TestCase fault_case(const Certificate& certificate, const TriageRow& row) {
  using enum TriageRow::State;
  return {"faults", fmt::format("{} when {}", row.symptom, row.when),
          row.state == found    ? Outcome::failed
          : row.state == mended ? Outcome::passed
                                : Outcome::skipped,
          row.failures + (row.failures.empty() || row.remark.empty() ? "" : "; ") + row.remark,
          (row.advice.empty() ? "" : row.advice + '\n') +
              (row.counterexample ? counterexample_details(certificate, *row.counterexample) : "")};
}

/// One fault shows in many checks. It fails once, as itself, and those checks are skipped.
TestCase check_case(const Certificate& certificate, const Check& check) {
  TestCase test{check.law, check.family, Outcome::passed, check_text(check)};
  for (std::size_t i = 0; i < certificate.counterexamples.size(); ++i) {
    const Counterexample& found = certificate.counterexamples[i];
    if (found.law == check.law && found.family == check.family && cause_of(certificate, i) == nullptr)
      test.details += counterexample_details(certificate, i);
  }
  if (fails(check, certificate.required)) {
    const bool is_listed = !certificate.causes.empty() && check.broken_identities == 0;
    test.outcome = is_listed ? Outcome::skipped : Outcome::failed;
    if (is_listed) test.message += "; its failures are listed under faults";
  } else if (check.tally.grade > certificate.required || (!graded(check) && check.identities == 0)) {
    test.outcome = Outcome::skipped;
  }
  return test;
}

/// A failure that is expected is skipped, as a known fault is.
void add_suite_cases(const SuiteRun& run, std::vector<TestCase>& tests) {
  for (const CaseOutcome& each : run.cases) {
    const bool is_red = run.compared ? each.is_regression() : each.status == CaseStatus::failed;
    if (each.status == CaseStatus::out_of_scope && !is_red) continue;  // these are counted under "skipped"
    const std::size_t slash = each.id.find('/');
    const Outcome outcome = is_red                            ? Outcome::failed
                            : each.status <= CaseStatus::near ? Outcome::passed
                                                              : Outcome::skipped;
    tests.push_back({each.id.substr(0, slash), each.id.substr(slash + 1), outcome,
                     outcome == Outcome::passed ? "passed" : describe(each)});
  }
}

std::vector<TestCase> test_cases(const Certificate& certificate) {
  // A run can fail with no failing check: it judged nothing, or it stopped early.
  std::vector<TestCase> tests{{"certificate", "verdict",
                               certificate.passed() ? Outcome::passed : Outcome::failed,
                               verdict_reason(certificate), run_settings(certificate)}};
  for (const std::string& warning : warnings(certificate)) tests[0].details += '\n' + printable(warning);
  for (const TriageRow& row : triage_rows(certificate)) tests.push_back(fault_case(certificate, row));
  if (certificate.suite) add_suite_cases(*certificate.suite, tests);
  for (const Check& check : shown_checks(certificate)) {
    if (!certificate.suite && (has_row(check) || check.identities > 0))
      tests.push_back(check_case(certificate, check));
  }
  for (const Proof& proof : certificate.proofs) {
    tests.push_back(
        {"proved in the reference", fmt::format("{}, degree {}", proof.law, proof.degree),
         proof.broken_patterns > 0 ? Outcome::failed : Outcome::passed,
         fmt::format("knot patterns: {} checked, {} broken", proof.patterns, proof.broken_patterns)});
  }
  for (const auto& [reason, count] : certificate.skipped) {
    tests.push_back({"skipped", reason, Outcome::skipped, grouped(count) + " not sent"});
  }
  for (const auto& [reason, requests] : certificate.unsupported)
    tests.push_back({"skipped", "unsupported: " + reason, Outcome::skipped, counted(requests, "request")});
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
