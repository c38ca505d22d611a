// The largest distance between two splines at equal parameters. It bounds from above the Hausdorff distance
// between their shapes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <vector>

#include <splinecert/certified/answer.hpp>

namespace splinecert::certified {

struct CompareOptions {
  std::vector<int> derivative{};  ///< an order for each variable; empty for the values
  /// The interval is narrowed past Effort::width if that is needed to put it on one side of this.
  std::optional<double> tolerance{};
};

enum class Verdict : std::uint8_t {
  within,     ///< the distance is nowhere above the tolerance
  beyond,     ///< it is above the tolerance at Distance::at
  not_shown,  ///< neither could be shown
};

struct Distance {
  Interval interval;
  Location at;                       ///< where the distance is at least interval.lower
  bool settled = true;               ///< false if the work limit left the interval wider than was asked
  std::optional<Verdict> verdict{};  ///< if there is a tolerance
};

/// Spline::on_domain_of() mends it.
class DomainsDiffer : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

/// Throws std::invalid_argument unless the variables, the components and the domains are the same.
void check_comparable(const Spline& a, const Spline& b);

/// The least upper bound of the Euclidean distance over the domain.
Distance compare(const Spline& a, const Spline& b, const CompareOptions& options = {},
                 const Effort& effort = {});

struct Strip {
  Interval along;  ///< the part of the axis
  Interval distance;
};

/// The largest distance in each of `count` equal parts of one axis, over all values of the other variables.
std::vector<Strip> distance_profile(const Spline& a, const Spline& b, std::size_t count, std::size_t axis = 0,
                                    const std::vector<int>& derivative = {}, const Effort& effort = {});

}  // namespace splinecert::certified
