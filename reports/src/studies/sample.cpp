#include "sample.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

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

long double scaled_error(double got, const Truth& truth, long double scale) {
  if (std::isnan(got)) return std::numeric_limits<long double>::infinity();
  return got == truth.value ? 0 : std::abs(got - truth.value) / scale;
}

void Errors::add(std::span<const double> got, std::span<const Truth> truths) {
  for (std::size_t i = 0; i < truths.size(); ++i) {
    const Truth& truth = truths[i];
    const long double normwise = scaled_error(got[i], truth, unit_roundoff * truth.normwise_scale);
    worst_componentwise =
        std::max(worst_componentwise, scaled_error(got[i], truth, unit_roundoff * truth.componentwise_scale));
    worst_normwise = std::max(worst_normwise, normwise);
    normwise_squares += normwise * normwise;
    ++values;
  }
}

long double Errors::rms_normwise() const {
  return std::sqrt(normwise_squares / values);
}

long double tolerance_constant(int degree) {
  std::vector<double> knots(degree + 1, 0.0);
  knots.insert(knots.end(), degree + 1, 1.0);
  const SplineData one{{degree}, {knots}, 1, std::vector<double>(degree + 1, 1.0)};
  return Judge(one).truths(std::vector{0.0})[0].componentwise_tolerance / unit_roundoff;
}

}  // namespace splinecert::reports
