// Knots as distinct values with multiplicities.
#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <optional>
#include <vector>

#include <splinecert/properties/spline_data.hpp>

#include "certifier/wide.hpp"

namespace splinecert {

inline int multiplicity(const std::vector<double>& knots, double x) {
  const auto [first, last] = std::equal_range(knots.begin(), knots.end(), x);
  return static_cast<int>(last - first);
}

inline std::vector<double> distinct(std::vector<double> sorted) {
  sorted.erase(std::unique(sorted.begin(), sorted.end()), sorted.end());
  return sorted;
}

/// The difference, unless it is rounded.
inline std::optional<double> exact_difference(double a, double b) {
  const double difference = a - b;
  const double b_again = a - difference;
  return (a - (difference + b_again)) + (b_again - b) == 0 ? std::optional(difference) : std::nullopt;
}

/// With n more at either end, if the axis is periodic.
std::vector<double> spelt_out_knots(const SplineData& spline, std::size_t axis);

/// The distinct knots of the domain.
inline std::vector<double> breakpoints(const SplineData& spline, std::size_t axis) {
  if (spline.is_periodic(axis)) return distinct(spline.knots[axis]);
  return distinct(
      {spline.knots[axis].begin() + spline.degree[axis], spline.knots[axis].end() - spline.degree[axis]});
}

/// A point between a and b, `fraction` of the way, even if b - a overflows.
inline double between(double a, double b, double fraction) {
  return std::clamp(a * (1 - fraction) + b * fraction, a, b);
}

/// How often a periodic axis has the knot t_0, which is also t_m.
inline int seam_multiplicity(const SplineData& spline, std::size_t axis) {
  const std::vector<double>& t = spline.knots[axis];
  return multiplicity(t, t.front()) + multiplicity(t, t.back()) - 1;
}

/// What the knots of one axis ask of a subject.
struct KnotTraits {
  bool unclamped = false;
  bool degenerate = false;  ///< some multiplicity is above n + 1
  bool repeated_end =
      false;  ///< an end of the domain is multiple, and not just the first or last n + 1 knots
  bool repeated_knot = false;     ///< a knot is multiple that is neither such an end, nor the first or last
  int interior_multiplicity = 0;  ///< the highest, the first and last knot apart
  std::size_t spans = 0;          ///< of the domain, without the empty ones
  double least_gap = std::numeric_limits<double>::max();  ///< between distinct knots
  Wide width;                                             ///< from the first knot to the last

  /// A periodic axis has no ends, so it is neither unclamped nor repeated there.
  KnotTraits(const SplineData& spline, std::size_t axis)
      : KnotTraits(spline.is_periodic(axis) ? KnotTraits(spelt_out_knots(spline, axis), spline.degree[axis])
                                            : KnotTraits(spline.knots[axis], spline.degree[axis])) {
    if (!spline.is_periodic(axis)) return;
    const int at_seam = seam_multiplicity(spline, axis);
    unclamped = repeated_end = false;
    repeated_knot = repeated_knot || at_seam > 1;
    interior_multiplicity = std::max(interior_multiplicity, at_seam);
    degenerate = degenerate || at_seam > spline.degree[axis] + 1;
  }

  KnotTraits(const std::vector<double>& t, int n)
      : unclamped(t.front() != t[n] || t.back() != t[t.size() - n - 1]), width(Wide(t.back()) - t.front()) {
    for (std::size_t start = 0, end = 0; start < t.size(); start = end) {
      while (end < t.size() && t[end] == t[start]) ++end;
      const int count = static_cast<int>(end - start);
      const bool outermost = start == 0 || end == t.size();
      const bool is_end = t[start] == t[n] || t[start] == t[t.size() - n - 1];
      degenerate = degenerate || count > n + 1;
      repeated_end = repeated_end || (is_end && count > (outermost ? n + 1 : 1));
      repeated_knot = repeated_knot || (count > 1 && !is_end && !outermost);
      if (!outermost) interior_multiplicity = std::max(interior_multiplicity, count);
      if (t[n] <= t[start] && t[start] < t[t.size() - n - 1]) ++spans;
      if (end < t.size()) least_gap = std::min(least_gap, t[end] - t[start]);
    }
  }
};

inline bool is_degenerate(const SplineData& spline) {
  for (std::size_t v = 0; v < spline.variables(); ++v) {
    if (KnotTraits(spline, v).degenerate) return true;
  }
  return false;
}

}  // namespace splinecert
