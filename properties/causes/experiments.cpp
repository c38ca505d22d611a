#include "causes/experiments.hpp"

#include <fmt/format.h>

#include "cases/mutate.hpp"
#include "certifier/requests.hpp"

namespace splinecert {
namespace {

bool is_of_level(std::size_t chain, Trait::Level level) {
  return all_chains()[chain].trait().level == level;
}

std::vector<std::size_t> broken_terms(const Features& features, const Features& when) {
  std::vector<std::size_t> terms = terms_of(when);
  std::erase_if(terms, [&](std::size_t chain) { return features[chain] >= when[chain]; });
  return terms;
}

/// What an experiment is to find out. A round sends so many of each aim.
struct Aim {
  enum class Kind : std::uint8_t { just_beyond, far_beyond, beyond_several, inside, milder, unlike };

  Kind kind;
  std::size_t chain = 0;

  auto operator<=>(const Aim&) const = default;
};

constexpr int most_unlike = 6;
constexpr int most_milder = 16;

/// Inside the condition, it tries doing without each basic trait that all failures so far have in common, for
/// as long as that passes. The condition may be lacking it.
Aim aim_of(const Observation& foreseen, const Features& when, const Features& common, Tier mildest,
           std::map<Aim, int>& sent) {
  const std::vector<std::size_t> broken = broken_terms(foreseen.features, when);
  if (broken.empty()) {
    if (foreseen.tier < mildest) return {Aim::Kind::milder};
    for (const std::size_t chain : broken_terms(foreseen.features, common)) {
      if (all_chains()[chain].trait().basic && sent[{Aim::Kind::unlike, chain}] < most_unlike)
        return {Aim::Kind::unlike, chain};
    }
    return {Aim::Kind::inside};
  }
  if (broken.size() > 1) return {Aim::Kind::beyond_several};
  const bool is_near = foreseen.features[broken[0]] + 1 == when[broken[0]];
  return {is_near ? Aim::Kind::just_beyond : Aim::Kind::far_beyond, broken[0]};
}

}  // namespace

Experiments::Experiments(const RunContext& context, const CertifyOptions& options)
    : time_left(std::min<std::chrono::duration<double>>(options.explain_time, std::chrono::hours(24))),
      context_(&context),
      options_(&options),
      draw_(options.seed) {}

bool Experiments::can_explore(SymptomKind symptom) {
  return effort_[class_of(symptom)] < (options_->fail_fast ? 400U : is_restart(symptom) ? 1500U : 8000U);
}

std::vector<std::size_t> Experiments::unearned_terms(const Rule& rule) const {
  constexpr int enough = 2;
  const std::vector<Observation>& rows = evidence.rows();
  std::map<std::size_t, int> passes;
  for (const Trial& trial : trials_) {
    std::set<std::size_t> shown;
    for (std::size_t i = trial.first; i < trial.last && rule.explains(rows[trial.parent]); ++i) {
      const std::vector<std::size_t> broken = broken_terms(rows[i].features, rule.when);
      if (broken.size() == 1 && rows[i].is_free_of(rule.symptom)) shown.insert(broken[0]);
    }
    for (const std::size_t chain : shown) ++passes[chain];
  }
  std::vector<std::size_t> terms = terms_of(rule.when);
  std::erase_if(terms, [&](std::size_t chain) { return passes[chain] >= enough; });
  return terms;
}

/// Of a few failures the smallest, or the one that is nearest to some threshold.
std::size_t Experiments::pick_parent(const std::vector<std::size_t>& parents, const Features& when) {
  const std::vector<std::size_t> terms = terms_of(when);
  const bool by_size = terms.empty() || draw_.one_in(2);
  const std::size_t chain = by_size ? 0 : terms[draw_.below(terms.size())];
  std::vector<std::size_t> few(by_size || all_chains()[chain].rungs.size() == 1 ? 2 : 12);
  for (std::size_t& each : few) each = parents[draw_.below(parents.size())];
  return std::ranges::min(few, {}, [&](std::size_t i) {
    return std::pair(by_size ? 0 : evidence.rows()[i].features[chain], evidence.rows()[i].source->size());
  });
}

bool Experiments::test(const Rule& rule, const std::vector<Rule>& all, bool only_unearned) {
  const std::vector<Observation>& rows = evidence.rows();
  const SymptomKind symptom = class_of(rule.symptom);
  const Scope& scope = *context_->scope;
  const std::vector<std::size_t> unearned = unearned_terms(rule);
  std::vector<std::size_t> parents = rule.members;
  std::erase_if(parents, [&](std::size_t i) { return !rows[i].source; });
  if (parents.empty()) return false;
  const Tier mildest = rows[std::ranges::min(parents, {}, [&](std::size_t i) { return rows[i].tier; })].tier;
  const auto has_level = [](const Features& box, Trait::Level level) {
    return std::ranges::any_of(terms_of(box), [&](std::size_t chain) { return is_of_level(chain, level); });
  };
  const Features common = hull_of(rows, rule.members);
  const bool needs_history = has_level(common, Trait::Level::history);
  const bool is_of_result = has_level(rule.when, Trait::Level::result);  // which cannot be foreseen
  int restarts_left = symptom == SymptomKind::hang ? 1 : 4;  // for experiments inside the condition
  const auto room_for = [&](const Aim& aim) {
    if (aim.kind == Aim::Kind::inside && is_of_result) return 60;
    if (only_unearned)
      return aim.kind <= Aim::Kind::far_beyond && std::ranges::count(unearned, aim.chain) > 0 ? 4 : 0;
    if (aim.kind == Aim::Kind::milder) return most_milder;
    if (aim.kind >= Aim::Kind::inside && restarts_left <= 0) return 0;
    if (aim.kind == Aim::Kind::inside && is_restart(symptom)) return 1;
    return aim.kind == Aim::Kind::just_beyond ? 16 : 8;
  };

  std::map<Aim, int> sent;
  int escapes = 0;
  const int most_escapes = only_unearned ? 1 : is_restart(symptom) ? 2 : 30;
  const std::size_t patience = is_restart(symptom) ? 3000 : unearned.empty() ? 400 : 1200;  // for changes
  for (std::size_t tries = 0; tries < patience && escapes < most_escapes && Clock::now() < deadline_;
       ++tries) {
    const std::size_t place = pick_parent(parents, rule.when);
    const Observation& parent = rows[place];
    tries += parent.source->size() / 256;
    const Draw change(draw_.bits());
    std::optional<Request> request = mutated(parent.source->failure.request, parent.point, scope, change);
    if (!request || !operations.contains(request->operation)) continue;
    std::optional<Request> earlier;
    if (needs_history && !parent.source->before.empty() && !draw_.one_in(8))
      earlier = mutated(*parent.source->before.back(), {}, scope, change);
    Observation foreseen = foresee(*request, earlier && are_similar(earlier->spline, request->spline),
                                   context_->known_faults->names);
    for (const std::size_t chain : terms_of(rule.when)) {
      if (is_of_level(chain, Trait::Level::result)) foreseen.features[chain] = rule.when[chain];
    }
    const Aim aim = aim_of(foreseen, rule.when, common, mildest, sent);
    const auto is_in_the_way = [&](const Rule& other) {  // its failure would say nothing of this rule
      const bool is_alike = covers(other.symptom, rule.symptom) && aim.kind < Aim::Kind::inside;
      return &other != &rule && (is_alike || is_restart(other.symptom)) &&
             meets(foreseen.features, other.when);
    };
    if (sent[aim] >= room_for(aim) || std::ranges::any_of(all, is_in_the_way) ||
        context_->known_faults->expects_restart(*request) || !is_fair(*request, scope.format, false))
      continue;
    ++sent[aim];

    Counterexample trial = parent.source->failure;
    trial.request = std::move(*request);
    trial.compare_alone = trial.compare_alone && context_->takes_alone(trial.request);
    trial.history.clear();
    if (earlier && is_fair(*earlier, scope.format, false)) trial.history = {*earlier};
    if (!instance) instance = context_->fresh_instance();
    JudgedRequest judged = instance->repeat(trial);
    effort_[symptom] += judged.effort(trial.request);
    for (Observation& each : judged.observations) each.sampled = false;
    const std::size_t first = rows.size();
    evidence.add(std::move(judged.observations));
    trials_.push_back({place, first, rows.size()});
    for (std::size_t i = first; i < rows.size(); ++i) {
      if (!rows[i].is_unexcused() || class_of(rows[i].symptom) != symptom) continue;
      if (std::ranges::none_of(all, [&](const Rule& each) { return each.explains(rows[i]); })) ++escapes;
      parents.push_back(i);
      if (aim.kind == Aim::Kind::unlike) sent[aim] = most_unlike;
      if (aim.kind == Aim::Kind::milder) sent[aim] += most_milder / 2;
      if (aim.kind >= Aim::Kind::inside && is_restart(symptom)) --restarts_left;
      break;
    }
  }
  return escapes > 0;
}

// Counts bound the work, in a way that is the same on any machine. The clock is for slow subjects.
std::vector<Rule> Experiments::settle(bool only_restarts) {
  constexpr int exploring_rounds = 12;
  constexpr int most_rounds = 18;
  deadline_ = Clock::now() + std::chrono::duration_cast<Clock::duration>(time_left);
  rules_ = learn(evidence.rows(), rules_);
  bool can_start = true;
  for (int round = 0; round < most_rounds; ++round) {
    const std::size_t rows_before = evidence.rows().size();
    bool has_work = false;
    for (const Rule& rule : rules_) {
      int& quiet = quiet_rounds_[{rule.symptom, rule.when}];
      const int enough =
          std::max(2, static_cast<int>(terms_of(rule.when).size()));  // a long one may be chance
      const bool explores = quiet < enough && round < exploring_rounds && can_explore(rule.symptom);
      if ((only_restarts && !is_restart(rule.symptom)) ||
          (!explores && (quiet > enough + 1 || unearned_terms(rule).empty())))
        continue;
      try {
        if (can_start) quiet = test(rule, rules_, !explores) ? 0 : quiet + 1;
      } catch (const StartError& error) {
        doubt = fmt::format("the subject could not be started again for experiments: {}", error.what());
        can_start = false;
      }
      const bool is_cut_short = !can_start || Clock::now() >= deadline_;
      if (is_cut_short) unfinished.insert(class_of(rule.symptom));
      has_work = has_work || !is_cut_short;
    }
    if (evidence.rows().size() > rows_before) rules_ = learn(evidence.rows(), rules_);
    if (!has_work) break;
  }
  time_left = deadline_ - Clock::now();
  if (!unfinished.empty() && doubt.empty()) {
    doubt = fmt::format(
        "the experiments were stopped after {:g} s, so some conditions are untested, and "
        "known.json has no entry for them; allow more with --explain-time",
        options_->explain_time.count());
  }
  std::vector<Rule> earned = rules_;
  for (Rule& rule : earned) {
    if (unfinished.contains(class_of(rule.symptom)) || (only_restarts && !is_restart(rule.symptom))) continue;
    // Without one term, an experiment that broke two may earn the other.
    for (auto idle = unearned_terms(rule); !idle.empty(); idle = unearned_terms(rule))
      rule.when[idle.back()] = 0;
  }
  return with_margins(evidence.rows(), earned);
}

}  // namespace splinecert
