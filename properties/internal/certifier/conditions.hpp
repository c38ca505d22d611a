// Conditions and scopes, applied to requests.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include <splinecert/properties/subject.hpp>

namespace splinecert {

/// The hello's limits and flags, as conditions with the words for what meets them.
std::vector<std::pair<Condition, std::string>> limits_as_conditions(const Capabilities& subject);

/// What the request needs that the subject has not declared; empty if nothing.
std::string objection(const Capabilities& subject, const Request& request);

/// Whether the condition holds, but for its terms on the result and on what was sent before.
bool may_meet(const Request& request, Condition condition);

}  // namespace splinecert
