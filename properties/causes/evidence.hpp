// What is remembered of the results of a run, so that their causes can be worked out.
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
struct Exemplar {
  Counterexample failure;
  std::vector<std::shared_ptr<const Request>> before{};

  /// How many numbers it has.
  [[nodiscard]] std::size_t size() const;
};

/// The results at one point, or of a whole request; and those like them for which it stands.
struct Observation {
  Features features{};
  double weight = 0;  ///< its share of its request
  std::uint64_t failures = 0;
  Grade grade = Grade::rounded;
  SymptomKind symptom = SymptomKind::inaccurate;
  bool infinite = false;               ///< a wrong value, but one that a cause of NaNs explains too
  bool sampled = true;                 ///< it is of the run itself, and not of an experiment
  bool meets_known = false;            ///< the condition of a known fault, whatever its symptom
  std::optional<std::size_t> known{};  ///< the entry that excuses it
  std::uint32_t request = 0;           ///< its number in the evidence
  std::uint64_t wording = 0;           ///< a hash of a mishap's message, without its numbers
  std::shared_ptr<const Exemplar> exemplar{};
  std::vector<double> point{};  ///< of a failure that is of one point

  [[nodiscard]] bool is_unexcused() const { return failures > 0 && !known; }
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
  /// Those of one request. A long run's are thinned, but the counts and the worst grade are kept.
  void add(std::vector<Observation> observations);

  [[nodiscard]] const std::vector<Observation>& observations() const { return observations_; }

 private:
  struct Passes {
    std::size_t count = 0;
    std::size_t last_kept = 0;
  };

  std::vector<Observation> observations_;
  std::map<std::tuple<Features, Grade, bool>, Passes> passes_;  // of each kind, since thinning began
  std::uint32_t requests_ = 0;
  std::size_t numbers_kept_ = 0;
  std::map<Features, int> exemplars_like_;
};

/// Only the operation and the basic flags.
Features signature(const Features& features);

/// Leaves about so many that pass and that fail: one of each kind, and then evenly spaced ones. The others
/// are added to one of their kind.
void thin(std::vector<Observation>& observations, std::size_t passing, std::size_t failing);

}  // namespace splinecert
