// The two ways in which replies are judged: as rows of values at points, and as splines.
#pragma once

#include <splinecert/properties/exact.hpp>

#include "judge/oracle.hpp"
#include "judge/scorecard.hpp"

namespace splinecert {

/// Keeps the last oracle, since laws ask many things of one spline.
class OracleCache {
 public:
  explicit OracleCache(const Standard& standard) : standard_(standard) {}
  const Oracle& of(const SplineData& spline);
  [[nodiscard]] const Standard& standard() const { return standard_; }

 private:
  Standard standard_;
  SplineData spline_;
  std::optional<Oracle> oracle_;
};

/// Each row of the reply holds the values of the oracle's spline at a point, for each order in turn.
void judge_rows(const Request& request, const Reply& reply, const Oracle& oracle, Scorecard& card);

/// What those rows should be.
std::vector<Expected> expected_rows(const Request& request, const Oracle& oracle, Side usual);

/// What a returned spline must be: a function, or its derivative along the request's axis.
struct Target {
  ExactSpline function;
  Scaler scaler;
  int order = 0;
};

/// Judges the splines of a reply as functions on their domains.
void judge_splines(const Request& request, std::span<const SplineData> reply,
                   std::span<const std::string> digits, Scorecard& card);

/// The number of control points that share their indices along this axis and those before it.
inline std::size_t control_points_after(const ExactSpline& spline, std::size_t axis) {
  std::size_t count = 1;
  for (std::size_t v = axis + 1; v < spline.variables(); ++v) count *= spline.axes()[v].size();
  return count;
}

}  // namespace splinecert
