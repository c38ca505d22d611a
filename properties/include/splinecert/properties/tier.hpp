// How ordinary a request is. docs/traits.md gives the limits of each tier.
#pragma once

#include <cstdint>
#include <string_view>

#include <splinecert/properties/request.hpp>

namespace splinecert {

/// The mildest first.
enum class Tier : std::uint8_t {
  everyday,  ///< what a user meets in a normal week
  corner,    ///< legal, and met sooner or later
  stress,    ///< all the rest
};

std::string_view to_string(Tier tier);
/// Throws std::invalid_argument, listing the names.
Tier parse_tier(std::string_view name);

/// The harshest tier of its spline, its orders and its points.
Tier tier_of(const Request& request);

}  // namespace splinecert
