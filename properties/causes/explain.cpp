#include "causes/explain.hpp"

#include <fmt/format.h>

#include <tuple>

#include "cases/mutate.hpp"
#include "causes/regions.hpp"
#include "certifier/requests.hpp"

namespace splinecert {
namespace {

/// Where a request would lie, whatever its answer.
Features foreseen(const Request& request, bool after_similar) {
  Outcome whole;
  whole.marks = {Mark{}};
  return KnownFaults({}).observe(request, std::move(whole), after_similar).observations[0].features;
}

/// The one chain on which the features fall short of the box; or for several, a place beyond them all.
std::size_t shortfall(const Features& features, const Features& box) {
  std::optional<std::size_t> only;
  for (std::size_t i = 0; i < box.size(); ++i) {
    if (features[i] < box[i]) only = only ? box.size() : i;
  }
  return only.value_or(box.size());
}

/// By whether it met the condition, and the chain that it tried.
using Sent = std::map<std::pair<bool, std::size_t>, int>;

/// A plain chain, not tried yet, on which the features are unlike those of all failures so far; or a place
/// beyond all.
std::size_t novelty(const Features& features, const Features& hull, const Sent& sent) {
  for (std::size_t i = 0; i < all_chains().size(); ++i) {
    const TermChain& chain = all_chains()[i];
    if (features[i] < hull[i] && chain.basic && chain.rungs.size() == 1 && !sent.contains({true, i}))
      return i;
  }
  return hull.size();
}

/// The gravest first, and then those of ordinary inputs: with no term about a size, and covering the most.
auto urgency(const CauseDraft& finding) {
  const auto is_size = [](const Trait& trait) { return trait.kind == Trait::Kind::size; };
  const bool gives_number =
      finding.symptom == SymptomKind::nan || finding.symptom == SymptomKind::wrong_value;
  return std::tuple(is_restart(finding.symptom) ? finding.symptom : SymptomKind::refusal,
                    terms_where(finding.when, is_size) > 0, finding.symptom == SymptomKind::inaccurate,
                    !gives_number, -finding.mass);
}

/// The failures to shrink, the best first: of the cause's own symptom, in the run itself if it can be, and
/// small.
std::vector<const Observation*> simplest(const std::vector<Observation>& observations,
                                         const std::vector<std::size_t>& members, const Wanted& wanted) {
  std::vector<
      std::pair<std::tuple<bool, SymptomKind, bool, bool, std::size_t, std::size_t>, const Observation*>>
      ranked;
  for (const std::size_t i : members) {
    const Observation& each = observations[i];
    if (each.exemplar)
      ranked.push_back({{!wanted(each), each.symptom, is_degenerate(each.exemplar->failure.request.spline),
                         !each.sampled, each.exemplar->size(), i},
                        &each});
  }
  std::ranges::sort(ranked);
  std::vector<const Observation*> best;
  for (const auto& [rank, each] : ranked) {
    if (best.empty() || best.back()->exemplar != each->exemplar) best.push_back(each);
  }
  return best;
}

std::uint64_t sampled_failures(const std::vector<Observation>& observations,
                               const std::vector<std::size_t>& members) {
  std::uint64_t count = 0;
  for (const std::size_t i : members) count += observations[i].sampled ? observations[i].failures : 0;
  return count;
}

std::uint64_t sampled_requests(const std::vector<Observation>& observations,
                               const std::vector<std::size_t>& members) {
  std::set<std::uint32_t> requests;
  for (const std::size_t i : members) {
    if (observations[i].sampled) requests.insert(observations[i].request);
  }
  return requests.size();
}

bool is_in_any(const Features& features, const std::vector<CauseDraft>& findings, const auto& counts) {
  return std::ranges::any_of(
      findings, [&](const CauseDraft& each) { return counts(each) && meets(features, each.when); });
}

/// What an example of the finding must be: of its symptom, words and condition; and if any failure is so,
/// outside the conditions of the others that look alike.
Wanted example_test(const std::vector<Observation>& observations, const CauseDraft& finding,
                    const std::vector<CauseDraft>& all) {
  const std::uint64_t wording = observations[finding.members[0]].wording;
  const Wanted is_own = [&finding, wording](const Observation& each) {
    return each.is_unexcused() && each.symptom == finding.symptom && each.wording == wording &&
           meets(each.features, finding.when);
  };
  const Wanted is_only_own = [&, is_own](const Observation& each) {
    return is_own(each) && !is_in_any(each.features, all, [&](const CauseDraft& other) {
             return &other != &finding && class_of(other.symptom) == class_of(finding.symptom);
           });
  };
  const auto can_start = [&](std::size_t i) {
    return observations[i].exemplar && is_only_own(observations[i]);
  };
  return std::ranges::any_of(finding.members, can_start) ? is_only_own : is_own;
}

void grade_elsewhere(const std::vector<Observation>& observations, const std::vector<CauseDraft>& findings,
                     Certificate& certificate) {
  std::map<Operation, std::optional<Grade>> by_operation;
  for (const Observation& each : observations) {
    std::optional<Grade>& worst = by_operation[operation_of(each.features)];
    if (!each.sampled || each.failures > 0 || each.meets_known || each.grade <= worst) continue;
    if (!is_in_any(each.features, findings, [](const CauseDraft&) { return true; })) worst = each.grade;
  }
  std::optional<Grade> overall;
  for (const auto& [operation, worst] : by_operation) {
    if (worst) certificate.by_operation[std::string(to_string(operation))] = *worst;
    overall = std::max(overall, worst);
  }
  certificate.grade_elsewhere =
      certificate.causes.empty() ? certificate.grade() : overall.value_or(Grade::wrong);
}

std::vector<Condition> evenly_spaced(const std::vector<Observation>& observations) {
  constexpr double count = 64;
  double total = 0;
  for (const Observation& each : observations) total += each.sampled ? each.weight : 0;
  std::vector<Condition> sample;
  double filled = 0.5;
  for (const Observation& each : observations) {
    filled += each.sampled ? each.weight / total * count : 0;
    while (sample.size() < static_cast<std::size_t>(filled)) sample.push_back(to_condition(each.features));
  }
  return sample;
}

}  // namespace

Explainer::Explainer(const RunContext& context, const CertifyOptions& options)
    : context_(&context),
      options_(&options),
      draw_(options.seed),
      time_left_(std::min<std::chrono::duration<double>>(options.explain_time, std::chrono::hours(24))) {}

void Explainer::add(std::vector<Observation> observations, bool decisive) {
  if (!observations.empty()) operations_.insert(operation_of(observations[0].features));
  if (decisive) return evidence_.add(std::move(observations));
  constexpr std::size_t most_kept = 256;
  const auto failed = std::ranges::find_if(observations, &Observation::is_unexcused);
  if (failed != observations.end() && undecisive_.size() < most_kept)
    undecisive_.push_back(std::move(*failed));
}

Instance& Explainer::instance() {
  if (!instance_) instance_ = context_->fresh_instance();
  return *instance_;
}

// The counts bound the work in a way that is the same on any machine; the clock is for slow subjects.
bool Explainer::can_afford(SymptomKind symptom) {
  const std::size_t budget = options_->fail_fast ? 400 : is_restart(symptom) ? 1500 : 8000;
  if (Clock::now() < deadline_) return effort_[class_of(symptom)] < budget;
  doubt_ =
      fmt::format("the experiments were stopped after {:g} s, so a condition may be too narrow or too wide",
                  options_->explain_time.count());
  return false;
}

bool Explainer::experiment(const CauseDraft& finding, const std::vector<CauseDraft>& all) {
  const SymptomKind kind = class_of(finding.symptom);
  const Scope& scope = *context_->scope;
  const bool needs_history =
      terms_where(finding.when, [](const Trait& trait) { return trait.level == Trait::Level::history; }) > 0;
  std::vector<std::size_t> parents = finding.members;
  std::erase_if(parents, [&](std::size_t i) { return !evidence_.observations()[i].exemplar; });
  const int each_side = is_restart(kind) ? 8 : 20;
  const int inside = is_restart(kind) ? 1 : 16;
  Sent sent;
  int escapes = 0;
  for (int tries = 0;
       tries < 1200 && !parents.empty() && can_afford(kind) && escapes < (is_restart(kind) ? 2 : 40);
       ++tries) {
    const auto pick = [&] { return &evidence_.observations()[parents[draw_.below(parents.size())]]; };
    const Observation* first = pick();
    const Observation* second = pick();
    const Observation parent = *(first->exemplar->size() <= second->exemplar->size() ? first : second);
    Counterexample trial = parent.exemplar->failure;
    const Draw change(draw_.bits());
    std::optional<Request> request = mutated(trial.request, parent.point, scope, change);
    tries += static_cast<int>(parent.exemplar->size() / 256);
    if (!request || !operations_.contains(request->operation)) continue;
    trial.request = std::move(*request);
    if (needs_history && !parent.exemplar->before.empty() && !draw_.one_in(8)) {
      const std::optional<Request> earlier = mutated(*parent.exemplar->before.back(), {}, scope, change);
      if (earlier && is_fair(*earlier, scope.format, false)) trial.history = {*earlier};
    }
    const Features place = foreseen(
        trial.request, !trial.history.empty() && are_similar(trial.history[0].spline, trial.request.spline));
    const auto is_of_kind = [&](const CauseDraft& each) { return class_of(each.symptom) == kind; };
    const auto is_costly = [&](const CauseDraft& each) {
      return is_restart(each.symptom) && each.symptom != kind;
    };
    if (is_in_any(place, all, is_costly) || context_->known_faults->expects_restart(trial.request)) continue;
    const bool is_inside = meets(place, finding.when);
    const std::size_t side = is_inside ? novelty(place, finding.hull, sent) : shortfall(place, finding.when);
    const int room = !is_inside ? each_side : side < place.size() ? 1 : inside;
    const auto so_far = sent.find({is_inside, side});
    if ((so_far != sent.end() && so_far->second >= room) || (!is_inside && is_in_any(place, all, is_of_kind)))
      continue;
    if (!is_fair(trial.request, scope.format, false)) continue;
    ++sent[{is_inside, side}];
    trial.compare_alone = trial.compare_alone && context_->takes_alone(trial.request);

    JudgedRequest judged = instance().repeat(trial);
    effort_[kind] += judged.effort(trial.request);
    for (Observation& each : judged.observations) each.sampled = false;
    const std::size_t start = evidence_.observations().size();
    evidence_.add(std::move(judged.observations));
    for (std::size_t i = start; i < evidence_.observations().size(); ++i) {
      const Observation& each = evidence_.observations()[i];
      if (!each.is_unexcused() || class_of(each.symptom) != kind) continue;
      if (!is_in_any(each.features, all, is_of_kind)) ++escapes;
      if (each.exemplar) parents.push_back(i);
      break;
    }
  }
  return escapes > 0;
}

std::vector<CauseDraft> Explainer::settle(bool only_restarts) {
  constexpr int most_rounds = 12;
  deadline_ = Clock::now() + std::chrono::duration_cast<Clock::duration>(time_left_);
  std::vector<CauseDraft> findings;
  for (int round = 0;; ++round) {
    findings = find_clusters(evidence_.observations());
    std::erase_if(findings, [&](const CauseDraft& each) {
      return sampled_failures(evidence_.observations(), each.members) == 0;
    });
    bool has_tried = false;
    for (auto each = findings.rbegin(); each != findings.rend() && round < most_rounds; ++each) {
      int& quiet = quiet_rounds_[{class_of(each->symptom), each->when}];
      const int enough =
          std::max(2, 2 * term_count(each->when) - 1);  // a long condition is likelier to be chance
      if ((only_restarts && !is_restart(each->symptom)) || quiet >= enough || !can_afford(each->symptom))
        continue;
      has_tried = true;
      try {
        quiet = experiment(*each, findings) ? 0 : quiet + 1;
      } catch (const StartError& error) {
        doubt_ = fmt::format("the subject could not be started again for experiments: {}", error.what());
        round = most_rounds;
      }
    }
    if (!has_tried) break;
  }
  time_left_ = deadline_ - Clock::now();
  return findings;
}

std::vector<KnownFault> Explainer::explain_restarts(bool patience) {
  std::vector<KnownFault> faults;
  for (const CauseDraft& finding : settle(true)) {
    const bool is_withheld = patience && finding.mass > 0.4 && finding.symptom != SymptomKind::hang;
    if (is_restart(finding.symptom) && !is_withheld)
      faults.push_back({to_condition(finding.when), finding.symptom});
  }
  return faults;
}

void Explainer::add_undecisive(Certificate& certificate, const std::vector<CauseDraft>& findings,
                               Clock::time_point deadline) {
  constexpr std::size_t most_shown = 2;
  std::erase_if(undecisive_, [&](const Observation& each) {
    return is_in_any(each.features, findings, [](const CauseDraft&) { return true; });
  });
  std::ranges::stable_sort(undecisive_, {}, [](const Observation& each) {
    return std::pair(each.symptom, each.exemplar->size());
  });
  for (std::size_t i = 0, shown = 0; i < undecisive_.size() && shown < most_shown; ++i) {
    const SymptomKind symptom = undecisive_[i].symptom;
    if (i > 0 && undecisive_[i - 1].symptom == symptom) continue;
    const Wanted wanted = [&](const Observation& each) {
      return each.is_unexcused() && each.symptom == symptom;
    };
    certificate.counterexamples.push_back(shrink(*context_, instance_, {&undecisive_[i]}, wanted, deadline));
    certificate.counterexamples.back().failures =
        std::ranges::count(undecisive_, symptom, &Observation::symptom);
    ++shown;
  }
}

void Explainer::explain(Certificate& certificate) {
  std::vector<CauseDraft> findings = settle(false);
  std::ranges::stable_sort(findings, {}, urgency);
  const std::vector<Observation>& observations = evidence_.observations();
  const auto shrinking_time = std::chrono::duration_cast<Clock::duration>(
      std::max(time_left_,
               std::min<std::chrono::duration<double>>(options_->explain_time / 2, std::chrono::minutes(1))));
  const Clock::time_point deadline = Clock::now() + shrinking_time;
  std::size_t left = findings.size() + options_->known.size();
  const auto add_cause = [&](Cause cause, const std::vector<std::size_t>& members, const Wanted& wanted) {
    const Clock::time_point own_deadline =
        Clock::now() + (deadline - Clock::now()) / static_cast<int>(left--);
    cause.failures = sampled_failures(observations, members);
    if (cause.failures == 0) return;
    cause.requests = sampled_requests(observations, members);
    if (const std::vector<const Observation*> starts = simplest(observations, members, wanted);
        !starts.empty()) {
      cause.counterexample = certificate.counterexamples.size();
      certificate.counterexamples.push_back(shrink(*context_, instance_, starts, wanted, own_deadline));
      certificate.counterexamples.back().failures = cause.failures;
    }
    certificate.causes.push_back(std::move(cause));
  };
  const bool is_shard = options_->shard.count > 1;
  for (const CauseDraft& finding : findings) {
    add_cause({.when = to_condition(finding.when),
               .symptom = finding.symptom,
               .always = is_shard ? to_condition(finding.hull) : Condition{}},
              finding.members, example_test(observations, finding, findings));
  }
  for (std::size_t entry = 0; entry < options_->known.size(); ++entry) {
    std::vector<std::size_t> members;
    for (std::size_t i = 0; i < observations.size(); ++i) {
      if (observations[i].known == entry) members.push_back(i);
    }
    const KnownFault& fault = options_->known[entry];
    add_cause({.when = fault.when, .symptom = fault.symptom, .known = true}, members,
              [&](const Observation& each) { return each.known == entry; });
  }
  add_undecisive(certificate, findings, deadline);
  grade_elsewhere(observations, findings, certificate);
  certificate.unexplained = doubt_;
  if (is_shard) certificate.sample = evenly_spaced(observations);
}

}  // namespace splinecert
