// Tests the learner's causes on the subject: it changes a failed request so that one term no longer holds. If
// that still fails, the learner has to do without the term. If it passes, the term is earned.
#pragma once

#include <chrono>
#include <map>
#include <set>
#include <vector>

#include <splinecert/properties/certify.hpp>

#include "causes/instance.hpp"
#include "causes/learner.hpp"
#include "families/draw.hpp"

namespace splinecert {

class Experiments {
 public:
  using Clock = std::chrono::steady_clock;

  /// Both must outlive it.
  Experiments(const RunContext& context, const CertifyOptions& options);

  Evidence evidence;
  std::set<Operation> operations;      ///< experiments keep to those that the run has asked for
  std::unique_ptr<Instance> instance;  ///< started when it is first needed
  std::chrono::duration<double> time_left;
  std::string doubt;                   ///< why the work was cut short, if it was
  std::set<SymptomKind> unfinished{};  ///< the classes of symptom whose work that was

  /// Learns and experiments by turns until the causes stay as they are. They have only earned terms.
  std::vector<Rule> settle(bool only_restarts);

 private:
  struct Trial {
    std::size_t parent;  ///< the failure that was changed
    std::size_t first;   ///< the rows that came of it
    std::size_t last;
  };

  /// Returns whether a request failed that no rule explains.
  bool test(const Rule& rule, const std::vector<Rule>& all, bool only_unearned);
  [[nodiscard]] std::size_t pick_parent(const std::vector<std::size_t>& parents, const Features& when);
  [[nodiscard]] std::vector<std::size_t> unearned_terms(const Rule& rule) const;
  [[nodiscard]] bool can_explore(SymptomKind symptom);

  const RunContext* context_;
  const CertifyOptions* options_;
  Draw draw_;
  std::vector<Rule> rules_;
  std::vector<Trial> trials_;
  std::map<SymptomKind, std::size_t> effort_;
  std::map<std::pair<SymptomKind, Features>, int> quiet_rounds_;
  Clock::time_point deadline_;
};

}  // namespace splinecert
