#include "causes/join.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "causes/evidence.hpp"

namespace splinecert {
namespace {

/// All that is known to hold of its failures.
const Condition& facts_of(const Cause& cause) {
  return cause.always.empty() ? cause.when : cause.always;
}

std::optional<Condition> joint_condition(const Cause& a, const Cause& b) {
  if (a.known || b.known)
    return a.known == b.known && a.when == b.when && a.symptom == b.symptom ? std::optional(a.when)
                                                                            : std::nullopt;
  if (class_of(a.symptom) != class_of(b.symptom)) return std::nullopt;
  if (implies(b.when, a.when)) return a.when;
  if (implies(a.when, b.when) || implies(facts_of(a), b.when)) return b.when;
  if (implies(facts_of(b), a.when)) return a.when;
  Condition common = common_terms(a.when, b.when);
  if (common.size() == a.when.size() && common.size() == b.when.size()) return common;
  return std::nullopt;
}

/// Gives the causes their counterexamples in their own order, and leaves two that belong to none.
void renumber(Certificate& whole) {
  std::ranges::stable_sort(whole.causes, {}, [](const Cause& each) {
    return std::pair(each.known,
                     is_restart(each.symptom) && !each.known ? each.symptom : SymptomKind::refusal);
  });
  std::vector<Counterexample> kept;
  for (Cause& cause : whole.causes) {
    if (!cause.counterexample) continue;
    kept.push_back(whole.counterexamples.at(*cause.counterexample));
    kept.back().failures = cause.failures;
    cause.counterexample = kept.size() - 1;
  }
  const std::size_t most = kept.size() + 2;
  std::ranges::stable_sort(whole.counterexamples, {}, [](const Counterexample& each) {
    return std::pair(each.symptom(), to_json(each.request).size());
  });
  for (const Counterexample& each : whole.counterexamples) {
    const auto is_alike = [&](const Counterexample& other) {
      return !other.decisive && other.symptom() == each.symptom();
    };
    const auto explains_it = [&](const Cause& cause) {  // another shard may have found the cause
      Observer observer(each.request);
      return Predicate(cause.when).holds_anywhere(observer);
    };
    if (!each.decisive && kept.size() < most && std::ranges::none_of(kept, is_alike) &&
        std::ranges::none_of(whole.causes, explains_it))
      kept.push_back(each);
  }
  whole.counterexamples = std::move(kept);
}

void add_cause(Certificate& whole, Cause cause) {
  for (auto other = whole.causes.begin(); other != whole.causes.end(); ++other) {
    const std::optional<Condition> when = joint_condition(*other, cause);
    if (!when) continue;
    const auto cost = [&](const Cause& each) {
      return std::pair(each.symptom,
                       each.counterexample
                           ? to_json(whole.counterexamples.at(*each.counterexample).request).size()
                           : SIZE_MAX);
    };
    const bool keeps_example =
        !cause.counterexample || (other->counterexample && cost(*other) <= cost(cause));
    *other = {*when,
              std::min(other->symptom, cause.symptom),
              other->failures + cause.failures,
              keeps_example ? other->counterexample : cause.counterexample,
              cause.known,
              common_terms(facts_of(*other), facts_of(cause)),
              other->requests + cause.requests};
    return;
  }
  whole.causes.push_back(std::move(cause));
}

void rejoin(Certificate& whole) {
  for (std::size_t before = 0; before != whole.causes.size();) {  // a widened cause may cover an earlier one
    before = whole.causes.size();
    for (Cause& cause : std::exchange(whole.causes, {})) add_cause(whole, std::move(cause));
  }
  renumber(whole);
}

}  // namespace

void join_causes(Certificate& whole, const Certificate& shard) {
  if (!whole.grade_elsewhere) return;
  // A shard has no grade elsewhere if it judged nothing there.
  if (const Grade grade = shard.grade_elsewhere.value_or(Grade::wrong); grade != Grade::wrong)
    whole.grade_elsewhere =
        whole.grade_elsewhere == Grade::wrong ? grade : std::max(*whole.grade_elsewhere, grade);
  for (const auto& [name, grade] : shard.by_operation)
    whole.by_operation[name] = std::max(whole.by_operation[name], grade);
  for (Cause cause : shard.causes) {
    if (cause.counterexample) *cause.counterexample += whole.counterexamples.size();
    whole.causes.push_back(std::move(cause));
  }
  whole.counterexamples.insert(whole.counterexamples.end(), shard.counterexamples.begin(),
                               shard.counterexamples.end());
  rejoin(whole);
}

void apply_known(Certificate& whole, const std::vector<KnownFault>& known) {
  const auto is_same_fault = [](const KnownResult& a, const KnownFault& b) {
    return a.fault.when == b.when && a.fault.symptom == b.symptom;
  };
  if (std::ranges::equal(whole.known, known, is_same_fault)) return;
  if (!whole.known.empty())
    throw std::invalid_argument(
        "the shards were run with other known faults; give them the same file, or none");
  if (whole.sample.empty() && whole.asked + whole.values() > 0) {
    throw std::invalid_argument(
        "known faults can be applied only to the shards of a split run of version 1.1 or later; give them to "
        "certify");
  }
  const auto share = [&](const auto& holds) {
    return whole.asked * std::ranges::count_if(whole.sample, holds) /
           std::max<std::size_t>(whole.sample.size(), 1);
  };
  for (const KnownFault& fault : known)
    whole.known.push_back({fault, share([&](const Condition& facts) { return implies(facts, fault.when); })});
  whole.excused = share([&](const Condition& facts) {
    return std::ranges::any_of(known, [&](const KnownFault& fault) { return implies(facts, fault.when); });
  });
  for (Cause& cause : whole.causes) {
    const auto entry = std::ranges::find_if(whole.known, [&](const KnownResult& each) {
      return covers(each.fault.symptom, cause.symptom) && implies(facts_of(cause), each.fault.when);
    });
    if (entry == whole.known.end()) continue;
    entry->failures += cause.failures;
    entry->values = std::max<std::uint64_t>(entry->values, 1);
    cause = {entry->fault.when, entry->fault.symptom, cause.failures, cause.counterexample, true, {},
             cause.requests};
  }
  rejoin(whole);
}

}  // namespace splinecert
