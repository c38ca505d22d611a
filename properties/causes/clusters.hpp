// Sorts failures into as few groups as there are faults, each with a condition. docs/causes.md has the
// method.
#pragma once

#include <vector>

#include "causes/evidence.hpp"

namespace splinecert {

struct Finding {
  SymptomKind symptom;
  Features when;
  Features hull;                     ///< the smallest box around its failures
  std::vector<std::size_t> members;  ///< their places among the sightings
  double mass = 0;                   ///< the share of the run that meets the condition
};

/// Every failure that is not excused belongs to one.
std::vector<Finding> find_clusters(const std::vector<Sighting>& sightings);

}  // namespace splinecert
