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
    for (std::size_t i = 0; i < all_ladders().size(); ++i)
      all[i] =
          all_ladders()[i].basic && all_ladders()[i].trait().kind <= Trait::Kind::operation ? UINT8_MAX : 0;
    return all;
  }();
  Features flags;
  for (std::size_t i = 0; i < flags.size(); ++i) flags[i] = features[i] & mask[i];
  return flags;
}

void thin(std::vector<Sighting>& sightings, std::size_t passing, std::size_t failing) {
  const std::size_t failed =
      std::ranges::count_if(sightings, [](const Sighting& each) { return each.failures > 0; });
  if (failed <= failing && sightings.size() - failed <= passing) return;
  const std::array<std::size_t, 2> strides{(sightings.size() - failed) / passing + 1, failed / failing + 1};
  std::array<std::size_t, 2> seen{};
  std::map<std::tuple<Features, bool, bool, Grade, SymptomKind, std::optional<std::size_t>>, std::size_t>
      last_of_kind;
  std::vector<Sighting> kept;
  for (Sighting& each : sightings) {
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
  sightings = std::move(kept);
}

void Evidence::add(std::vector<Sighting> sightings) {
  constexpr std::size_t many_sightings = 150000;
  constexpr std::size_t most_numbers = 2000000;
  constexpr int most_alike = 4;
  const bool is_crowded = sightings_.size() > many_sightings && !sightings.empty() && sightings[0].sampled;
  if (is_crowded) thin(sightings, 1, 1);
  bool is_kept = false;
  ++requests_;
  for (Sighting& each : sightings) {
    each.request = requests_;
    if (is_crowded && each.failures == 0) {
      constexpr std::size_t stride = 32;
      Passes& alike = passes_[{signature(each.features), each.grade, each.meets_known}];
      ++alike.count;
      if (alike.count > stride && alike.count % stride != 0) {
        sightings_[alike.last_kept].weight += each.weight;
        continue;
      }
      alike.last_kept = sightings_.size();
    }
    if (each.exemplar) {
      if (++exemplars_like_[signature(each.features)] > most_alike && numbers_kept_ > most_numbers)
        each.exemplar.reset();
      if (each.exemplar && !std::exchange(is_kept, true)) numbers_kept_ += each.exemplar->size() + 200;
    }
    sightings_.push_back(std::move(each));
  }
}

}  // namespace splinecert
