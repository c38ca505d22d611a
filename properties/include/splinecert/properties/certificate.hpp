// The result of a certification: plain data, from which every report is rendered.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <splinecert/properties/cause.hpp>
#include <splinecert/properties/grade.hpp>
#include <splinecert/properties/request.hpp>
#include <splinecert/properties/subject.hpp>
#include <splinecert/properties/suite.hpp>
#include <splinecert/properties/tier.hpp>

namespace splinecert {

enum class Effort : std::uint8_t { quick, standard, thorough };

std::string_view to_string(Effort effort);
Effort parse_effort(std::string_view name);

/// Part `index` of `count`, from 1.
struct Shard {
  int index = 1;
  int count = 1;

  bool operator==(const Shard&) const = default;
};

/// Judged values, summed up. Tallies add to the same result in any order. A ratio is error over tolerance,
/// and is infinite for a NaN or a mishap.
struct Tally {
  std::uint64_t values = 0;
  Grade grade = Grade::rounded;
  double worst_ratio = 0;  ///< against the tolerance of the required grade: see Judgement::ratio()
  double worst_componentwise_ratio = 0;
  double worst_normwise_ratio = 0;
  std::uint64_t square_sum = 0;  ///< of the ratios, each capped at 16, in units of 2^-32
  /// Results apart from `values`: they pass, but by a tolerance so wide that nothing is learnt.
  std::uint64_t uninformative = 0;

  [[nodiscard]] double rms_ratio() const;
  Tally& operator+=(const Tally& other);
  bool operator==(const Tally&) const = default;
};

/// The errors of a large group of passing results. Each request counts once, however long it is, so that the
/// figures hardly depend on the seed.
struct Pool {
  std::uint64_t requests = 0;
  /// Sums over the requests of the mean square of error over tolerance, capped at 1, in units of 2^-32.
  std::uint64_t componentwise_squares = 0;
  std::uint64_t normwise_squares = 0;

  [[nodiscard]] double componentwise_rms() const;
  [[nodiscard]] double normwise_rms() const;
  Pool& operator+=(const Pool& other);
  bool operator==(const Pool&) const = default;
};

/// One law on one family of sampled cases.
struct Check {
  std::string law;
  std::string family;
  bool decisive = true;  ///< false if it is reported but does not count toward the verdict
  std::uint64_t cases = 0;
  std::uint64_t identities = 0;         ///< equalities tested in the reference, in exact arithmetic
  std::uint64_t broken_identities = 0;  ///< any is a fault of splinecert's own, and fails the run
  Tally tally{};                        ///< the subject's results; there may be none
  /// How many of those fail; and if any do, the worst grade and ratio of the others. They are 0 before
  /// version 1.2.
  std::uint64_t failures = 0;
  Grade passing_grade = Grade::rounded;
  double passing_ratio = 0;

  Check& operator+=(const Check& other);
  bool operator==(const Check&) const = default;
};

/// An identity of the reference checked as one of polynomials, so for all x, on every pattern of equal and
/// distinct knots around a span.
struct Proof {
  std::string law;
  int degree = 0;
  std::uint64_t patterns = 0;
  std::uint64_t broken_patterns = 0;

  bool operator==(const Proof&) const = default;
};

struct Counterexample {
  std::string law;
  std::string family;
  bool decisive = true;
  Request request;
  std::vector<Request> history{};  ///< to send first: the failure depends on what the subject saw before
  bool compare_alone = false;      ///< the fault is that a point's bits change when it is sent alone
  bool reproduced = true;          ///< a fresh instance of the subject failed on it again
  Side side = Side::right;         ///< the limit that `expected` is, at a knot
  Precision precision = Precision::float64;
  Grade required = Grade::normwise;
  Grade grade = Grade::wrong;

  // The worst value. Where the reply is a spline, it is that spline's exact value at a point.
  std::vector<double> point{};  ///< empty if the fault is not one of a value
  std::size_t component = 0;
  double expected = 0;
  double got = 0;
  double ratio = 0;
  std::optional<SplineData> got_spline{};

  std::optional<Mishap> mishap{};
  std::string message{};
  std::string standard_error{};
  std::vector<std::string> notes{};  ///< what is special about it, such as "x is the right end"
  std::uint64_t failures = 1;        ///< how many failed requests it stands for
  std::optional<Outside> outside{};  ///< the rule by which a point outside the domain was judged
  Snippet snippet{};
  /// In a format wider than a double, `expected` and `got` with all their digits.
  std::string expected_digits{};
  std::string got_digits{};

  [[nodiscard]] SymptomKind symptom() const;
};

/// Failures that look alike, as the shards of version 1.0 hold them in place of causes.
struct Symptom {
  std::string key;
  std::uint64_t failures = 0;
  std::vector<std::uint64_t>
      rank{};  ///< of its simplest failure; the lexicographically least is shrunk first
  std::optional<Counterexample> counterexample{};
};

/// How much of one kind of request was asked for, and how far those that were judged went.
struct Coverage {
  std::uint64_t asked = 0;
  std::uint64_t judged = 0;
  /// The highest "degree", and the most "variables", "order", "components", "knots" and "points".
  std::map<std::string, std::uint64_t> reached{};

  Coverage& operator+=(const Coverage& other);
  bool operator==(const Coverage&) const = default;
};

/// Where a run took place. None of it affects the results.
struct Environment {
  std::string version;  ///< splinecert's
  std::string compiler;
  std::string cpu;
  std::string simd_target;
  std::map<std::string, std::string> libraries;  ///< name to version

  bool operator==(const Environment&) const = default;
};

struct Certificate {
  Capabilities subject;
  std::string invocation{};  ///< the shell words that name the subject to `splinecert replay`
  std::uint64_t seed = 0;
  Effort effort = Effort::standard;
  Grade required = Grade::normwise;
  Shard shard{};
  /// Empty for generated cases. Otherwise how many splines were given, and a hash of them.
  std::string splines_digest{};

  std::vector<Check> checks{};
  std::vector<Proof> proofs{};
  std::map<int, Tally> by_degree{};  ///< the decisive results, by the highest degree of the spline
  std::map<std::string, std::uint64_t> skipped{};  ///< why, and how many requests were not sent
  std::vector<std::string> untested{};             ///< what the subject does not declare
  std::string stopped{};                           ///< why the run ended early, if it did
  std::vector<Symptom> symptoms{};
  std::vector<Counterexample> counterexamples{};  ///< one for each cause, the decisive ones first
  Environment environment{};

  /// Every decisive failure belongs to one. The most ordinary inputs and the gravest symptoms come first.
  std::vector<Cause> causes{};
  /// The grade of the decisive results that meet no cause's condition; `wrong` if there are none. Version
  /// 1.0 did not work it out.
  std::optional<Grade> grade_elsewhere{};
  std::map<std::string, Grade> by_operation{};  ///< the same for each operation
  std::string unexplained{};                    ///< if explaining ran out of time, what that leaves in doubt
  std::vector<KnownResult> known{};
  /// The decisive results that were asked for or left out, each a distinct point or a returned spline; and
  /// those of them that meet the condition of a known fault.
  std::uint64_t asked = 0;
  std::uint64_t excused = 0;
  std::uint64_t requests = 0;                          ///< decisive ones that were sent
  std::map<std::string, std::uint64_t> unsupported{};  ///< why, and how many of them were so answered
  /// The decisive results that pass: "values", "derivatives", "weights" and "splines".
  std::map<std::string, Pool> pools{};
  /// Only in a shard: all that holds of some evenly spaced values, by which merge() weighs known faults.
  std::vector<Condition> sample{};
  Tier tier = Tier::stress;  ///< the harshest that was sent
  /// Of the decisive requests: for each declared operation, for "weights" and for "everyday" ones.
  std::map<std::string, Coverage> coverage{};
  /// In a run of the suite. Its checks are then one for each operation and tier, and it has no causes.
  std::optional<SuiteRun> suite{};

  /// How many numbers were judged, in all checks; and how many more said nothing.
  [[nodiscard]] std::uint64_t values() const;
  [[nodiscard]] std::uint64_t uninformative() const;
  /// The worst grade of the decisive checks; `wrong` if they judged nothing.
  [[nodiscard]] Grade grade() const;
  /// Whether over half of the requests were unsupported, or of the values excused. Either bars a pass.
  [[nodiscard]] bool mostly_unsupported() const;
  [[nodiscard]] bool mostly_excused() const;
  /// The grade is the required one, or every failure is a known fault that has not grown; and the run was
  /// whole.
  [[nodiscard]] bool passed() const;
};

/// The checks and the verdict of the unsplit run, with the shards' causes joined. Throws
/// std::invalid_argument, with the reason, if the shards belong to different runs or if one is missing or
/// repeated.
Certificate merge(const std::vector<Certificate>& shards);
/// The same with known faults. For shards that were run without them, a cause is known if one entry covers
/// all its failures, and the excused share is an estimate.
Certificate merge(const std::vector<Certificate>& shards, const std::vector<KnownFault>& known);

/// A few lines for a person: input, expected, got, error over tolerance, notes, standard error.
std::string describe(const Counterexample& counterexample);

}  // namespace splinecert
