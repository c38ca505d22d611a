// Certifying a function in one GoogleTest assertion. The including program links GoogleTest itself.
//
//   EXPECT_TRUE(splinecert::is_certified(my_evaluator, {.max_degree = 5}));
//   EXPECT_TRUE(splinecert::is_certified(my_evaluator, {}, {.known = splinecert::read_known("known.json")}));
#pragma once

#include <gtest/gtest.h>

#include <iostream>
#include <utility>

#include <splinecert/properties/certify.hpp>
#include <splinecert/properties/known_file.hpp>

namespace splinecert {

/// On failure, the message holds each cause that is not known, with its smallest counterexample, and the
/// known.json that would excuse them. A pass shows no message, so it prints what became of the known faults.
inline testing::AssertionResult is_certified(const SubjectFactory& subject,
                                             const CertifyOptions& options = {}) {
  const Certificate certificate = certify(subject, options);
  testing::Message known;
  for (const KnownResult& entry : certificate.known) {
    known << (entry.failures > 0 || entry.example_fails == true ? "known: "
              : entry.mended()                                  ? "mended: "
                                                                : "not tested: ")
          << to_string(entry.fault.symptom) << " when " << condition_text(entry.fault.when)
          << (entry.growth().empty() ? "" : ", which has got worse: ") << entry.growth() << '\n';
  }
  if (certificate.passed()) std::cout << known;

  testing::AssertionResult result(certificate.passed());
  result << "grade " << to_string(certificate.grade()) << " on " << certificate.values() << " values; "
         << to_string(certificate.required) << " is required\n"
         << known;
  std::size_t shown = 0;
  for (const CaseOutcome& each : certificate.suite ? certificate.suite->cases : std::vector<CaseOutcome>()) {
    const bool is_red =
        certificate.suite->compared ? each.is_regression() : each.status == CaseStatus::failed;
    if (is_red && ++shown <= 20) result << describe(each) << '\n';
    if (each.change == CaseChange::mended) std::cout << describe(each) << '\n';
  }
  if (shown > 20) result << "and " << shown - 20 << " more\n";
  if (shown > 0 && !certificate.counterexamples.empty()) result << describe(certificate.counterexamples[0]);
  if (!certificate.stopped.empty()) result << "the run stopped early: " << certificate.stopped << '\n';
  if (certificate.mostly_unsupported()) result << "over half of the requests were unsupported\n";
  if (certificate.mostly_excused())
    result << "the known faults are too wide: they excuse over half of the values\n";
  if (!certificate.unexplained.empty()) result << certificate.unexplained << '\n';
  for (const Cause& cause : certificate.causes) {
    if (cause.known) continue;
    result << '\n' << to_string(cause.symptom) << " when " << condition_text(cause.when) << '\n';
    if (!cause.agrees_with.empty()) result << advice_for(cause.agrees_with) << '\n';
    if (cause.counterexample) result << describe(certificate.counterexamples.at(*cause.counterexample));
  }
  if (const std::vector<KnownFault> all = known_faults(certificate); all.size() > certificate.known.size())
    result << "\nTo expect these faults, give this to parse_known() or read_known():\n" << to_json(all);
  return result;
}

inline testing::AssertionResult is_certified(Evaluator evaluator, Capabilities capabilities = {},
                                             const CertifyOptions& options = {}) {
  return is_certified(function_subject(std::move(evaluator), std::move(capabilities)), options);
}

}  // namespace splinecert
