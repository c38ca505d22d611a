#include "target.hpp"

#include <cmath>
#include <limits>

#include <splinecert/properties/exact.hpp>
#include <splinecert/properties/judge.hpp>
#include <splinecert/reference/batch.hpp>

namespace splinecert::reports {

std::vector<Target> find_targets(const SplineData& spline, std::span<const double> points,
                                 const std::vector<int>& derivative, Side side) {
  // On some machines a Truth's value has only a double's digits, which would hide a rounding.
  const std::vector<Truth> truths = Judge(spline).truths(points, derivative, side);
  const std::vector<reference::Rational> exact = reference::evaluate_batch(
      to_exact(spline), reference::to_rationals(points),
      {derivative, side == Side::left ? reference::Side::left : reference::Side::right});
  std::vector<Target> targets;
  for (const Truth& truth : truths) {
    targets.push_back({Precise(exact[targets.size()]), truth.nearest, truth.componentwise_scale,
                       truth.normwise_scale, truth.componentwise_tolerance, truth.normwise_tolerance});
  }
  return targets;
}

double scaled_error(double got, const Target& target, const Precise& scale) {
  if (std::isnan(got)) return std::numeric_limits<double>::infinity();
  return got == target.value ? 0 : static_cast<double>(abs(got - target.value) / scale);
}

}  // namespace splinecert::reports
