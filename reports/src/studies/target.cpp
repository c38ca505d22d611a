#include "target.hpp"

#include <cmath>
#include <limits>

#include <splinecert/properties/exact.hpp>
#include <splinecert/properties/judge.hpp>
#include <splinecert/reference/batch.hpp>

#include "certifier/digits.hpp"

namespace splinecert::reports {

Precise unit_roundoff(Format format) {
  return format.is_exact() ? Precise(0) : ldexp(Precise(1), -format.bits());
}

Precise Target::error_of(const reference::Unreduced& got) const {
  return Precise(got.numerator * exact.denominator - exact.numerator * got.denominator) /
         (Precise(got.denominator) * Precise(exact.denominator));
}

std::vector<Target> find_targets(const Problem& problem, Precision precision, Side side) {
  const std::vector<Truth> truths =
      Judge(problem.spline, precision).truths(problem.points, problem.derivative, side);
  std::vector<reference::Unreduced> exact = reference::evaluate_unreduced(
      widened(problem.spline, Format(precision)), widened(problem.points, Format(precision)),
      {problem.derivative, side == Side::left ? reference::Side::left : reference::Side::right});
  std::vector<Target> targets;
  targets.reserve(truths.size());
  for (const Truth& truth : truths) {
    reference::Unreduced& value = exact[targets.size()];
    const Precise rounded = Precise(value.numerator) / Precise(value.denominator);
    targets.push_back({std::move(value), rounded, truth.componentwise_scale, truth.normwise_scale,
                       truth.componentwise_tolerance, truth.normwise_tolerance});
  }
  return targets;
}

double scaled_error(const Precise& error, const Precise& scale) {
  if (isnan(error)) return std::numeric_limits<double>::infinity();
  return error == 0 ? 0 : static_cast<double>(abs(error) / scale);
}

double tolerance_constant(Problem problem) {
  problem.points.resize(problem.spline.variables());
  problem.spline.coefficients.assign(problem.spline.coefficients.size(), 1);
  const Truth truth = Judge(problem.spline).truths(problem.points, problem.derivative).front();
  return std::round(static_cast<double>(truth.normwise_tolerance / truth.normwise_scale) * 0x1p53);
}

}  // namespace splinecert::reports
