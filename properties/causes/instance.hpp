// One instance of the subject, and what is seen of it: each result, with its traits.
#pragma once

#include <deque>
#include <memory>
#include <vector>

#include "causes/evidence.hpp"
#include "judge/examiner.hpp"
#include "traits/scope.hpp"

namespace splinecert {

/// What became of one request.
struct JudgedRequest {
  Outcome outcome{};
  std::vector<Observation> observations{};
  std::uint64_t asked = 0;  ///< as in a certificate
  std::uint64_t excused = 0;
  std::vector<KnownResult> known{};  ///< only the counts

  /// What it cost, in a unit that is the same on any machine: a small request that is answered costs 1.
  [[nodiscard]] std::size_t effort(const Request& request) const;
};

/// The known faults, parsed.
class KnownFaults {
 public:
  KnownFaults(const std::vector<KnownFault>& known, const Capabilities& subject);

  Names names;  ///< in which the observations are made

  [[nodiscard]] std::size_t size() const { return entries_.size(); }
  /// Sorts the results of a request by their traits.
  [[nodiscard]] JudgedRequest observe(const Request& request, Outcome outcome, bool after_similar) const;
  /// Whether the request meets the condition of a known crash or hang.
  [[nodiscard]] bool expects_restart(const Request& request) const;

 private:
  struct Entry {
    Predicate when;
    SymptomKind symptom;
    Features box;
  };

  std::vector<Entry> entries_;
};

class Instance {
 public:
  /// The known faults must outlive it.
  Instance(std::unique_ptr<Subject> subject, const Standard& standard, const KnownFaults& known_faults)
      : subject_(std::move(subject)), examiner_(*subject_, standard), known_faults_(&known_faults) {}

  /// A failure has the law, the family and `compare_alone` of `like`.
  JudgedRequest ask(const Request& request, const Counterexample& like);
  /// The last request again, after those that came just before it.
  JudgedRequest ask_again(const Counterexample& like);
  /// Sends the history first.
  JudgedRequest repeat(const Counterexample& saved);
  /// What came before a case depends on the thread, so it is noted only of failures.
  void start_case() {
    similar_in_case_ = false;
    requests_in_case_ = 0;
  }

  Subject& subject() { return *subject_; }

 private:
  void remember(const Request& request);

  std::unique_ptr<Subject> subject_;
  Examiner examiner_;
  const KnownFaults* known_faults_;
  std::deque<std::shared_ptr<const Request>> recent_;
  std::shared_ptr<const Request> last_other_;  // the last with another spline
  bool after_similar_ = false;
  bool similar_in_case_ = false;
  std::size_t requests_in_case_ = 0;
};

/// What every stage of a run needs in order to question the subject.
struct RunContext {
  const SubjectFactory* factory;
  const Scope* scope;
  Standard standard;
  const KnownFaults* known_faults;

  [[nodiscard]] std::unique_ptr<Instance> fresh_instance() const;
  /// Whether the points of the request may be sent one by one.
  [[nodiscard]] bool takes_alone(const Request& request) const;
};

/// Where a request would lie as a whole, whatever its answer.
Observation foresee(const Request& request, bool after_similar, const Names& names);

/// A point counts once for each order, however often it is repeated; and so does a reply without points.
std::size_t distinct_results(const Request& request);

}  // namespace splinecert
