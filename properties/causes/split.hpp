// Finds where failures lie thickest, a term at a time, by the gain of Quinlan's FOIL.
#pragma once

#include <vector>

#include "causes/regions.hpp"

namespace splinecert {

class Splitter {
 public:
  Splitter(const std::vector<Observation>& observations, const Background& background);

  /// Those of the failures, by their places among the observations, that meet the best rule.
  [[nodiscard]] std::vector<std::size_t> thickest(const std::vector<std::size_t>& failures) const;

 private:
  struct Weighted {
    const Observation* observation;
    double weight;
  };
  /// For each chain and number of rungs, the weight of what climbs at least so high.
  using Histogram = std::vector<std::array<double, 256>>;

  static Histogram histogram(const std::vector<Weighted>& some);

  const std::vector<Observation>* observations_;
  const Background* background_;
  std::vector<Weighted> passing_;
  Histogram all_passing_;
  double floor_;
};

}  // namespace splinecert
