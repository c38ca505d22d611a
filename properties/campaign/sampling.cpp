// Threads take cases as they come, but results are entered in the schedule's order. So where a run stops
// early, and all that it reports, is the same for any number of threads.
#include "campaign/sampling.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <condition_variable>
#include <deque>
#include <future>
#include <mutex>
#include <thread>

#include "causes/explain.hpp"
#include "requests/requests.hpp"

namespace splinecert {
namespace {

struct CaseResult {
  Job job;
  Check check{};
  std::map<int, Tally> by_degree{};
  std::vector<std::string> skipped{};
  std::vector<Symptom> symptoms{};
  int hangs = 0;
  int restarts = 0;
};

/// One instance of the subject, and what it was sent last.
class Worker {
 public:
  Worker(std::unique_ptr<Subject> subject, const Certificate& run, const Schedule& schedule)
      : subject_(std::move(subject)),
        capabilities_(run.subject),
        schedule_(&schedule),
        examiner_(*subject_, {run.required, Format{run.subject.precision}, run.subject.side}) {}

  CaseResult run(const Job& job) {
    CaseResult result{job};
    const Row& row = schedule_->rows()[job.row];
    const std::optional<Case> given = schedule_->make_case(job);
    if (!given) return result;
    std::uint64_t sent = 0;
    Trial trial(
        *given, job.index, capabilities_, row.family == nullptr || row.extreme(),
        [&](const Request& request, bool compare_alone) { send(request, compare_alone, sent++, result); });
    row.law->run(trial);
    result.check.identities = trial.identities;
    result.check.broken_identities = trial.broken_identities;
    result.check.cases = trial.identities + result.check.tally.values > 0 ? 1 : 0;
    return result;
  }

 private:
  void send(const Request& request, bool compare_alone, std::uint64_t number, CaseResult& result) {
    if (std::string reason = undeclared(capabilities_, request); !reason.empty()) {
      result.skipped.push_back(std::move(reason));
      return;
    }
    if (result.hangs > 0) return;  // one wait for each case
    const Row& row = schedule_->rows()[result.job.row];
    Outcome outcome = examiner_.examine(request, compare_alone);
    result.check.tally += outcome.tally;
    if (row.decisive)
      result.by_degree[*std::max_element(request.spline.degree.begin(), request.spline.degree.end())] +=
          outcome.tally;
    if (outcome.failure) {
      Counterexample& failure = *outcome.failure;
      failure.law = row.law->name;
      failure.family = row.family_name();
      failure.decisive = row.decisive;
      failure.history.assign(recent_.begin(), recent_.end());
      result.hangs += failure.mishap == Mishap::hang ? 1 : 0;
      result.restarts +=
          failure.mishap && failure.mishap != Mishap::refusal && failure.mishap != Mishap::wrong_shape ? 1
                                                                                                       : 0;
      // Decisive failures first, then the worst grade, then the smallest.
      std::vector<std::uint64_t> rank{
          row.decisive ? 0U : 1U,
          static_cast<std::uint64_t>(Grade::wrong) - static_cast<std::uint64_t>(failure.grade),
          request.spline.coefficients.size() + request.points.size() / 4,
          row.rank,
          result.job.index,
          number};
      result.symptoms.push_back({symptom_key(failure), 1, std::move(rank), std::move(failure)});
    }
    constexpr std::size_t remembered = 3;
    recent_.push_back(request);
    if (recent_.size() > remembered) recent_.pop_front();
  }

  std::unique_ptr<Subject> subject_;
  Capabilities capabilities_;
  const Schedule* schedule_;
  Examiner examiner_;
  std::deque<Request> recent_;
};

/// Hands out the jobs, and enters their results in the certificate.
class Ledger {
 public:
  Ledger(const CertifyOptions& options, Schedule& schedule, Certificate& certificate)
      : options_(&options), schedule_(&schedule), certificate_(&certificate), total_(schedule.size()) {}

  void work(Worker& worker) {
    constexpr std::uint64_t most_waiting = 256;
    std::unique_lock lock(mutex_);
    while (true) {
      caught_up_.wait(lock, [&] { return closed_ || started_ - entered_ < most_waiting; });
      const std::optional<Job> job = closed_ ? std::nullopt : schedule_->next();
      if (!job) return;
      const std::uint64_t number = started_++;
      lock.unlock();
      CaseResult result = worker.run(*job);
      lock.lock();
      waiting_.emplace(number, std::move(result));
      for (; !closed_ && !waiting_.empty() && waiting_.begin()->first == entered_;
           waiting_.erase(waiting_.begin()))
        enter(waiting_.begin()->second);
      caught_up_.notify_all();
    }
  }

  void close() {
    const std::lock_guard lock(mutex_);
    closed_ = true;
    caught_up_.notify_all();
  }

 private:
  void enter(CaseResult& result) {
    Check& check = certificate_->checks[result.job.row];
    check += result.check;
    for (const auto& [degree, tally] : result.by_degree) certificate_->by_degree[degree] += tally;
    for (const std::string& reason : result.skipped) ++certificate_->skipped[reason];
    const bool failed = !result.symptoms.empty();
    for (Symptom& symptom : result.symptoms) add_symptom(certificate_->symptoms, std::move(symptom));
    ++entered_;
    if (options_->progress) options_->progress(entered_, total_);

    constexpr int most_hangs = 10;
    constexpr int most_restarts = 50;
    hangs_ += result.hangs;
    restarts_ += result.restarts;
    std::string reason;
    if (hangs_ >= most_hangs) reason = fmt::format("the subject hung {} times", hangs_);
    if (restarts_ >= most_restarts)
      reason = fmt::format("the subject had to be restarted {} times", restarts_);
    if (options_->fail_fast && failed && check.decisive) reason = "it was to stop at the first failure";
    if (reason.empty() || entered_ == total_) return;
    closed_ = true;
    if (check.decisive) {
      certificate_->stopped = fmt::format("{}; {} of {} cases were run", reason, entered_, total_);
    } else {
      certificate_->skipped["cases that do not decide the verdict, once " + reason] += total_ - entered_;
    }
  }

  const CertifyOptions* options_;
  Schedule* schedule_;
  Certificate* certificate_;
  std::uint64_t total_;
  std::mutex mutex_;
  std::condition_variable caught_up_;
  std::map<std::uint64_t, CaseResult> waiting_;
  std::uint64_t started_ = 0;
  std::uint64_t entered_ = 0;
  int hangs_ = 0;
  int restarts_ = 0;
  bool closed_ = false;
};

}  // namespace

void on_threads(const CertifyOptions& options, const std::function<void(std::size_t)>& work) {
  constexpr unsigned most_by_default = 16;  // each may be a process of the subject's
  const std::size_t count = options.threads > 0
                                ? options.threads
                                : std::clamp(std::thread::hardware_concurrency(), 1U, most_by_default);
  std::vector<std::future<void>> others;
  for (std::size_t thread = 1; thread < count; ++thread)
    others.push_back(std::async(std::launch::async, std::cref(work), thread));
  work(0);
  for (std::future<void>& other : others) other.get();
}

void run_cases(const SubjectFactory& factory, std::unique_ptr<Subject> first, const CertifyOptions& options,
               Schedule& schedule, Certificate& certificate) {
  for (const Row& row : schedule.rows()) {
    certificate.checks.push_back({std::string(row.law->name), std::string(row.family_name()), row.decisive});
  }
  Ledger ledger(options, schedule, certificate);
  on_threads(options, [&](std::size_t thread) {
    try {
      Worker worker(thread == 0 ? std::move(first) : factory(), certificate, schedule);
      ledger.work(worker);
    } catch (const StartError&) {  // NOLINT(bugprone-empty-catch): a subject may allow only one instance
    } catch (...) {
      ledger.close();
      throw;
    }
  });
}

}  // namespace splinecert
