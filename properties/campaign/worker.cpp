#include "campaign/worker.hpp"

#include <algorithm>

#include "campaign/coverage.hpp"
#include "certifier/requests.hpp"

namespace splinecert {
namespace {

const char* pool_of(const Request& request) {
  if (!gives_values(request.operation)) return "splines";
  if (request.spline.rational()) return "weights";
  return std::ranges::any_of(request.derivative, [](int order) { return order > 0; }) ? "derivatives"
                                                                                      : "values";
}

std::optional<Mishap> mishap_of(const JudgedRequest& judged) {
  return judged.outcome.failure ? judged.outcome.failure->mishap : std::nullopt;
}

bool is_refused(const JudgedRequest& judged) {
  return mishap_of(judged) == Mishap::refusal;
}

}  // namespace

Worker::Worker(std::unique_ptr<Subject> subject, const RunContext& context, const Schedule& schedule,
               const std::vector<Spared>& spared)
    : context_(&context),
      schedule_(&schedule),
      spared_(&spared),
      instance_(std::move(subject), context.standard, *context.known_faults) {}

CaseResult Worker::run(const Job& job) {
  const Row& row = schedule_->rows()[job.row];
  const std::optional<Case> given = schedule_->make_case(job);
  if (!given) return {};
  result_ = {};
  result_.counts.known.resize(context_->known_faults->size());
  like_.law = row.law->name;
  like_.family = row.family_name();
  like_.decisive = row.decisive;
  instance_.start_case();
  Trial trial(*given, job.index, *context_->scope, row.family == nullptr || row.extreme(),
              [&](const Request& request, bool compare_alone) { send(request, compare_alone); });
  row.law->run(trial);
  for (const auto& [reason, count] : trial.left_out) result_.counts.skipped[reason] += count;
  result_.check.identities = trial.identities;
  result_.check.broken_identities = trial.broken_identities;
  result_.check.cases = trial.identities + result_.check.tally.values > 0 ? 1 : 0;
  return std::move(result_);
}

bool Worker::spare(Request& request) {
  for (const Spared& each : *spared_) {
    Observer observer(request);
    if (!each.when.holds_anywhere(observer)) continue;
    const std::size_t before = distinct_results(request);
    const std::size_t variables = request.spline.variables();
    std::vector<double> kept;
    for (std::size_t p = 0; is_pointwise(request.operation) && p < observer.point_count(); ++p) {
      if (!each.when(observer.at(p)))
        kept.insert(kept.end(), &request.points[p * variables], &request.points[p * variables] + variables);
    }
    request.points = std::move(kept);
    Observer rest(request);
    const bool goes_on = !request.points.empty() && !each.when.holds_anywhere(rest) &&
                         context_->scope->objection(request).empty();
    const std::size_t dropped = before - (goes_on ? distinct_results(request) : 0);
    result_.counts.skipped[each.reason] += dropped;
    if (like_.decisive) result_.counts.asked += dropped;
    if (like_.decisive && each.known) {
      result_.counts.excused += dropped;
      result_.counts.known[*each.known].values += dropped;
    }
    if (!goes_on) return false;
  }
  return true;
}

void Worker::send(Request request, bool compare_alone) {
  if (result_.hangs > 0 || result_.restarts > 1 || result_.known_restart) {
    ++result_.counts.skipped["requests after a hang or a crash in the same case"];
    return;
  }
  if (!spare(request)) return;
  like_.compare_alone = compare_alone;
  JudgedRequest judged = instance_.ask(request, like_);
  if (mishap_of(judged) == Mishap::hang && pauses_left_ > 0) {  // a busy machine is no fault of the subject's
    judged = instance_.ask_again(like_);
    const bool recurs = mishap_of(judged) == Mishap::hang;
    pauses_left_ = recurs ? 0 : pauses_left_ - 1;
    if (!recurs) ++result_.counts.skipped["timeouts that did not recur when the request was sent again"];
  }
  like_.compare_alone = false;
  if (!is_refused(judged) || !send_point_by_point(request)) return enter(request, std::move(judged));
  judged.observations[0].sampled =
      false;  // it counts for nothing, but shows that the batch's size is no cause
  result_.observations.push_back(std::move(judged.observations));
}

bool Worker::send_point_by_point(const Request& request) {
  constexpr std::size_t most_points = 32;
  constexpr std::size_t enough_refusals = 4;  // if the first are all refused, it is not for any one of them
  const std::size_t variables = request.spline.variables();
  const std::size_t count = request.points.size() / variables;
  if (!is_pointwise(request.operation) || count < 2) return false;
  std::vector<std::pair<Request, JudgedRequest>> singles;
  std::size_t refusals = 0;
  for (std::size_t i = 0; i < std::min(count, most_points); ++i) {
    Request one = request;
    one.points.assign(&request.points[i * variables], &request.points[i * variables] + variables);
    if (!context_->scope->objection(one).empty()) return false;
    JudgedRequest judged = instance_.ask(one, like_);
    refusals += is_refused(judged) ? 1 : 0;
    singles.emplace_back(std::move(one), std::move(judged));
    if (refusals == enough_refusals && singles.size() == enough_refusals) break;
  }
  if (refusals == 0) return false;
  if (singles.size() < count)
    result_.counts.skipped["points of refused batches that were not sent again alone"] +=
        count - singles.size();
  for (auto& [one, judged] : singles) {
    for (Observation& each : judged.observations) each.weight /= static_cast<double>(singles.size());
    enter(one, std::move(judged));
  }
  if (like_.decisive) result_.counts.requests -= singles.size() - 1;
  return true;
}

void Worker::enter(const Request& request, JudgedRequest judged) {
  Certificate& counts = result_.counts;
  result_.check += {.law = {},
                    .family = {},
                    .tally = judged.outcome.tally,
                    .failures = judged.outcome.tally.values - judged.outcome.passing.values,
                    .passing_grade = judged.outcome.passing.grade,
                    .passing_ratio = judged.outcome.passing.worst_ratio};
  for (const Observation& each : judged.observations) {
    result_.failed = result_.failed || each.is_unexcused();
    if (each.failures == 0 || !is_restart(each.symptom)) continue;
    if (each.known) result_.known_restart = each.known;
    ++(each.symptom == SymptomKind::hang ? result_.hangs : result_.restarts);
  }
  result_.observations.push_back(std::move(judged.observations));
  if (!like_.decisive) {
    if (judged.outcome.unsupported)
      ++counts.skipped["requests that do not decide the verdict, answered as unsupported"];
    return;
  }
  ++counts.requests;
  add_coverage(counts, request, tier_of(request), judged.outcome.tally.values > 0);
  if (judged.outcome.unsupported) {
    ++counts.unsupported[*judged.outcome.unsupported];
    return;
  }
  counts.by_degree[std::ranges::max(request.spline.degree)] += judged.outcome.tally;
  if (judged.outcome.pool.requests > 0) counts.pools[pool_of(request)] += judged.outcome.pool;
  counts.asked += judged.asked;
  counts.excused += judged.excused;
  for (std::size_t i = 0; i < judged.known.size(); ++i) {
    counts.known[i].values += judged.known[i].values;
    counts.known[i].failures += judged.known[i].failures;
    counts.known[i].extent += judged.known[i].extent;
  }
}

}  // namespace splinecert
