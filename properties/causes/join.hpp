// Joins what the shards of a run have found.
#pragma once

#include <vector>

#include <splinecert/properties/certificate.hpp>

namespace splinecert {

/// Adds the shard's causes, counterexamples and grades as they are.
void add_causes(Certificate& whole, const Certificate& shard);

/// Leaves one cause for each fault, by the learner that found them.
void join_causes(Certificate& whole);

/// For shards that were run without the known faults. Throws std::invalid_argument if they had others.
void apply_known(Certificate& whole, const std::vector<KnownFault>& known);

/// New causes before known ones, and of each the most ordinary first; the counterexamples follow suit.
void put_in_order(Certificate& certificate);

}  // namespace splinecert
