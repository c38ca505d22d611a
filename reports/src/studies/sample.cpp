#include "sample.hpp"

#include <algorithm>
#include <cmath>

namespace splinecert::reports {

double Random::between(double low, double high) {
  return low + (high - low) * std::ldexp(static_cast<double>(engine_() >> 11), -53);
}

double Random::small(int most) {
  return std::ldexp(1.0, -static_cast<int>(index(most + 1)));
}

std::vector<double> random_breakpoints(Random& random, std::size_t spans, double start, double gap_ratio) {
  std::vector<double> breakpoints{start};
  for (std::size_t i = 0; i < spans; ++i) {
    const double gap = random.between(1, 2);
    const bool narrow = random.index(2) == 0 && i > 0;
    breakpoints.push_back(breakpoints.back() + (narrow ? gap / gap_ratio : gap));
  }
  return breakpoints;
}

SplineData random_spline(Random& random, int degree, const std::vector<double>& breakpoints, int spread) {
  std::vector<double> knots(degree, breakpoints.front());
  knots.insert(knots.end(), breakpoints.begin(), breakpoints.end());
  knots.insert(knots.end(), degree, breakpoints.back());
  SplineData spline{{degree}, {knots}, 1, {}};
  for (std::size_t i = 0; i < spline.size(0); ++i) {
    // The division fills the significand: multiples of 2^-52 would subtract without any rounding.
    const double coefficient = random.between(-3, 3) / 3;
    spline.coefficients.push_back(coefficient * random.small(spread));
  }
  return spline;
}

std::vector<double> random_points(Random& random, const std::vector<double>& breakpoints,
                                  std::size_t each_span) {
  std::vector<double> points;
  for (std::size_t i = 0; i + 1 < breakpoints.size(); ++i) {
    for (std::size_t k = 0; k < each_span; ++k) {
      const double below_next = std::nextafter(breakpoints[i + 1], breakpoints[i]);
      points.push_back(std::min(random.between(breakpoints[i], breakpoints[i + 1]), below_next));
    }
  }
  return points;
}

void Errors::add(std::span<const double> got, std::span<const Target> targets) {
  for (std::size_t i = 0; i < targets.size(); ++i) {
    const Target& target = targets[i];
    const double normwise = scaled_error(got[i], target, unit_roundoff * target.normwise_scale);
    worst_componentwise = std::max(worst_componentwise,
                                   scaled_error(got[i], target, unit_roundoff * target.componentwise_scale));
    worst_normwise = std::max(worst_normwise, normwise);
    normwise_squares += Precise(normwise) * normwise;
    ++values;
  }
}

double Errors::rms_normwise() const {
  return static_cast<double>(sqrt(normwise_squares / values));
}

double tolerance_constant(int degree) {
  std::vector<double> knots(degree + 1, 0.0);
  knots.insert(knots.end(), degree + 1, 1.0);
  const SplineData one{{degree}, {knots}, 1, std::vector<double>(degree + 1, 1.0)};
  return static_cast<double>(find_targets(one, std::vector{0.0})[0].componentwise_tolerance / unit_roundoff);
}

}  // namespace splinecert::reports
