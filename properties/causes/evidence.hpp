// The table of a run's results and their traits, from which the causes are learnt.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <tuple>
#include <vector>

#include <splinecert/properties/certificate.hpp>

#include "causes/features.hpp"

namespace splinecert {

/// A failed request, with those sent just before it.
struct FailedRequest {
  Counterexample failure;
  std::vector<std::shared_ptr<const Request>> before{};

  /// How many numbers it has.
  [[nodiscard]] std::size_t size() const;
};

/// A row of the table: the results at one point or of a whole request, and those like them for which it
/// stands.
struct Observation {
  /// A crash or a refusal is of a whole request, and is compared with whole requests, of which a term holds
  /// if it does at any point. A reply that has no row for each point is `both`.
  enum class Of : std::uint8_t { point, request, both };

  Features features{};
  Of of = Of::both;
  double weight = 1;  ///< its share of its request, times `copies`
  std::uint64_t failures = 0;
  SymptomKind symptom = SymptomKind::inaccurate;
  bool infinite = false;  ///< a wrong value, but one that a cause of NaNs explains too
  bool sampled = true;    ///< it is of the run itself, and not of an experiment
  Grade grade = Grade::rounded;
  Tier tier = Tier::everyday;
  Operation operation = Operation::evaluate;
  std::uint8_t right_bits = 0;         ///< as in a Mark
  bool meets_known = false;            ///< the condition of a known fault, whatever its symptom
  std::optional<std::size_t> known{};  ///< the entry that excuses it
  std::uint32_t request = 0;           ///< its number in the evidence
  std::uint32_t copies = 1;            ///< how many requests that one stands for
  std::uint64_t wording = 0;           ///< a hash of a mishap's message, without its numbers
  std::shared_ptr<const FailedRequest> source{};
  std::vector<double> point{};  ///< of a failure that is of one point

  [[nodiscard]] bool is_unexcused() const { return failures > 0 && !known; }
  /// Whether it is a failure that a cause with this symptom may hold.
  [[nodiscard]] bool shows(SymptomKind wide) const {
    return failures > 0 && (covers(wide, symptom) || (infinite && wide == SymptomKind::nan));
  }
  /// Whether it is a result that might have had the symptom, and did not.
  [[nodiscard]] bool is_free_of(SymptomKind other) const {
    if (other >= SymptomKind::nan)
      return of != Of::request && (failures == 0 || (other == SymptomKind::wrong_value && symptom > other));
    return of != Of::point && (failures == 0 || symptom >= SymptomKind::nan);
  }
};

/// Symptoms that one fault shows by turns are of one class, and are explained together.
inline SymptomKind class_of(SymptomKind symptom) {
  return symptom == SymptomKind::inaccurate ? SymptomKind::wrong_value : symptom;
}

/// Whether the subject has to be started again after it.
inline bool is_restart(SymptomKind symptom) {
  return symptom < SymptomKind::refusal;
}

class Evidence {
 public:
  /// The rows of one request, that of the whole last. A long run keeps every failure, and a sample of the
  /// rest.
  void add(std::vector<Observation> observations);

  [[nodiscard]] const std::vector<Observation>& rows() const { return rows_; }

 private:
  std::vector<Observation> rows_;
  std::map<std::pair<Features, Grade>, std::size_t> passes_;  // of each kind, since sampling began
  std::uint32_t requests_ = 0;
  std::size_t numbers_kept_ = 0;
  std::map<Features, int> sources_like_;
};

/// Leaves about so many that pass and that fail: one of each kind, and then evenly spaced ones. The others
/// are added to one of their kind.
void thin(std::vector<Observation>& observations, std::size_t passing, std::size_t failing);

}  // namespace splinecert
