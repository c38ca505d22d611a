// Where a condition's thresholds can be put, so that the next seed does not fall just beyond them.
#pragma once

#include "causes/clusters.hpp"
#include "causes/regions.hpp"

namespace splinecert {

/// The finding's condition with its thresholds moved out. `failing` is the mass of its failures.
Features loosened(CauseDraft finding, double failing, const std::vector<Observation>& observations,
                  Background& background);

}  // namespace splinecert
