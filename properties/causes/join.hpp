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

/// Adds a symptom to a list that is kept in order of rank, and drops the counterexamples of all but the first
/// few.
void add_symptom(std::vector<Symptom>& symptoms, Symptom symptom);

/// One counterexample for those that look alike.
std::vector<Counterexample> group_alike(const std::vector<Symptom>& symptoms);

}  // namespace splinecert
