// Certifying a function in one GoogleTest assertion. The including program links GoogleTest itself.
//
//   EXPECT_TRUE(splinecert::is_certified(my_evaluator, {.max_degree = 5}));
#pragma once

#include <gtest/gtest.h>

#include <utility>

#include <splinecert/properties/certify.hpp>

namespace splinecert {

/// On failure, the message holds the smallest counterexample of each cause.
inline testing::AssertionResult is_certified(const SubjectFactory& subject,
                                             const CertifyOptions& options = {}) {
  const Certificate certificate = certify(subject, options);
  testing::AssertionResult result(certificate.passed());
  result << "grade " << to_string(certificate.grade()) << " on " << certificate.values() << " values; "
         << to_string(certificate.required) << " is required\n";
  for (const Counterexample& counterexample : certificate.counterexamples) {
    if (counterexample.decisive) result << '\n' << describe(counterexample);
  }
  return result;
}

inline testing::AssertionResult is_certified(Evaluator evaluator, Capabilities capabilities = {},
                                             const CertifyOptions& options = {}) {
  return is_certified(function_subject(std::move(evaluator), std::move(capabilities)), options);
}

}  // namespace splinecert
