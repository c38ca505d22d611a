// Changes one thing about a request, for an experiment.
#pragma once

#include <optional>
#include <span>

#include "families/draw.hpp"
#include "traits/scope.hpp"

namespace splinecert {

/// Nothing if the result is the same, invalid or out of scope. `point` is the one that matters, if it is
/// known.
std::optional<Request> mutated(const Request& request, std::span<const double> point, const Scope& scope,
                               Draw draw);

}  // namespace splinecert
