// Certificates made up for the tests, with every field away from its default. passing() and failing() have
// the fields of version 1.0, and explained() has the rest.
#pragma once

#include <gtest/gtest.h>

#include <cmath>
#include <filesystem>
#include <fstream>
#include <limits>
#include <sstream>
#include <string>

#include <splinecert/reports/render.hpp>

namespace splinecert::reports::examples {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

inline SplineData quadratic() {
  return {{2}, {{0, 0, 0, 1, 3, 4, 4, 4}}, 1, {2, -1, 3, -0.0, 5}};
}

/// Of 1,000 values.
inline Tally tally(Grade grade, double worst, double rms) {
  return {1000, grade, worst, 2 * worst, worst, static_cast<std::uint64_t>(std::ldexp(1000 * rms * rms, 32))};
}

inline Certificate passing() {
  Certificate certificate;
  certificate.subject = {
      .name = "mylib",
      .version = "2.1",
      .operations = {Operation::evaluate, Operation::insert_knot, Operation::elevate_degree},
      .min_degree = 1,
      .max_degree = 9,
      .min_variables = 2,
      .max_variables = 3,
      .min_components = 4,
      .max_derivative = 5,
      .above_degree = false,
      .jumps = false,
      .rational = true,
      .side = Side::left};
  certificate.invocation = "--command './my adapter'";
  certificate.seed = std::numeric_limits<std::uint64_t>::max();
  certificate.effort = Effort::quick;
  certificate.checks = {{"marsden", "uniform", true, 10, 7, 0, tally(Grade::componentwise, 0.1, 0.02)},
                        {"marsden", "graded", true, 20, 0, 0, tally(Grade::componentwise, 0.125, 0.03)},
                        {"marsden", "extreme", false, 5, 0, 0, tally(Grade::wrong, infinity, 3)},
                        {"duality", "uniform", true, 4, 40, 0, {}}};
  certificate.proofs = {{"marsden", 1, 4, 0}, {"marsden", 2, 16, 0}};
  certificate.by_degree = {{1, tally(Grade::componentwise, 0.125, 0.03)},
                           {9, tally(Grade::rounded, 0.01, 0.001)}};
  certificate.skipped = {{"degree above 9", 12}};
  certificate.untested = {"jumps"};
  certificate.environment = {"1.0.0", "GCC 12", "some processor", "AVX2", {{"GMP", "6.2.1"}}};
  return certificate;
}

inline Counterexample wrong_value() {
  return {.law = "marsden",
          .family = "graded",
          .request = {Operation::evaluate, quadratic(), {0}, {0.1, 4}},
          .history = {{Operation::evaluate, quadratic(), {1}, {5e-324}}},
          .reproduced = false,
          .side = Side::left,
          .required = Grade::backward,
          .point = {4},
          .expected = 5,
          .got = -infinity,
          .ratio = infinity,
          .notes = {"x is the right end"},
          .failures = 3};
}

inline Counterexample wrong_reply() {
  return {.law = "insertion",
          .family = "extreme",
          .decisive = false,
          .request = {.operation = Operation::insert_knot, .spline = quadratic(), .knots = {2}},
          .compare_alone = true,
          .precision = Precision::float32,
          .grade = Grade::unstable,
          .component = 2,
          .got_spline = SplineData{{-1, 7}, {{3, 2, infinity}}, 0, {}, {-1}},
          .mishap = Mishap::wrong_shape,
          .message = "not a spline",
          .standard_error = "first line\nsecond line\n"};
}

inline Certificate failing() {
  Certificate certificate = passing();
  certificate.checks[1].tally = tally(Grade::wrong, infinity, 1);
  certificate.counterexamples = {wrong_value(), wrong_reply()};
  return certificate;
}

inline Certificate explained() {
  Certificate certificate = failing();
  Capabilities& subject = certificate.subject;
  subject.excludes = {{"weights", "degree>5"}};
  subject.knots = Knots::uniform;
  subject.domain = {-0.1, 4};
  subject.outside = Outside::periodic;
  subject.protocol = 2;
  subject.unknown = {"the field 'colour'"};
  certificate.checks[0].tally.uninformative = 9;
  certificate.counterexamples[0].outside = Outside::clamp;
  certificate.counterexamples[0].snippet = {"if True:\n\tprint(evaluate(4))\n", "python"};
  certificate.causes = {{{"at-right-end", "degree>1"}, SymptomKind::nan, 40, 0, false, {"!weights"}},
                        {{"op=insert_knot"}, SymptomKind::crash, 1, std::nullopt, true}};
  certificate.grade_elsewhere = Grade::componentwise;
  certificate.unexplained = "explaining ran out of time";
  certificate.known = {{{{"op=insert_knot"}, SymptomKind::crash, "see \"limits\""}, 30, 1},
                       {{{"jump"}, SymptomKind::refusal}, 70, 0},
                       {{{"degree>30"}, SymptomKind::inaccurate}}};
  certificate.asked = 2000;
  certificate.excused = 100;
  certificate.requests = 200;
  certificate.unsupported = {{"too long", 1}};
  certificate.pools = {{"values", {4000, 1ULL << 33, 1ULL << 32}}};
  return certificate;
}

using Change = void (*)(Certificate&);

inline std::vector<std::string> renderings(const Certificate& certificate) {
  return {terminal_summary(certificate, "out"), markdown_summary(certificate), junit_report(certificate),
          html_report(certificate)};
}

inline std::string text_of(const std::filesystem::path& path) {
  std::ostringstream text;
  text << std::ifstream(path).rdbuf();
  return text.str();
}

inline testing::AssertionResult says(const std::string& text, const std::string& part) {
  if (text.find(part) != std::string::npos) return testing::AssertionSuccess();
  return testing::AssertionFailure() << "there is no \"" << part << "\" in:\n" << text;
}

/// The message of the exception that `action` throws.
template <class Error = std::invalid_argument, class Action>
std::string complaint(Action action) {
  try {
    action();
  } catch (const Error& error) {
    return error.what();
  }
  return "no complaint";
}

}  // namespace splinecert::reports::examples
