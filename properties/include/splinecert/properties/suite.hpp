// The suite: fixed cases, each with a name. docs/suite.md describes them, and expected.json.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include <splinecert/properties/grade.hpp>
#include <splinecert/properties/symptom.hpp>
#include <splinecert/properties/tier.hpp>

namespace splinecert {

inline constexpr int suite_version = 1;

/// The lines of the suite's file: those of this tier and the milder ones and, if there are patterns, only
/// those whose id matches one. In a pattern, * stands for any text.
std::vector<std::string_view> suite_lines(Tier tier = Tier::stress,
                                          const std::vector<std::string>& patterns = {});

enum class CaseStatus : std::uint8_t {
  passed,
  near,  ///< it passed, with an error of over a quarter of its tolerance
  failed,
  unsupported,
  out_of_scope,
};

/// How a case differs from what was expected of it. The last three turn a job red.
enum class CaseChange : std::uint8_t {
  none,
  mended,  ///< it is listed as failed, and passes
  newer,   ///< it fails, but the expectations are of an older suite or a milder tier
  broken,  ///< it fails, and is not listed as failed
  worse,   ///< its symptom is graver, or its error much larger
  lost,    ///< it was judged, and is now unsupported or out of scope
};

std::string_view to_string(CaseStatus status);
std::string_view to_string(CaseChange change);

struct CaseOutcome {
  /// The case's, with "@ROUTINE" after the operation if another routine than the usual one was asked.
  std::string id;
  CaseStatus status = CaseStatus::passed;
  SymptomKind symptom = SymptomKind::inaccurate;  ///< if it failed
  double error = 0;  ///< over the tolerance, if it failed or was near; infinite for a NaN or a mishap
  int since = 1;
  Tier tier = Tier::everyday;
  CaseChange change = CaseChange::none;
  std::string was{};  ///< with a change, what was expected, in words

  [[nodiscard]] bool is_regression() const { return change >= CaseChange::broken; }
  bool operator==(const CaseOutcome&) const = default;
};

/// What a run of the suite adds to a certificate.
struct SuiteRun {
  int version = suite_version;
  std::vector<std::string> patterns{};  ///< if there are any, only the cases that match one were run
  bool compared = false;                ///< with expectations, which then decide the verdict
  std::vector<CaseOutcome> cases{};     ///< in the order of their ids

  bool operator==(const SuiteRun&) const = default;
};

/// What expected.json holds: the cases that did not plainly pass.
struct Expectations {
  int suite = suite_version;
  std::string subject{};
  Grade required = Grade::normwise;
  Tier tier = Tier::stress;
  std::map<Operation, std::vector<std::string>> routines{};
  /// Only the first four members of each count. The id of one that was not judged may be a pattern.
  std::vector<CaseOutcome> cases{};

  bool operator==(const Expectations&) const = default;
};

struct Certificate;

/// What would make a rerun pass. Throws std::invalid_argument unless the certificate is of the suite.
Expectations expectations_of(const Certificate& certificate);

/// Lets the expectations decide the verdict. Throws std::invalid_argument if they are for another grade or a
/// later suite, or if the certificate is not of the suite.
void apply_expectations(Certificate& certificate, const Expectations& expected);

/// The text of an expected.json, with a line for each entry.
std::string to_json(const Expectations& expected);

/// These throw std::invalid_argument, naming the entry and the mend.
Expectations parse_expectations(std::string_view json);
Expectations read_expectations(const std::filesystem::path& file);

/// A line for a person, such as "broken: ID: wrong value, 2e+14 times the tolerance; it passed before".
std::string describe(const CaseOutcome& outcome);

}  // namespace splinecert
