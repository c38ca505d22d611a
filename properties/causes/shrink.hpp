// From a failed request to a counterexample that a person can use.
#pragma once

#include <chrono>
#include <functional>

#include "causes/instance.hpp"

namespace splinecert {

/// Whether a result shows the fault in question, and no other.
using Wanted = std::function<bool(const Observation&)>;

/// Those of the failures that are still at hand, one for each request, and the best to shrink first: wanted,
/// of a mild tier, of a simple operation and small.
std::vector<const Observation*> most_ordinary(const std::vector<Observation>& table,
                                              const std::vector<std::size_t>& failures, const Wanted& wanted);

/// The smallest request with a wanted result that is as ordinary as the first of the `starts`. It is
/// confirmed on a fresh instance of the subject, which is left in `warm`.
Counterexample shrink(const RunContext& context, std::unique_ptr<Instance>& warm,
                      const std::vector<const Observation*>& starts, const Wanted& wanted,
                      std::chrono::steady_clock::time_point deadline);

/// With its notes, and the subject's own lines to reproduce it.
Counterexample completed(Counterexample failure, Subject& subject);

}  // namespace splinecert
