#include "causes/explain.hpp"

#include <tuple>

#include "causes/join.hpp"
#include "causes/readings.hpp"
#include "causes/shrink.hpp"
#include "certifier/requests.hpp"

namespace splinecert {
namespace {

using Table = std::vector<Observation>;

bool is_under_any(const Observation& row, const std::vector<Rule>& rules) {
  return std::ranges::any_of(rules, [&](const Rule& rule) { return meets(row.features, rule.when); });
}

/// The rule's cause, with its counts.
Cause counted_cause(const Table& table, const Rule& rule, const Names& names) {
  Cause cause{.when = to_condition(rule.when, names), .symptom = rule.symptom};
  std::set<std::uint32_t> requests;
  for (const std::size_t i : rule.members) {
    if (!table[i].sampled) continue;
    cause.failures += table[i].failures;
    requests.insert(table[i].request);
  }
  cause.requests = requests.size();
  std::map<std::uint32_t, std::uint8_t> right_bits;  // of each request that failed
  for (const Observation& row : table) {
    if (!row.sampled || !meets(row.features, rule.when)) continue;
    if (row.of != Observation::Of::point) cause.extent.asked += row.copies;
    if (!row.shows(rule.symptom)) continue;
    std::uint8_t& least = right_bits.try_emplace(row.request, row.right_bits).first->second;
    least = std::min(least, row.right_bits);
  }
  for (const auto& [request, bits] : right_bits) cause.extent += {0, 1, bits};
  return cause;
}

/// What an example of the rule must be: of its symptom and condition; and if any failure is so, outside the
/// conditions of the others that look alike.
Wanted example_test(const Table& table, const Rule& rule, const std::vector<Rule>& all) {
  const Wanted is_own = [&rule](const Observation& row) {
    return row.is_unexcused() && row.symptom == rule.symptom && meets(row.features, rule.when);
  };
  const Wanted is_only_own = [&, is_own](const Observation& row) {
    return is_own(row) && std::ranges::none_of(
                              all, [&](const Rule& other) { return &other != &rule && other.explains(row); });
  };
  const auto can_start = [&](std::size_t i) { return table[i].source && is_only_own(table[i]); };
  return std::ranges::any_of(rule.members, can_start) ? is_only_own : is_own;
}

void grade_elsewhere(const Table& table, const std::vector<Rule>& rules, Certificate& certificate) {
  std::map<Operation, std::optional<Grade>> by_operation;
  for (const Observation& row : table) {
    std::optional<Grade>& worst = by_operation[row.operation];
    if (row.sampled && row.is_free_of(SymptomKind::inaccurate) && !row.meets_known && row.grade > worst &&
        !is_under_any(row, rules))
      worst = row.grade;
  }
  std::optional<Grade> overall;
  for (const auto& [operation, worst] : by_operation) {
    if (worst) certificate.by_operation[std::string(to_string(operation))] = *worst;
    overall = std::max(overall, worst);
  }
  certificate.grade_elsewhere =
      certificate.causes.empty() ? certificate.grade() : overall.value_or(Grade::wrong);
}

std::vector<Condition> evenly_spaced(const Table& table, const Names& names) {
  constexpr double count = 64;
  const auto weight = [](const Observation& row) {
    return row.sampled && row.of != Observation::Of::request ? row.weight : 0;
  };
  double total = 0;
  for (const Observation& row : table) total += weight(row);
  std::vector<Condition> sample;
  double filled = 0.5;
  for (const Observation& row : table) {
    filled += weight(row) > 0 ? weight(row) / total * count : 0;
    while (sample.size() < static_cast<std::size_t>(filled))
      sample.push_back(to_condition(row.features, names));
  }
  return sample;
}

}  // namespace

std::vector<std::size_t> Explainer::replay_known(Certificate& certificate) {
  std::vector<std::size_t> restarts;
  std::unique_ptr<Instance>& instance = experiments_.instance;
  for (std::size_t entry = 0; entry < options_->known.size(); ++entry) {
    const KnownFault& fault = options_->known[entry];
    const auto is_out_of_scope = [&](const Request& each) {
      return !context_->scope->objection(each).empty();
    };
    if (!fault.example || is_out_of_scope(*fault.example) ||
        std::ranges::any_of(fault.history, is_out_of_scope))
      continue;
    try {
      if (!instance || !fault.history.empty()) instance = context_->fresh_instance();
    } catch (const StartError&) {
      break;  // a subject may allow only one instance
    }
    JudgedRequest judged =
        instance->repeat({.law = {}, .family = {}, .request = *fault.example, .history = fault.history});
    if (judged.outcome.unsupported) continue;
    certificate.known[entry].example_fails = judged.outcome.failure.has_value();
    if (!judged.outcome.failure || judged.known[entry].failures == 0) continue;
    known_examples_[entry] = completed(std::move(*judged.outcome.failure), instance->subject());
    if (is_restart(fault.symptom)) restarts.push_back(entry);
  }
  instance.reset();
  return restarts;
}

void Explainer::add(std::vector<Observation> observations, bool decisive) {
  if (!observations.empty()) experiments_.operations.insert(observations[0].operation);
  if (decisive) return experiments_.evidence.add(std::move(observations));
  constexpr std::size_t most_kept = 256;
  const auto failed = std::ranges::find_if(observations, &Observation::is_unexcused);
  if (failed != observations.end() && undecisive_.size() < most_kept)
    undecisive_.push_back(std::move(*failed));
}

std::vector<KnownFault> Explainer::explain_restarts(bool patience) {
  std::vector<KnownFault> faults;
  const Table& table = experiments_.evidence.rows();
  const Names& names = context_->known_faults->names;
  const std::uint64_t all = counted_cause(table, {SymptomKind::crash, {}}, names).extent.asked;
  for (const Rule& rule : experiments_.settle(true)) {
    const Cause cause = counted_cause(table, rule, names);
    const bool is_withheld =
        patience && 5 * cause.extent.asked > 4 * all && rule.symptom != SymptomKind::hang;
    if (is_restart(rule.symptom) && !is_withheld) faults.push_back({cause.when, cause.symptom});
  }
  return faults;
}

void Explainer::add_undecisive(Certificate& certificate, const std::vector<Rule>& rules,
                               Experiments::Clock::time_point deadline) {
  constexpr std::size_t most_shown = 2;
  std::erase_if(undecisive_, [&](const Observation& each) { return is_under_any(each, rules); });
  std::ranges::stable_sort(
      undecisive_, {}, [](const Observation& each) { return std::pair(each.symptom, each.source->size()); });
  for (std::size_t i = 0, shown = 0; i < undecisive_.size() && shown < most_shown; ++i) {
    const SymptomKind symptom = undecisive_[i].symptom;
    if (i > 0 && undecisive_[i - 1].symptom == symptom) continue;
    const Wanted wanted = [&](const Observation& each) {
      return each.is_unexcused() && each.symptom == symptom;
    };
    certificate.counterexamples.push_back(
        shrink(*context_, experiments_.instance, {&undecisive_[i]}, wanted, deadline));
    certificate.counterexamples.back().failures =
        std::ranges::count(undecisive_, symptom, &Observation::symptom);
    ++shown;
  }
}

void Explainer::explain(Certificate& certificate) {
  using Clock = Experiments::Clock;
  const std::vector<Rule> rules = experiments_.settle(false);
  const Table& table = experiments_.evidence.rows();
  const Names& names = context_->known_faults->names;
  const bool is_shard = options_->shard.count > 1;
  const Clock::time_point deadline =
      Clock::now() + std::chrono::duration_cast<Clock::duration>(std::max(
                         experiments_.time_left, std::min<std::chrono::duration<double>>(
                                                     options_->explain_time / 2, std::chrono::minutes(1))));
  const auto add_cause = [&](Cause cause, std::optional<Counterexample> example) {
    if (cause.failures == 0 && (!example || !example->reproduced)) return;
    cause.tier = example ? tier_of(example->request) : Tier::stress;
    if (example) {
      cause.counterexample = certificate.counterexamples.size();
      example->failures = cause.failures;
      certificate.counterexamples.push_back(std::move(*example));
    }
    certificate.causes.push_back(std::move(cause));
  };
  const auto example_of = [&](const std::vector<const Observation*>& starts, const Wanted& wanted) {
    return starts.empty() ? std::nullopt
                          : std::optional(shrink(*context_, experiments_.instance, starts, wanted, deadline));
  };
  for (const Rule& rule : rules) {
    const Wanted wanted = example_test(table, rule, rules);
    const std::vector<const Observation*> starts = most_ordinary(table, rule.members, wanted);
    Cause cause = counted_cause(table, rule, names);
    cause.unfinished = experiments_.unfinished.contains(class_of(rule.symptom));
    if (is_shard) cause.always = to_condition(hull_of(table, rule.members), names);
    std::optional<Counterexample> example = example_of(starts, wanted);
    if (example && example->reproduced && example->history.empty() && experiments_.instance)
      cause.agrees_with = other_reading(experiments_.instance->subject(), context_->standard, starts);
    add_cause(std::move(cause), std::move(example));
  }
  for (std::size_t entry = 0; entry < options_->known.size(); ++entry) {
    Rule rule{options_->known[entry].symptom, to_features(options_->known[entry].when, names)};
    for (std::size_t i = 0; i < table.size(); ++i) {
      if (table[i].known == entry && table[i].sampled) rule.members.push_back(i);
    }
    Cause cause = counted_cause(table, rule, names);
    cause.when = options_->known[entry].when;
    cause.known = true;
    cause.extent = certificate.known[entry].extent;
    const Wanted wanted = [&](const Observation& row) { return row.known == entry; };
    add_cause(std::move(cause), known_examples_.contains(entry)
                                    ? known_examples_[entry]
                                    : example_of(most_ordinary(table, rule.members, wanted), wanted));
  }
  put_in_order(certificate);
  add_undecisive(certificate, rules, deadline);
  grade_elsewhere(table, rules, certificate);
  certificate.unexplained = experiments_.doubt;
  if (is_shard) certificate.sample = evenly_spaced(table, names);
}

}  // namespace splinecert
