#include "causes/evidence.hpp"

#include <tuple>
#include <utility>

namespace splinecert {

std::size_t Exemplar::size() const {
  return failure.request.points.size() + failure.request.spline.coefficients.size();
}

Features signature(const Features& features) {
  static const Features mask = [] {
    Features all{};
    for (std::size_t i = 0; i < all_chains().size(); ++i)
      all[i] =
          all_chains()[i].basic && all_chains()[i].trait().kind <= Trait::Kind::operation ? UINT8_MAX : 0;
    return all;
  }();
  Features flags;
  for (std::size_t i = 0; i < flags.size(); ++i) flags[i] = features[i] & mask[i];
  return flags;
}

void thin(std::vector<Observation>& observations, std::size_t passing, std::size_t failing) {
  const std::size_t failed =
      std::ranges::count_if(observations, [](const Observation& each) { return each.failures > 0; });
  if (failed <= failing && observations.size() - failed <= passing) return;
  const std::array<std::size_t, 2> strides{(observations.size() - failed) / passing + 1,
                                           failed / failing + 1};
  std::array<std::size_t, 2> seen{};
  std::map<std::tuple<Features, bool, bool, Grade, SymptomKind, std::optional<std::size_t>>, std::size_t>
      last_of_kind;
  std::vector<Observation> kept;
  for (Observation& each : observations) {
    const bool fails = each.failures > 0;
    const auto [last, is_new] =
        last_of_kind.try_emplace({signature(each.features), fails, each.meets_known,
                                  fails ? Grade::wrong : each.grade, each.symptom, each.known},
                                 0);
    if (seen[fails ? 1 : 0]++ % strides[fails ? 1 : 0] == 0 || is_new) {
      last->second = kept.size();
      kept.push_back(std::move(each));
    } else {
      kept[last->second].weight += each.weight;
      kept[last->second].failures += each.failures;
    }
  }
  observations = std::move(kept);
}

void Evidence::add(std::vector<Observation> observations) {
  constexpr std::size_t many_observations = 150000;
  constexpr std::size_t most_numbers = 2000000;
  constexpr int most_alike = 4;
  const bool is_crowded =
      observations_.size() > many_observations && !observations.empty() && observations[0].sampled;
  if (is_crowded) thin(observations, 1, 1);
  bool is_kept = false;
  ++requests_;
  for (Observation& each : observations) {
    each.request = requests_;
    if (is_crowded && each.failures == 0) {
      constexpr std::size_t stride = 32;
      Passes& alike = passes_[{signature(each.features), each.grade, each.meets_known}];
      ++alike.count;
      if (alike.count > stride && alike.count % stride != 0) {
        observations_[alike.last_kept].weight += each.weight;
        continue;
      }
      alike.last_kept = observations_.size();
    }
    if (each.exemplar) {
      if (++exemplars_like_[signature(each.features)] > most_alike && numbers_kept_ > most_numbers)
        each.exemplar.reset();
      if (each.exemplar && !std::exchange(is_kept, true)) numbers_kept_ += each.exemplar->size() + 200;
    }
    observations_.push_back(std::move(each));
  }
}

}  // namespace splinecert
