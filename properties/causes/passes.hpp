// Counts quickly how much that passes a box holds, on a sample of fixed size. Amounts are in requests.
#pragma once

#include <map>
#include <vector>

#include "causes/evidence.hpp"

namespace splinecert {

class Passes {
 public:
  static constexpr std::size_t words = 256;
  /// The words of a set of samples that are not zero, with their places.
  using Set = std::vector<std::pair<std::size_t, std::uint64_t>>;

  Passes(const std::vector<Observation>& table, SymptomKind symptom);

  /// What any row counts for. A long run counts as a short one, so that experiments still tell.
  [[nodiscard]] double weight(const Observation& row) const {
    return row.weight * (row.sampled ? scale_ : 0.5);
  }

  Set within(const Features& box);
  [[nodiscard]] double amount(const Set& set) const;
  /// Of those that also climb so many rungs of the chain.
  double amount(const Set& set, std::size_t chain, std::uint8_t rungs);

 private:
  using Bits = std::array<std::uint64_t, words>;

  const Bits& at_least(std::size_t chain, std::uint8_t rungs);

  double scale_ = 1;
  double unit_ = 0;
  std::size_t count_ = 0;
  std::vector<std::array<std::uint8_t, 64 * words>> columns_;
  std::vector<std::map<std::uint8_t, Bits>> at_least_;
};

}  // namespace splinecert
