// Sends the suite's cases to a subject. A case always follows the same one, whatever the threads and shards,
// so that even a subject with a stale cache gives the same result on each run.
#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <mutex>
#include <set>

#include "campaign/counts.hpp"
#include "campaign/coverage.hpp"
#include "campaign/sampling.hpp"
#include "causes/notes.hpp"
#include "certifier/protocol.hpp"
#include "certifier/requests.hpp"
#include "judge/examiner.hpp"
#include "suite/cases.hpp"

namespace splinecert {
namespace {

constexpr std::size_t block_size = 128;  // the cases that a thread or a shard takes at once
constexpr int most_hangs = 100;
constexpr int most_restarts = 1000;

/// One case for one routine.
struct Item {
  const SuiteCase* given;
  CaseOutcome outcome;
  std::optional<Request> request{};  ///< none if it is out of scope
  std::string reason{};              ///< why it is not judged
  const Request* before = nullptr;
  bool is_done = false;
  Tally tally{};
  std::optional<Counterexample> failure{};
};

/// The routines come one after another, so that each sees the cases in their order.
std::vector<Item> plan(const Scope& scope, const CertifyOptions& options) {
  std::map<std::string, std::vector<Item>> by_routine;
  for (const SuiteCase& each : suite_cases()) {
    if (!is_chosen(each, options.tier, options.cases)) continue;
    const Operation operation = *each.operation();
    const CaseOutcome unjudged{
        .id = each.id, .status = CaseStatus::out_of_scope, .since = each.since, .tier = each.tier};
    if (!scope.offers(operation)) {
      by_routine[""].push_back({&each, unjudged, {}, "an operation that is not declared"});
      continue;
    }
    Request request = each.request();
    const std::span<const std::string> others = scope.routines(operation);
    for (std::size_t i = 0; i <= others.size(); ++i) {
      request.routine = i == 0 ? "" : others[i - 1];
      Item& item = by_routine[request.routine].emplace_back(
          Item{&each, unjudged, {}, objection(each, request, scope)});
      if (i > 0) item.outcome.id.insert(each.id.find('/'), "@" + request.routine);
      if (item.reason.empty()) item.request = request;
    }
  }
  std::vector<Item> items;
  for (auto& [routine, some] : by_routine) std::ranges::move(some, std::back_inserter(items));
  const Request* last = nullptr;
  for (Item& item : items) {
    if (item.request) item.before = std::exchange(last, &*item.request);
  }
  return items;
}

double with_two_digits(double error) {
  return std::isfinite(error) ? Json(parse_json(fmt::format("{:.1e}", std::min(error, 1e300)))).number()
                              : error;
}

class Runner {
 public:
  Runner(const Scope& scope, const CertifyOptions& options, const Certificate& certificate)
      : options_(&options),
        standard_(standard_of(scope.subject, options.required, scope.format)),
        scope_(&scope) {
    if (options.expected) comparer_.emplace(*options.expected, certificate);
  }

  [[nodiscard]] const Standard& standard() const { return standard_; }

  /// Why the run is to stop; empty if it goes on.
  [[nodiscard]] std::string_view stop() const {
    return hangs_ > most_hangs           ? "the subject kept hanging"
           : restarts_ > most_restarts   ? "the subject kept having to be restarted"
           : options_->fail_fast && red_ ? "it was to stop at the first failure"
                                         : "";
  }

  void run(Subject& subject, std::span<Item> block) {
    Examiner examiner(subject, standard_);
    bool is_first = true;
    for (Item& item : block) {
      if (!stop().empty()) return;
      if (item.request && std::exchange(is_first, false) && item.before != nullptr)
        examiner.send(*item.before);
      if (item.request) enter(item, examine(subject, examiner, item));
      if (comparer_) comparer_->set_change(item.outcome);
      if (comparer_ ? item.outcome.is_regression() : item.failure.has_value()) red_ = true;
      item.is_done = true;
    }
  }

 private:
  /// Whether some points of a batch are also sent one by one, to give the same bits.
  [[nodiscard]] bool compares_alone(const Request& request) const {
    if (!scope_->subject.batch_independent || !is_pointwise(request.operation) || reply_rows(request) < 7)
      return false;
    Request alone = request;
    alone.points.resize(request.spline.variables());
    return scope_->objection(alone).empty();
  }

  /// A busy machine can make an answer late. So a hang that is not expected must happen twice, and until
  /// three have, with the whole timeout.
  Outcome examine(Subject& subject, Examiner& examiner, const Item& item) {
    const bool compare = compares_alone(*item.request);
    const auto hangs = [](const Outcome& outcome) {
      return outcome.failure && outcome.failure->mishap == Mishap::hang;
    };
    Outcome outcome = examiner.examine(*item.request, compare);
    if (!hangs(outcome)) return outcome;
    const CaseOutcome* was = comparer_ ? comparer_->listed(item.outcome.id) : nullptr;
    if (was != nullptr && was->symptom == SymptomKind::hang) return outcome;
    if (hangs_ < 3) allow_whole_timeout(subject);
    outcome = examiner.examine(*item.request, compare);
    hangs_ += hangs(outcome) ? 1 : 0;
    return outcome;
  }

  void enter(Item& item, Outcome judged) {
    CaseOutcome& outcome = item.outcome;
    item.tally = judged.tally;
    item.failure = std::move(judged.failure);
    item.reason = judged.unsupported.value_or("");
    const double error = judged.tally.worst_ratio;
    const bool is_near = error > near_share && standard_.required <= Grade::normwise;
    outcome.status = judged.unsupported ? CaseStatus::unsupported
                     : item.failure     ? CaseStatus::failed
                     : is_near          ? CaseStatus::near
                                        : CaseStatus::passed;
    if (item.failure || is_near) outcome.error = with_two_digits(error);
    if (!item.failure) return;
    for (const Mark& mark : judged.marks) {
      if (mark.failures > 0) outcome.symptom = std::min(outcome.symptom, mark.symptom);
    }
    if (outcome.symptom < SymptomKind::refusal) ++restarts_;
    item.failure->law = "suite";
    item.failure->family = outcome.id;
  }

  const CertifyOptions* options_;
  Standard standard_;

  const Scope* scope_;
  std::optional<Comparer> comparer_;
  std::atomic<int> hangs_ = 0;
  std::atomic<int> restarts_ = 0;
  std::atomic<bool> red_ = false;
};

void count(const Item& item, Certificate& certificate) {
  certificate.suite->cases.push_back(item.outcome);
  if (!item.request) {
    ++certificate.skipped["cases that need " + item.reason];
    return;
  }
  const Request& request = *item.request;
  Certificate counts;
  counts.requests = 1;
  add_coverage(counts, request, item.outcome.tier, item.tally.values > 0);
  if (item.outcome.status == CaseStatus::unsupported) {
    counts.unsupported[item.reason] = 1;
  } else {
    counts.by_degree[std::ranges::max(request.spline.degree)] = item.tally;
    const auto check = std::ranges::find_if(certificate.checks, [&](const Check& each) {
      return each.law == to_string(request.operation) && each.family == to_string(item.outcome.tier);
    });
    ++check->cases;
    check->tally += item.tally;
  }
  add_counts(certificate, counts);
}

/// The smallest failure of the mildest tier for each routine and symptom, and at most a dozen in all.
void keep_telling(std::vector<Counterexample>& failures) {
  constexpr std::size_t most_kept = 12;
  std::map<std::tuple<Tier, std::size_t, std::string>, Counterexample> ranked;
  for (Counterexample& each : failures) {
    const Request& request = each.request;
    const std::size_t size =
        request.spline.coefficients.size() + request.spline.weights.size() + request.points.size();
    std::tuple rank(tier_of(request), size, each.family);
    ranked.emplace(std::move(rank), std::move(each));
  }
  failures.clear();
  std::set<std::tuple<Operation, std::string, SymptomKind>> kinds;
  for (auto& [rank, each] : ranked) {
    if (kinds.size() < most_kept &&
        kinds.emplace(each.request.operation, each.request.routine, each.symptom()).second)
      failures.push_back(std::move(each));
  }
}

/// Sees whether the failure needs the case before it, so that its file replays.
void confirm(Counterexample& failure, const Request* before, const SubjectFactory& factory,
             std::unique_ptr<Subject>& subject, const Standard& standard) {
  const auto fails = [&](const Request* earlier) {
    Examiner examiner(*subject, standard);
    if (earlier != nullptr) examiner.send(*earlier);
    return examiner.examine(failure.request, failure.compare_alone).failure.has_value();
  };
  try {
    if (!subject) subject = factory();
    if (failure.mishap != Mishap::hang && !fails(nullptr)) {
      subject = factory();
      failure.reproduced = fails(before);
      if (failure.reproduced && before != nullptr) failure.history = {*before};
    }
    if (failure.history.empty() && !failure.compare_alone)
      failure.snippet = subject->reproduce(failure.request);
  } catch (const StartError&) {
    failure.reproduced = false;
  }
  failure.notes = notes(failure);
}

}  // namespace

void run_suite(const SubjectFactory& factory, std::unique_ptr<Subject> first, const Scope& scope,
               const CertifyOptions& options, Certificate& certificate) {
  suite_lines(options.tier, options.cases);  // refuses patterns that match nothing
  certificate.suite = SuiteRun{.patterns = options.cases};
  Runner runner(scope, options, certificate);
  std::vector<Item> items = plan(scope, options);
  const std::size_t blocks = (items.size() + block_size - 1) / block_size;
  std::atomic<std::size_t> next = options.shard.index - 1;
  std::mutex mutex;
  std::size_t done = 0;
  on_threads(options, [&](std::size_t thread) {
    std::unique_ptr<Subject> own;
    try {
      if (thread > 0) own = factory();
    } catch (const StartError&) {  // a subject may allow only one instance
      return;
    }
    for (std::size_t block = 0; (block = next.fetch_add(options.shard.count)) < blocks;) {
      const std::span<Item> rest = std::span(items).subspan(block * block_size);
      runner.run(own ? *own : *first, rest.first(std::min(block_size, rest.size())));
      const std::lock_guard lock(mutex);
      if (options.progress)
        options.progress(std::min(done += block_size, items.size() / options.shard.count),
                         items.size() / options.shard.count);
    }
  });

  for (const Operation operation : all_operations()) {
    for (const Tier tier : {Tier::everyday, Tier::corner, Tier::stress}) {
      if (scope.offers(operation) && tier <= options.tier)
        certificate.checks.push_back({std::string(to_string(operation)), std::string(to_string(tier))});
    }
  }
  std::map<std::string_view, const Request*> earlier;
  for (Item& item : items) {
    if (!item.is_done) continue;
    count(item, certificate);
    if (!item.failure || (options.expected && item.outcome.change == CaseChange::none)) continue;
    earlier[item.outcome.id] = item.before;
    certificate.counterexamples.push_back(std::move(*item.failure));
  }
  std::ranges::sort(certificate.suite->cases, {}, &CaseOutcome::id);
  if (!runner.stop().empty())
    certificate.stopped = fmt::format("{}; {} of {} cases were run", runner.stop(),
                                      certificate.suite->cases.size(), items.size());
  if (options.expected) apply_expectations(certificate, *options.expected);
  keep_telling(certificate.counterexamples);
  first.reset();  // its caches may hold what made a case fail
  for (Counterexample& failure : certificate.counterexamples)
    confirm(failure, earlier.at(failure.family), factory, first, runner.standard());
}

void add_suite_shard(Certificate& whole, const Certificate& shard) {
  std::vector<CaseOutcome>& cases = whole.suite->cases;
  cases.insert(cases.end(), shard.suite->cases.begin(), shard.suite->cases.end());
  std::ranges::sort(cases, {}, &CaseOutcome::id);
  cases.erase(std::unique(cases.begin(), cases.end()),
              cases.end());  // each shard tells of a routine that is gone
  whole.counterexamples.insert(whole.counterexamples.end(), shard.counterexamples.begin(),
                               shard.counterexamples.end());
  keep_telling(whole.counterexamples);
}

}  // namespace splinecert
