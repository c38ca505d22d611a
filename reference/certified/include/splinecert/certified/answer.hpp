// What the answers for a whole domain are made of, and how much work is spent on them.
#pragma once

#include <functional>
#include <stdexcept>
#include <vector>

#include <splinecert/certified/spline.hpp>

namespace splinecert::certified {

/// Holds the truth. Its ends are rounded outward, and may be infinite.
struct Interval {
  double lower = 0;
  double upper = 0;
  bool operator==(const Interval&) const = default;
};

/// A point of the domain.
struct Location {
  std::vector<Rational> point;
  /// For each variable. It is Side::left where the function may jump, and the limit from the left is meant.
  std::vector<reference::Side> side;
  /// The nearest doubles; for a limit from the left, the last double before the jump.
  std::vector<double> rounded;
};

/// Work is counted and not timed, so an answer does not depend on the machine or its load.
struct Effort {
  /// How wide the interval of a least or greatest value may be, relative to that value: from 1e-15 to 1.
  double width = 1e-9;
  /// In billions of operations on machine words, each billion of which takes up to about a second. Numbers
  /// that would fill more than 512 MiB count as past the limit too.
  double work_limit = 30;
  /// Is told now and then which share of the work limit is spent. It may throw, to cancel the work.
  std::function<void(double)> progress{};
};

/// Thrown for an exact answer that is past the work limit. An interval is left wider instead.
class WorkLimit : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace splinecert::certified
