// The facts of a result as a point of a grid, on which a condition is a box.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

#include <splinecert/properties/subject.hpp>

#include "traits/predicate.hpp"

namespace splinecert {

/// Terms on one trait, each stricter than the one before: distance<1, distance<0.1, distance<0.01 ...
struct TermChain {
  std::vector<Term> rungs;
  double cost;  ///< in bits

  /// What it takes to say the term that is so many rungs up.
  [[nodiscard]] double bits(std::uint8_t rung) const;
  [[nodiscard]] const Trait& trait() const { return all_traits()[rungs.front().trait]; }
};

const std::vector<TermChain>& all_chains();

/// For each chain, how many of its rungs hold. As a box, how many must.
using Features = std::array<std::uint8_t, 320>;

/// A subject names its own routines. So the term of such a chain holds a place in this list.
using Names = std::vector<std::string>;
Names names_of(const Capabilities& subject);

/// Sets the features of the traits of this level and the later ones.
void climb(const Facts& facts, Trait::Level from, const Names& names, Features& features);

inline bool meets(const Features& features, const Features& box) {
  std::uint8_t short_by = 0;
  for (std::size_t i = 0; i < box.size(); ++i) short_by |= std::max(features[i], box[i]) - features[i];
  return short_by == 0;
}

/// What holds of both: the smallest box around them.
inline Features hull(Features a, const Features& b) {
  for (std::size_t i = 0; i < a.size(); ++i) a[i] = std::min(a[i], b[i]);
  return a;
}

/// What holds of either.
inline Features either(Features a, const Features& b) {
  for (std::size_t i = 0; i < a.size(); ++i) a[i] = std::max(a[i], b[i]);
  return a;
}

/// The chains on which the box has a term.
std::vector<std::size_t> terms_of(const Features& box);

/// Without the terms that follow from others.
Condition to_condition(const Features& box, const Names& names);
/// All that follows from the condition.
Features to_features(const Condition& condition, const Names& names);

}  // namespace splinecert
