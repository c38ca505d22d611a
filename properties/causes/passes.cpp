#include "causes/passes.hpp"

#include <bit>

namespace splinecert {

Passes::Passes(const std::vector<Observation>& table, SymptomKind symptom)
    : columns_(all_chains().size()), at_least_(all_chains().size()) {
  constexpr double short_run = 4000;
  double sampled = 0;
  for (const Observation& row : table)
    sampled += row.sampled && row.of != Observation::Of::point ? row.weight : 0;
  scale_ = short_run / std::max(sampled, short_run);
  for (const Observation& row : table) unit_ += row.is_free_of(symptom) ? weight(row) : 0;
  unit_ = std::max(unit_ / (64 * words), 1.0 / 16);
  std::vector<const Features*> samples;
  double filled = 0.5;
  for (const Observation& row : table) {
    filled += row.is_free_of(symptom) ? weight(row) / unit_ : 0;
    samples.resize(std::min(static_cast<std::size_t>(filled), 64 * words), &row.features);
  }
  count_ = samples.size();
  for (std::size_t first = 0; first < count_; first += 64) {  // in blocks, for the cache's sake
    const std::size_t last = std::min(first + 64, count_);
    for (std::size_t chain = 0; chain < columns_.size(); ++chain) {
      for (std::size_t i = first; i < last; ++i) columns_[chain][i] = (*samples[i])[chain];
    }
  }
}

const Passes::Bits& Passes::at_least(std::size_t chain, std::uint8_t rungs) {
  const auto [entry, is_new] = at_least_[chain].try_emplace(rungs);
  for (std::size_t first = 0; is_new && first < count_; first += 64) {
    std::uint64_t bits = 0;
    for (std::size_t i = 0; i < 64; ++i) bits |= std::uint64_t{columns_[chain][first + i] >= rungs} << i;
    entry->second[first / 64] = bits;
  }
  return entry->second;
}

Passes::Set Passes::within(const Features& box) {
  Set set;
  for (std::size_t first = 0; first < count_; first += 64)
    set.emplace_back(first / 64, UINT64_MAX >> (64 - std::min<std::size_t>(count_ - first, 64)));
  for (const std::size_t chain : terms_of(box)) {
    const Bits& holds = at_least(chain, box[chain]);
    for (auto& [place, bits] : set) bits &= holds[place];
  }
  std::erase_if(set, [](const auto& word) { return word.second == 0; });
  return set;
}

double Passes::amount(const Set& set) const {
  int count = 0;
  for (const auto& [place, bits] : set) count += std::popcount(bits);
  return count * unit_;
}

double Passes::amount(const Set& set, std::size_t chain, std::uint8_t rungs) {
  const Bits& holds = at_least(chain, rungs);
  int count = 0;
  for (const auto& [place, bits] : set) count += std::popcount(bits & holds[place]);
  return count * unit_;
}

}  // namespace splinecert
