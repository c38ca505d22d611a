// The shards of version 1.0 hold symptoms in place of causes, and are merged as that version did.
#pragma once

#include <splinecert/properties/certificate.hpp>

namespace splinecert {

/// Adds a symptom to a list that is kept in order of rank, and drops the counterexamples of all but the first
/// few.
void add_symptom(std::vector<Symptom>& symptoms, Symptom symptom);

/// One counterexample for those that look alike.
std::vector<Counterexample> group_alike(const std::vector<Symptom>& symptoms);

}  // namespace splinecert
