// Test vectors, for another project's own tests.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>

#include <splinecert/properties/subject.hpp>

namespace splinecert {

/// Calls `write` with each of `count` lines of JSON: a spline, a derivative and points within the limits, and
/// for each point and component the exact answer and its tolerances. docs/certifying.md lists the fields.
void write_vectors(const Capabilities& limits, std::uint64_t seed, std::size_t count,
                   const std::function<void(const std::string&)>& write);

}  // namespace splinecert
