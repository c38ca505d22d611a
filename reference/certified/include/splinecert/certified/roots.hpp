// Every zero of a curve.
//
// The value at a knot is the limit from the right, and at the domain's upper end that from the left. So a
// jump across zero is no root, and nor is a jump away from a limit of zero.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <splinecert/certified/answer.hpp>

namespace splinecert::certified {

struct RootOptions {
  Rational level{0};                       ///< the roots are where the curve has this value
  int derivative = 0;                      ///< the order of the derivative whose roots are wanted
  std::optional<std::size_t> component{};  ///< needed if there are several
  int digits = 0;                          ///< if positive, Root::decimals has this many significant digits
};

struct Root {
  enum class Kind : std::uint8_t {
    point,
    stretch,     ///< a longest interval inside which the curve is zero
    unsearched,  ///< the rest of the domain, once the work limit is reached; it comes last
  };
  Kind kind = Kind::point;
  /// For a point, at most two doubles wide. Roots that are closer than that are each listed.
  Interval interval;
  /// For a point, the lowest order of derivative that is not zero. At a knot it is the lesser of the two
  /// sides' orders, or that of the right side if the curve jumps.
  int multiplicity = 0;
  /// With RootOptions::digits, the interval's ends rounded outward. A point's are equal or neighbours.
  std::array<std::string, 2> decimals{};
};

/// The roots in the domain of a spline of one variable, in order. A periodic one has none at its upper end,
/// which is the same point as the lower.
std::vector<Root> roots(const Spline& spline, const RootOptions& options = {}, const Effort& effort = {});

}  // namespace splinecert::certified
