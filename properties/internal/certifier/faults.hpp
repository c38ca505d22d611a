// What known faults, merging and the gate share: when a fault is the same as another, when it has grown, and
// how files hold it.
#pragma once

#include <string>
#include <vector>

#include <splinecert/properties/certificate.hpp>

#include "text/json_text.hpp"
#include "text/json_tree.hpp"

namespace splinecert {

/// Whether failures with this symptom, of which `facts` hold, are of that fault.
inline bool lies_within(SymptomKind symptom, const Condition& facts, const KnownFault& fault) {
  return covers(fault.symptom, symptom) && implies(facts, fault.when);
}

/// In words, how a fault has grown by more than another seed would explain; empty if it has not.
std::string growth(const Extent& before, const Extent& now);

/// The entry that expects a cause of the certificate.
KnownFault entry_for(const Certificate& certificate, const Cause& cause);

JsonText extent_json(const Extent& extent, bool exactly);
Extent read_extent(const Json& object);
std::vector<JsonMember> entry_members(const KnownFault& fault);
/// Other keys are left alone.
KnownFault read_entry(const Json& object);

}  // namespace splinecert
