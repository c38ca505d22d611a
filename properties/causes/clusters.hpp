// Sorts failures into as few groups as there are faults, each with a condition. docs/causes.md has the
// method.
#pragma once

#include <vector>

#include "causes/evidence.hpp"

namespace splinecert {

struct CauseDraft {
  SymptomKind symptom;
  Features when;
  Features hull;                     ///< the smallest box around its failures
  std::vector<std::size_t> members;  ///< their places among the observations
  double mass = 0;                   ///< the share of the run that meets the condition
};

/// Every failure that is not excused belongs to one.
std::vector<CauseDraft> find_clusters(const std::vector<Observation>& observations);

}  // namespace splinecert
