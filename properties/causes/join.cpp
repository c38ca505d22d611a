#include "causes/join.hpp"

#include <algorithm>
#include <stdexcept>
#include <tuple>
#include <utility>

#include "causes/learner.hpp"
#include "certifier/conditions.hpp"
#include "certifier/faults.hpp"

namespace splinecert {
namespace {

/// All that is known to hold of its failures.
const Condition& facts_of(const Cause& cause) {
  return cause.always.empty() ? cause.when : cause.always;
}

/// It keeps the more ordinary example.
void absorb(const Certificate& whole, Cause& cause, const Cause& part) {
  const auto rank = [&](const Cause& each) {
    if (!each.counterexample) return std::tuple(true, Tier::stress, SIZE_MAX);
    const Counterexample& example = whole.counterexamples.at(*each.counterexample);
    return std::tuple(example.symptom() != cause.symptom, tier_of(example.request),
                      to_json(example.request).size());
  };
  if (rank(part) < rank(cause)) {
    cause.counterexample = part.counterexample;
    cause.tier = part.tier;
  }
  if (cause.agrees_with.empty()) cause.agrees_with = part.agrees_with;
  cause.failures += part.failures;
  cause.requests += part.requests;
  cause.extent += part.extent;
  cause.unfinished = cause.unfinished || part.unfinished;
}

void add_known_cause(Certificate& whole, const Condition& when, SymptomKind symptom, const Cause& part) {
  const auto is_its = [&](const Cause& each) {
    return each.known && each.when == when && each.symptom == symptom;
  };
  if (std::ranges::none_of(whole.causes, is_its))
    whole.causes.push_back({.when = when, .symptom = symptom, .known = true});
  absorb(whole, *std::ranges::find_if(whole.causes, is_its), part);
}

/// A row for each cause, in their order; then the experiments that earned their terms, and the sample's
/// passes. No experiment can be made now, so a cause's row has only terms that some shard has earned for it.
std::vector<Observation> table_of(const std::vector<Cause>& causes, const Certificate& whole) {
  const Names names = names_of(whole.subject);
  std::vector<Observation> table;
  for (const Cause& cause : causes) {
    Observation row{
        .weight = static_cast<double>(cause.requests + 1), .failures = 1, .symptom = cause.symptom};
    for (const Cause& other : causes) {
      if (&other == &cause ||
          (class_of(other.symptom) == class_of(cause.symptom) && implies(facts_of(cause), other.when)))
        row.features = either(row.features, to_features(other.when, names));
    }
    table.push_back(row);
  }
  const auto add_pass = [&](const Features& features, double weight) {
    if (std::ranges::none_of(
            causes, [&](const Cause& each) { return meets(features, to_features(each.when, names)); }))
      table.push_back({.features = features, .weight = weight});
  };
  for (std::size_t i = 0; i < causes.size(); ++i) {
    for (const std::string& term : causes[i].when) {
      Features broken = table[i].features;
      for (const std::size_t chain : terms_of(to_features({term}, names))) broken[chain] = 0;
      add_pass(broken, 4 * table[i].weight + 16);
    }
  }
  for (const Condition& facts : whole.sample)
    add_pass(to_features(facts, names),
             static_cast<double>(whole.requests) / static_cast<double>(whole.sample.size()));
  return table;
}

/// Leaves the causes' counterexamples, and two that do not decide the verdict and that no cause explains.
void keep_counterexamples(Certificate& whole) {
  std::vector<Counterexample> others = whole.counterexamples;
  put_in_order(whole);
  const std::size_t most = whole.counterexamples.size() + 2;
  std::ranges::stable_sort(others, {}, [](const Counterexample& each) {
    return std::pair(each.symptom(), to_json(each.request).size());
  });
  for (const Counterexample& each : others) {
    const auto is_alike = [&](const Counterexample& other) {
      return !other.decisive && other.symptom() == each.symptom();
    };
    if (!each.decisive && whole.counterexamples.size() < most &&
        std::ranges::none_of(whole.counterexamples, is_alike) &&
        std::ranges::none_of(whole.causes,
                             [&](const Cause& cause) { return may_meet(each.request, cause.when); }))
      whole.counterexamples.push_back(each);
  }
}

}  // namespace

void put_in_order(Certificate& certificate) {
  std::ranges::stable_sort(certificate.causes, {}, [](const Cause& each) {
    const int gravity = is_restart(each.symptom)                  ? 0
                        : each.symptom == SymptomKind::inaccurate ? 3
                        : each.symptom < SymptomKind::nan         ? 2
                                                                  : 1;
    return std::tuple(each.known, each.tier, gravity, UINT64_MAX - each.requests);
  });
  std::vector<Counterexample> kept;
  for (Cause& cause : certificate.causes) {
    if (!cause.counterexample) continue;
    kept.push_back(certificate.counterexamples.at(*cause.counterexample));
    kept.back().failures = cause.failures;
    cause.counterexample = kept.size() - 1;
  }
  certificate.counterexamples = std::move(kept);
}

void add_causes(Certificate& whole, const Certificate& shard) {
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
}

void join_causes(Certificate& whole) {
  if (!whole.grade_elsewhere) return;
  const Names names = names_of(whole.subject);
  std::vector<Cause> parts = std::exchange(whole.causes, {});
  for (const Cause& part : parts) {
    if (part.known) add_known_cause(whole, part.when, part.symptom, part);
  }
  std::erase_if(parts, [](const Cause& part) { return part.known; });
  for (const Rule& rule : learn(table_of(parts, whole))) {
    Cause cause{.when = to_condition(rule.when, names), .symptom = rule.symptom};
    Features always = to_features(facts_of(parts[rule.members[0]]), names);
    for (const std::size_t i : rule.members) {
      absorb(whole, cause, parts[i]);
      always = hull(always, to_features(facts_of(parts[i]), names));
    }
    cause.always = to_condition(always, names);
    whole.causes.push_back(std::move(cause));
  }
  keep_counterexamples(whole);
}

void apply_known(Certificate& whole, const std::vector<KnownFault>& known) {
  const auto is_same_entry = [](const KnownResult& a, const KnownFault& b) {
    return a.fault.when == b.when && a.fault.symptom == b.symptom;
  };
  if (std::ranges::equal(whole.known, known, is_same_entry)) return;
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
  for (Cause& cause : std::exchange(whole.causes, {})) {
    const auto entry = std::ranges::find_if(whole.known, [&](const KnownResult& each) {
      return lies_within(cause.symptom, facts_of(cause), each.fault);
    });
    if (entry == whole.known.end()) {
      whole.causes.push_back(std::move(cause));
      continue;
    }
    entry->failures += cause.failures;
    entry->values = std::max<std::uint64_t>(entry->values, 1);
    if (cause.when == entry->fault.when) entry->extent += cause.extent;  // other shares cannot be compared
    add_known_cause(whole, entry->fault.when, entry->fault.symptom, cause);
  }
  keep_counterexamples(whole);
}

}  // namespace splinecert
