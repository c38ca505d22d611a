// Joins what the shards of a run have found.
#pragma once

#include <vector>

#include <splinecert/properties/certificate.hpp>

namespace splinecert {

/// Adds the shard's causes and their counterexamples. Two are one if either's condition covers the other's
/// failures, or if they differ only in thresholds.
void join_causes(Certificate& whole, const Certificate& shard);

/// For shards that were run without the known faults. Throws std::invalid_argument if they had others.
void apply_known(Certificate& whole, const std::vector<KnownFault>& known);

}  // namespace splinecert
