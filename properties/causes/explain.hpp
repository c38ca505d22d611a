// From the failures of a run to the causes in its certificate. docs/causes.md explains the method.
#pragma once

#include <map>
#include <vector>

#include "causes/experiments.hpp"

namespace splinecert {

class Explainer {
 public:
  /// Both must outlive it.
  Explainer(const RunContext& context, const CertifyOptions& options)
      : context_(&context), options_(&options), experiments_(context, options) {}

  /// To call before the run: sends each known fault's example, and notes whether it still fails. Returns the
  /// entries whose crash or hang that has shown.
  std::vector<std::size_t> replay_known(Certificate& certificate);

  /// The observations of one request of the run.
  void add(std::vector<Observation> observations, bool decisive);

  /// The conditions under which the subject has had to be restarted so far, with their symptoms. What is left
  /// out gives no more evidence, so with `patience` a wide one is withheld, unless it is of hangs.
  std::vector<KnownFault> explain_restarts(bool patience);

  /// Fills in the causes, their counterexamples and the grade elsewhere.
  void explain(Certificate& certificate);

 private:
  void add_undecisive(Certificate& certificate, const std::vector<Rule>& rules,
                      Experiments::Clock::time_point deadline);

  const RunContext* context_;
  const CertifyOptions* options_;
  Experiments experiments_;
  std::vector<Observation> undecisive_;
  std::map<std::size_t, Counterexample> known_examples_;  // by entry, those that fail as is known
};

}  // namespace splinecert
