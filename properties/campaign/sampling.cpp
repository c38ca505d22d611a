// Threads take cases as they come, but results are entered in the schedule's order. So where a run stops
// early, and all that it reports, is the same for any number of threads.
#include "campaign/sampling.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <condition_variable>
#include <future>
#include <mutex>
#include <thread>

#include "campaign/counts.hpp"
#include "campaign/worker.hpp"
#include "requests/environment.hpp"

namespace splinecert {
namespace {

constexpr std::string_view left_out = "values left out after a ";

std::string left_out_reason(SymptomKind symptom, const Condition& when, bool known) {
  return fmt::format("{}{}{} ({})", left_out, known ? "known " : "", to_string(symptom),
                     condition_text(when));
}

/// Hands out the jobs, and enters their results in the certificate. It pauses when the subject keeps having
/// to be restarted, so that the cause can be found and left out.
class Ledger {
 public:
  Ledger(const CertifyOptions& options, const Schedule& schedule, Explainer& explainer,
         Certificate& certificate)
      : options_(&options), jobs_(schedule.jobs()), explainer_(&explainer), certificate_(&certificate) {
    for (const std::size_t entry : explainer.replay_known(certificate)) spare(options.known[entry], entry);
  }

  [[nodiscard]] const std::vector<Spared>& spared() const { return spared_; }

  void work(Worker& worker) {
    constexpr std::uint64_t most_waiting = 256;
    std::unique_lock lock(mutex_);
    while (true) {
      // Little is run ahead of a hang, since it may have to be run again.
      caught_up_.wait(lock, [&] {
        return state_ != State::open || started_ - entered_ < (hangs_ + restarts_ > 0 ? 16 : most_waiting);
      });
      if (state_ != State::open || started_ == jobs_.size()) return;
      const std::size_t number = started_++;
      lock.unlock();
      CaseResult result = worker.run(jobs_[number]);
      lock.lock();
      waiting_.emplace(number, std::move(result));
      for (; state_ == State::open && !waiting_.empty() && waiting_.begin()->first == entered_;
           waiting_.erase(waiting_.begin()))
        enter(waiting_.begin()->second);
      caught_up_.notify_all();
    }
  }

  void close() {
    const std::lock_guard lock(mutex_);
    state_ = State::closed;
    caught_up_.notify_all();
  }

  /// To call when no thread works. Returns whether there is more to do.
  bool resume() {
    if (state_ != State::paused) return false;
    if (needs_many_restarts() || entered_ == next_review_) {
      if (options_->stage) options_->stage("explaining");
      std::erase_if(spared_, [](const Spared& each) { return !each.known; });
      for (const KnownFault& fault : explainer_->explain_restarts(pauses_ < most_pauses / 2))
        spare(fault, {});
      next_review_ = 2 * entered_;
    }
    if (needs_many_restarts()) {
      pauses_ += hangs_ > 0 ? 2 : 1;
      hangs_ = restarts_ = 0;
    }
    if (known_restart_) spare(options_->known[*known_restart_], known_restart_);
    known_restart_.reset();
    waiting_.clear();
    started_ = entered_;
    state_ = State::open;
    return true;
  }

 private:
  enum class State : std::uint8_t { open, paused, closed };
  static constexpr int most_pauses = 8;  // one for hangs counts twice

  [[nodiscard]] bool needs_many_restarts() const { return hangs_ >= 3 || restarts_ >= 12; }

  void spare(const KnownFault& fault, std::optional<std::size_t> entry) {
    spared_.push_back(
        {Predicate(fault.when), left_out_reason(fault.symptom, fault.when, entry.has_value()), entry});
  }

  void enter(CaseResult& result) {
    Check& check = certificate_->checks[jobs_[entered_++].row];
    check += result.check;
    add_counts(*certificate_, result.counts);
    for (std::vector<Observation>& observations : result.observations)
      explainer_->add(std::move(observations), check.decisive);
    if (options_->progress) options_->progress(entered_, jobs_.size());
    if (entered_ == jobs_.size()) return;

    const bool is_news =
        result.known_restart && std::ranges::count(spared_, result.known_restart, &Spared::known) == 0;
    if (is_news) known_restart_ = result.known_restart;
    hangs_ += is_news ? 0 : result.hangs;
    restarts_ += is_news ? 0 : result.restarts;
    if (options_->fail_fast && result.failed && check.decisive)
      return stop("it was to stop at the first failure");
    if (needs_many_restarts() && (pauses_ >= most_pauses || !check.decisive))
      return stop(hangs_ > restarts_ ? "the subject kept hanging"
                                     : "the subject kept having to be restarted");
    if (is_news || needs_many_restarts() || (entered_ == next_review_ && check.decisive))
      state_ = State::paused;
  }

  void stop(const std::string& reason) {
    state_ = State::closed;
    if (certificate_->checks[jobs_[entered_ - 1].row].decisive) {
      certificate_->stopped = fmt::format("{}; {} of {} cases were run", reason, entered_, jobs_.size());
    } else {
      certificate_->skipped["cases that do not decide the verdict, once " + reason] +=
          jobs_.size() - entered_;
    }
  }

  const CertifyOptions* options_;
  std::span<const Job> jobs_;
  Explainer* explainer_;
  Certificate* certificate_;
  std::mutex mutex_;
  std::condition_variable caught_up_;
  std::map<std::size_t, CaseResult> waiting_;
  std::size_t started_ = 0;
  std::size_t entered_ = 0;
  State state_ = State::open;
  std::vector<Spared> spared_;
  std::optional<std::size_t> known_restart_;
  int hangs_ = 0;  // since the last pause
  int restarts_ = 0;
  int pauses_ = 0;
  std::size_t next_review_ = 0;  // a condition is worked out again once there is twice the evidence
};

std::size_t thread_count(const CertifyOptions& options) {
  constexpr unsigned most_by_default = 16;  // each may be a process of the subject's
  return options.threads > 0 ? options.threads
                             : std::clamp(std::thread::hardware_concurrency(), 1U, most_by_default);
}

}  // namespace

void on_threads(const CertifyOptions& options, const std::function<void(std::size_t)>& work) {
  std::vector<std::future<void>> others;
  for (std::size_t thread = 1; thread < thread_count(options); ++thread) {
    others.push_back(std::async(std::launch::async, [&work, thread] {
      const DefaultEnvironment environment;
      work(thread);
    }));
  }
  work(0);
  for (std::future<void>& other : others) other.get();
}

void run_cases(const RunContext& context, std::unique_ptr<Subject> first, const CertifyOptions& options,
               const Schedule& schedule, Explainer& explainer, Certificate& certificate) {
  for (const Row& row : schedule.rows()) {
    certificate.checks.push_back({std::string(row.law->name), std::string(row.family_name()), row.decisive});
  }
  Ledger ledger(options, schedule, explainer, certificate);
  Worker main_worker(std::move(first), context, schedule, ledger.spared());
  do {
    if (options.stage) options.stage("sampling");
    on_threads(options, [&](std::size_t thread) {
      try {
        if (thread == 0) return ledger.work(main_worker);
        Worker worker((*context.factory)(), context, schedule, ledger.spared());
        ledger.work(worker);
      } catch (const StartError&) {  // NOLINT(bugprone-empty-catch): a subject may allow only one instance
      } catch (...) {
        ledger.close();
        throw;
      }
    });
  } while (ledger.resume());
}

void join_revised_conditions(Certificate& certificate) {
  std::uint64_t revised = 0;
  std::erase_if(certificate.skipped, [&](const auto& item) {
    const auto is_its = [&](const Cause& cause) {
      return item.first == left_out_reason(cause.symptom, cause.when, cause.known);
    };
    if (!item.first.starts_with(left_out) || std::ranges::any_of(certificate.causes, is_its)) return false;
    revised += item.second;
    return true;
  });
  if (revised > 0)
    certificate
        .skipped[fmt::format("{}crash or a hang, under conditions that were later revised", left_out)] =
        revised;
}

}  // namespace splinecert
