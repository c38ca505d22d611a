// The least and the greatest value of a spline.
#pragma once

#include <vector>

#include <splinecert/certified/answer.hpp>

namespace splinecert::certified {

/// Both limits at a jump count as values.
struct Range {
  Interval min;
  Interval max;
  Location argmin;      ///< where the value is at most min.upper
  Location argmax;      ///< where the value is at least max.lower
  bool settled = true;  ///< false if the work limit left an interval wider than was asked
};

/// The range of each component over the domain. `derivative` has an order for each variable, or is empty.
std::vector<Range> range(const Spline& spline, const std::vector<int>& derivative = {},
                         const Effort& effort = {});

}  // namespace splinecert::certified
