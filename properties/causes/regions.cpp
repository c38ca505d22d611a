#include "causes/regions.hpp"

#include <limits>

namespace splinecert {
namespace {

/// Whether a term is worth its place: it must take away a good part of the region, or most of what passes
/// there.
bool is_worth_saying(const TermChain& chain, double passing_before, double passing_after, double failing) {
  const double cut = passing_before - passing_after;
  const double region = passing_before + failing + least_mass;
  if (chain.basic)
    return cut >= 0.25 * region || (cut >= 0.6 * passing_before && cut >= 0.03 * region + least_mass / 2);
  return cut >= 0.5 * region || (cut >= 0.8 * passing_before && cut >= 0.1 * region + least_mass);
}

/// Of two terms that say about as much, the plainer is taken.
double handicap(const TermChain& chain) {
  const Term::Relation relation = chain.rungs[0].relation;
  const Trait::Kind kind = chain.trait().kind;
  double by_kind = kind == Trait::Kind::count ? 1.15 : kind > Trait::Kind::count ? 1.25 : 1;
  if (relation == Term::Relation::is_not) by_kind = 1.1;
  // At degree 0 all knots are clamped and jumps, which would mislead.
  if (relation == Term::Relation::equal && chain.rungs[0].value == 0 && chain.trait().name == "degree")
    by_kind = 0.95;
  const bool is_composite = chain.trait().name.starts_with("scaled-");
  return by_kind * (chain.basic && !is_composite ? 1 : 1.25);
}

}  // namespace

Background::Background(const std::vector<Observation>& observations) {
  // Experiments crowd around the failures, so they count only while the run itself has shown little.
  constexpr double few_requests = 300;
  std::map<Operation, double> by_operation;
  double sampled = 0;
  for (const Observation& each : observations) {
    if (!each.sampled) continue;
    sampled += each.weight;
    by_operation[operation_of(each.features)] += each.weight;
  }
  counts_experiments_ = sampled < few_requests;
  // An operation that is seldom asked for counts for more, so that its faults too are told apart.
  constexpr double least_share = 0.04;
  boosts_.fill(1);
  for (const auto& [operation, weight] : by_operation)
    boosts_[static_cast<std::size_t>(operation)] = std::clamp(least_share * sampled / weight, 1.0, 8.0);
  for (const Observation& each : observations)
    total_ += each.sampled || counts_experiments_ ? weight(each) : 0;
  double filled = 0.5;
  for (const Observation& each : observations) {
    if (each.failures > 0) continue;
    filled += mass(each) * sample_count;
    while (samples_.size() < std::min(static_cast<std::size_t>(filled), sample_count)) {
      all_.set(samples_.size());
      samples_.push_back(&each);
    }
  }
}

double Background::weight(const Observation& observation) const {
  return observation.weight * boosts_[static_cast<std::size_t>(operation_of(observation.features))];
}

double Background::mass(const Observation& observation) const {
  return observation.sampled || counts_experiments_ ? weight(observation) / total_ : 0;
}

const Background::SampleSet& Background::at_least(std::size_t chain, std::uint8_t rungs) {
  const auto [entry, is_new] = at_least_.try_emplace({chain, rungs});
  for (std::size_t i = 0; is_new && i < samples_.size(); ++i)
    entry->second[i] = samples_[i]->features[chain] >= rungs;
  return entry->second;
}

Background::SampleSet Background::within(const Features& box) {
  SampleSet inside = all_;
  for (std::size_t i = 0; i < box.size(); ++i) {
    if (box[i] > 0) inside &= at_least(i, box[i]);
  }
  return inside;
}

Features Background::choose_terms(const Features& hull, double failing, const SampleSet& among,
                                  bool basic_only) {
  const std::vector<TermChain>& chains = all_chains();
  constexpr int most_terms = 5;
  Features box{};
  SampleSet inside = among;
  for (int terms = 0; terms < most_terms; ++terms) {
    const double before = mass(inside);
    double least = std::numeric_limits<double>::infinity();
    std::optional<std::size_t> best;
    for (std::size_t i = 0; i < chains.size(); ++i) {
      if (hull[i] == box[i] || (basic_only && !chains[i].basic)) continue;
      const double after = mass(inside & at_least(i, hull[i]));
      const double size = (after + failing / 8 + least_mass) * handicap(chains[i]);
      if (size < least && is_worth_saying(chains[i], before, after, failing)) least = size, best = i;
    }
    if (!best) break;
    box[*best] = hull[*best];
    inside &= at_least(*best, box[*best]);
  }
  for (std::size_t i = chains.size(); i-- > 0;) {  // a later term may have made an earlier one idle
    if (box[i] == 0) continue;
    Features without = box;
    without[i] = 0;
    const SampleSet wider = within(without) & among;
    if (!is_worth_saying(chains[i], mass(wider), mass(inside), failing)) box = without, inside = wider;
  }
  return box;
}

Features Background::describe(const Features& hull, double failing, const SampleSet& among) {
  const auto size = [&](const Features& box) {
    return (mass(within(box) & among) + failing / 4 + least_mass) * (3 + term_count(box));
  };
  const Features basic = choose_terms(hull, failing, among, true);
  const Features any = choose_terms(hull, failing, among, false);
  return 2 * size(any) < size(basic) ? any : basic;
}

}  // namespace splinecert
