#include "causes/evidence.hpp"

#include <tuple>
#include <utility>

namespace splinecert {

std::size_t FailedRequest::size() const {
  return failure.request.points.size() + failure.request.spline.coefficients.size();
}

/// Only the operation and the basic flags.
static Features signature(const Features& features) {
  static const Features mask = [] {
    Features all{};
    for (std::size_t i = 0; i < all_chains().size(); ++i)
      all[i] = all_chains()[i].trait().basic && all_chains()[i].trait().kind <= Trait::Kind::operation
                   ? UINT8_MAX
                   : 0;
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
  std::map<std::tuple<Features, Observation::Of, bool, bool, Grade, SymptomKind, std::optional<std::size_t>>,
           std::size_t>
      last_of_kind;
  std::vector<Observation> kept;
  for (Observation& each : observations) {
    const bool fails = each.failures > 0;
    const auto [last, is_new] =
        last_of_kind.try_emplace({signature(each.features), each.of, fails, each.meets_known,
                                  fails ? Grade::wrong : each.grade, each.symptom, each.known},
                                 0);
    if (seen[fails ? 1 : 0]++ % strides[fails ? 1 : 0] == 0 || is_new) {
      last->second = kept.size();
      kept.push_back(std::move(each));
    } else {
      kept[last->second].weight += each.weight;
      kept[last->second].failures += each.failures;
      kept[last->second].right_bits = std::min(kept[last->second].right_bits, each.right_bits);
    }
  }
  observations = std::move(kept);
}

void Evidence::add(std::vector<Observation> observations) {
  constexpr std::size_t many_rows = 150000;
  constexpr std::size_t stride = 32;
  constexpr std::size_t most_numbers = 2000000;
  constexpr int most_alike = 4;
  if (observations.empty()) return;
  std::uint32_t copies = 1;
  if (rows_.size() > many_rows && observations[0].sampled) {
    const Grade worst = std::ranges::max(observations, {}, &Observation::grade).grade;
    if (std::ranges::any_of(observations, &Observation::failures)) {
      thin(observations, 1, 1);
    } else if (const std::size_t count = ++passes_[{signature(observations.back().features), worst}];
               count > stride) {
      if (count % stride != 0) return;
      copies = stride;
    }
  }
  bool is_kept = false;
  ++requests_;
  for (Observation& each : observations) {
    each.request = requests_;
    each.copies = copies;
    each.weight *= copies;
    if (each.source && each.sampled) {
      if (++sources_like_[signature(each.features)] > most_alike && numbers_kept_ > most_numbers)
        each.source.reset();
      if (each.source && !std::exchange(is_kept, true)) numbers_kept_ += each.source->size() + 200;
    }
    rows_.push_back(std::move(each));
  }
}

}  // namespace splinecert
