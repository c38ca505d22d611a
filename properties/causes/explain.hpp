// From the failures of a run to their causes, by experiment. docs/causes.md has the method.
#pragma once

#include <chrono>
#include <map>
#include <set>
#include <vector>

#include <splinecert/properties/certify.hpp>

#include "causes/clusters.hpp"
#include "causes/shrink.hpp"
#include "families/draw.hpp"

namespace splinecert {

class Explainer {
 public:
  /// All must outlive it.
  Explainer(const RunContext& context, const CertifyOptions& options);

  /// The observations of one request of the run.
  void add(std::vector<Observation> observations, bool decisive);

  /// The conditions under which the subject has had to be restarted so far, with their symptoms. What is left
  /// out gives no more evidence, so with `patience` a wide one is withheld, unless it is of hangs.
  std::vector<KnownFault> explain_restarts(bool patience);

  /// Fills in the causes, their counterexamples and the grade elsewhere.
  void explain(Certificate& certificate);

 private:
  using Clock = std::chrono::steady_clock;

  /// Those with a failure in the run itself, once experiments no longer change them.
  std::vector<CauseDraft> settle(bool only_restarts);
  /// Tries requests like its failures, most of them just beyond its condition. Returns whether one of those
  /// fails.
  bool experiment(const CauseDraft& finding, const std::vector<CauseDraft>& all);
  [[nodiscard]] bool can_afford(SymptomKind symptom);
  void add_undecisive(Certificate& certificate, const std::vector<CauseDraft>& findings,
                      Clock::time_point deadline);
  Instance& instance();

  const RunContext* context_;
  const CertifyOptions* options_;
  Evidence evidence_;
  std::vector<Observation> undecisive_;
  std::set<Operation> operations_;  // experiments keep to those that the run has asked for
  std::unique_ptr<Instance> instance_;
  Draw draw_;
  std::map<SymptomKind, std::size_t> effort_;
  std::map<std::pair<SymptomKind, Features>, int> quiet_rounds_;
  std::chrono::duration<double> time_left_;
  Clock::time_point deadline_;
  std::string doubt_;
};

}  // namespace splinecert
