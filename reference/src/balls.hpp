// Enclosures of a spline's values, for where exact integers would be much longer than the digits wanted.
#pragma once

#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "support.hpp"

namespace splinecert::reference::detail {

/// For each component of a derivative at a point of the domain, a number below it and one above it, from
/// arithmetic with this many bits. Nothing if those are too few to tell a divisor from zero.
std::optional<std::vector<std::pair<Rational, Rational>>> enclose(const Spline<Rational>& spline,
                                                                  std::span<const Rational> point,
                                                                  const MultiIndex& orders, Side side,
                                                                  long bits);

}  // namespace splinecert::reference::detail
