// Says what the subject computed instead, by judging its failing replies under other readings of the
// requests.
#pragma once

#include <string>
#include <vector>

#include "causes/evidence.hpp"
#include "judge/scorecard.hpp"

namespace splinecert {

/// The name of the first reading under which the replies to some of these failures are right; or empty.
std::string other_reading(Subject& subject, const Standard& standard,
                          const std::vector<const Observation*>& failures);

}  // namespace splinecert
