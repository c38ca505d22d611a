// The gate's own rule. A new formula or fused multiply-adds move every rounding, and with them the peak of
// each small check; they leave the grade, the causes, the share that is judged and the RMS of a large group
// alone.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include <splinecert/properties/certify.hpp>
#include <splinecert/reports/gate.hpp>

#include "certifier/conditions.hpp"
#include "certifier/faults.hpp"
#include "findings.hpp"
#include "gate/common.hpp"
#include "text.hpp"
#include "triage.hpp"

namespace splinecert::reports {
namespace {

using Fault = Baseline::Fault;

/// How far the figures may move. Another version of splinecert draws other cases, in other proportions.
struct Allowance {
  double rms_growth;      ///< for a group of endless size
  double failure_growth;  ///< of a fault's failures, as a share of the values
  double least_judged;    ///< of the baseline's values
  double gross_growth;    ///< of the requests that a fault fails by more than its roundings
  double unsupported_growth;
};
constexpr Allowance same_version{2, 2, 0.9, 1.2, 1.01};
constexpr Allowance other_version{3, 5, 0.5, 5, 2};

/// The RMS of n samples is uncertain by a share of about this over sqrt(n), at three standard deviations.
constexpr double sampling_spread = 4;
/// So few failures may come and go by chance.
constexpr double stray_failures = 10;
constexpr double stray_requests = 3;

/// Garbage is a NaN in one run and a number in the next, which may happen to be close.
SymptomKind as_garbage(SymptomKind symptom) {
  return symptom == SymptomKind::nan ? SymptomKind::wrong_value : symptom;
}

bool meets(const std::optional<Request>& example, const std::optional<Condition>& when) {
  return example && when && may_meet(*example, *when);
}

/// Where an error first passes its tolerance depends on the roundings, so a threshold of that is no boundary.
Condition without_thresholds(Condition when) {
  std::erase_if(when, [](const std::string& term) { return term.find_first_of("<>") != std::string::npos; });
  return when;
}

/// Whether it lies within the old one, or is other words for it. One that has spread is told by its counts.
bool is_same_fault(const Fault& now, const Fault& before) {
  const Condition when = before.when.value_or(Condition());
  const KnownFault old{now.symptom == SymptomKind::inaccurate ? without_thresholds(when) : when,
                       as_garbage(before.symptom)};
  if (!covers(old.symptom, as_garbage(now.symptom))) return false;
  if (!before.when) return now.when ? meets(before.example, now.when) : now.example == before.example;
  return (now.when && lies_within(as_garbage(now.symptom), *now.when, old)) || meets(now.example, old.when);
}

std::string fault_words(const Fault& fault) {
  return fault.when ? fault_text(fault.symptom, *fault.when) : std::string(to_string(fault.symptom));
}

void compare_faults(const Baseline& before, const Baseline& now, const Allowance& allowed, Complaints& all) {
  const auto judged = static_cast<double>(now.judged);
  const double scale = std::max(1.0, judged / static_cast<double>(before.judged));
  const double values_per_request = judged / static_cast<double>(std::max<std::uint64_t>(now.requests, 1));
  for (const Fault& fault : now.faults) {
    if (fault.failures == 0) continue;  // only an experiment met it, and those differ from run to run
    // Where the values were wrong anyway, how many of them are NaN may differ from run to run.
    const bool is_garbage =
        fault.symptom == SymptomKind::nan && std::ranges::any_of(before.faults, [&](const Fault& old) {
          return old.when == fault.when && old.symptom == SymptomKind::wrong_value;
        });
    bool is_old = false;
    std::string grown;
    double old_failures = 0;
    double old_requests = 0;
    for (const Fault& old : before.faults) {
      if (!is_same_fault(fault, old)) continue;
      if (old.when == fault.when && old.symptom == fault.symptom && !is_garbage)
        grown = growth(old.extent, fault.extent);
      is_old = true;
      old_requests += static_cast<double>(old.requests);
      // Version 1.0 counted the failed requests, and any of their values may have failed.
      old_failures += static_cast<double>(old.failures) * (!old.when && fault.when ? values_per_request : 1);
    }
    // A known crash is sent once, and an unknown one more often, so their counts say nothing.
    const bool is_counted = fault.symptom > SymptomKind::noise;
    const double most = allowed.failure_growth * scale * old_failures + stray_failures;
    const double request_growth =
        fault.symptom == SymptomKind::inaccurate ? allowed.failure_growth : allowed.gross_growth;
    if (!is_old) {
      all.push_back(
          fmt::format("a new fault: {} ({})", fault_words(fault), counted(fault.failures, "failure")));
    } else if (is_counted && static_cast<double>(fault.failures) > most) {
      all.push_back(fmt::format("a fault has spread: {} ({}, from {:.0f})", fault_words(fault),
                                counted(fault.failures, "failure"), old_failures));
    } else if (is_counted && old_requests > 0 &&  // a few long replies may hold most of the failures
               static_cast<double>(fault.requests) > request_growth * scale * old_requests + stray_requests) {
      all.push_back(fmt::format("a fault has spread: {} ({}, from {:.0f})", fault_words(fault),
                                counted(fault.requests, "failed request"), old_requests));
    } else if (is_counted && !grown.empty()) {
      all.push_back(fmt::format("a fault has got worse: {} ({})", fault_words(fault), grown));
    }
  }
}

/// One weak operation must not hide the decline of another. A few small results may be exact by chance, so
/// `rounded` is held only against the subject as a whole.
void compare_grades(const Baseline& before, const Baseline& now, Complaints& all) {
  if (now.grade > before.grade) {
    all.push_back(
        fmt::format("the grade dropped from {} to {}", to_string(before.grade), to_string(now.grade)));
    return;
  }
  for (const auto& [operation, old] : before.by_operation) {
    const auto found = now.by_operation.find(operation);
    if (found == now.by_operation.end() || found->second <= std::max(old, Grade::componentwise)) continue;
    all.push_back(fmt::format("the grade of {} dropped from {} to {}", operation, to_string(old),
                              to_string(found->second)));
  }
}

void compare_errors(const Baseline& before, const Baseline& now, const Allowance& allowed, Complaints& all) {
  const bool both_have_groups = before.errors.size() > 1 && now.errors.size() > 1;
  for (const auto& [group, old] : before.errors) {
    const auto found = now.errors.find(group);
    if (found == now.errors.end() || (group == "all" && both_have_groups)) continue;
    const Baseline::Errors& errors = found->second;
    const auto samples = static_cast<double>(std::min(old.samples, errors.samples));
    if (samples == 0) continue;
    const double limit = allowed.rms_growth * (1 + sampling_spread / std::sqrt(samples));
    if (errors.rms <= std::max(negligible_ratio, old.rms * limit)) continue;
    all.push_back(fmt::format("{}: the RMS error over tolerance grew from {} to {}; {:.2g} times is allowed",
                              group, ratio_text(old.rms), ratio_text(errors.rms), limit));
  }
}

void compare_coverage(const Baseline& before, const Baseline& now, const Allowance& allowed,
                      Complaints& all) {
  std::vector<std::string> lost;
  for (const LawInfo& law : laws()) {  // a law that splinecert has dropped is no loss of the subject's
    const auto has = [&](const Baseline& run) {
      return std::count(run.laws.begin(), run.laws.end(), law.name) > 0;
    };
    if (has(before) && !has(now)) lost.push_back(law.name);
  }
  if (!lost.empty()) all.push_back(fmt::format("no longer checked: {}", fmt::join(lost, ", ")));
  if (static_cast<double>(now.judged) < allowed.least_judged * static_cast<double>(before.judged))
    all.push_back(fmt::format("fewer values pass: {}, from {}", grouped(now.judged), grouped(before.judged)));
  const auto share = [](const Baseline& run) {
    return static_cast<double>(run.unsupported) /
           static_cast<double>(std::max<std::uint64_t>(run.requests, 1));
  };
  if (now.unsupported > before.unsupported && share(now) > allowed.unsupported_growth * share(before)) {
    all.push_back(fmt::format("more requests are unsupported: {} of {}, from {}", grouped(now.unsupported),
                              grouped(now.requests), grouped(before.unsupported)));
  }
}

}  // namespace

std::vector<std::string> regressions(const Baseline& baseline, const Certificate& current) {
  require_comparable(baseline, current);
  const Baseline now = summarize(current);
  const Allowance& allowed = now.version == baseline.version ? same_version : other_version;
  const std::string inconclusive = why_inconclusive(current);
  Complaints all;
  if (!inconclusive.empty()) all.push_back("the run " + inconclusive);
  if (const std::uint64_t broken = broken_in_reference(current); broken > 0)
    all.push_back(counted(broken, "identity", "identities") + " broke in the reference");
  if (inconclusive.empty()) compare_grades(baseline, now, all);
  compare_faults(baseline, now, allowed, all);
  compare_scopes(baseline.subject, now.subject, all);
  if (inconclusive.empty()) {
    compare_coverage(baseline, now, allowed, all);
    compare_errors(baseline, now, allowed, all);
  }
  for (std::string& line : all) line = printable(line);
  return all;
}

}  // namespace splinecert::reports
