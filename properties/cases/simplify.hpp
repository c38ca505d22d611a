// The steps by which a request shrinks.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include <splinecert/properties/request.hpp>

#include "certifier/format.hpp"

namespace splinecert {

/// Changes the request that it was made for. It may leave it the same, or make it invalid.
using Simplification = std::function<void(Request&)>;

/// The boldest first: fewer points, variables, components, degrees and knots, and then simpler numbers. Each
/// lowers a size or shortens a number, so shrinking ends.
std::vector<Simplification> simplifications(const Request& request, Format format, bool numbers_only = false);

/// The result of a step, if it is a valid request and another one.
std::optional<Request> simplified(const Request& request, const Simplification& step);

void add_size_steps(const Request& request, std::vector<Simplification>& steps);
void add_number_steps(const Request& request, Format format, std::vector<Simplification>& steps);

}  // namespace splinecert
