// The facts of a result as a point of a grid, on which a condition is a box.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

#include "traits/predicate.hpp"

namespace splinecert {

/// Terms on one trait, each stricter than the one before: distance<1, distance<0.1, distance<0.01 ...
struct TermChain {
  std::vector<Term> rungs;
  bool basic;

  [[nodiscard]] const Trait& trait() const { return all_traits()[rungs.front().trait]; }
};

const std::vector<TermChain>& all_chains();

/// For each chain, how many of its rungs hold. As a box, how many must.
using Features = std::array<std::uint8_t, 224>;

/// Sets the features of the traits of this level and the later ones.
void climb(const Facts& facts, Trait::Level from, Features& features);

inline bool meets(const Features& features, const Features& box) {
  std::uint8_t short_by = 0;
  for (std::size_t i = 0; i < box.size(); ++i) short_by |= std::max(features[i], box[i]) - features[i];
  return short_by == 0;
}

/// The first chains are `op=`, one for each operation.
inline Operation operation_of(const Features& features) {
  return static_cast<Operation>(std::ranges::find(features, 1) - features.begin());
}

/// The smallest box around both.
inline Features hull(Features a, const Features& b) {
  for (std::size_t i = 0; i < a.size(); ++i) a[i] = std::min(a[i], b[i]);
  return a;
}

/// How many terms of the box are on a trait of which this holds.
int terms_where(const Features& box, const auto& holds) {
  int count = 0;
  for (std::size_t i = 0; i < all_chains().size(); ++i)
    count += box[i] > 0 && holds(all_chains()[i].trait()) ? 1 : 0;
  return count;
}

inline int term_count(const Features& box) {
  return terms_where(box, [](const Trait&) { return true; });
}

/// Without the terms that follow from others.
Condition to_condition(const Features& box);

}  // namespace splinecert
