// Random inputs for the studies, and errors measured on them.
#pragma once

#include <cstdint>
#include <random>
#include <span>
#include <vector>

#include "target.hpp"

namespace splinecert::reports {

inline constexpr double unit_roundoff = 0x1p-53;

/// The standard's distributions differ from one library to the next; these draws do not.
class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  /// Uniform in [low, high).
  double between(double low, double high);
  /// Uniform in 0 .. count - 1.
  std::size_t index(std::size_t count) { return engine_() % count; }
  /// 2^-k, for k uniform in 0 .. most.
  double small(int most);

 private:
  std::mt19937_64 engine_;
};

/// Increasing numbers from `start`, with gaps between 1 and 2, each but the first divided by `gap_ratio` on
/// the toss of a coin.
std::vector<double> random_breakpoints(Random& random, std::size_t spans, double start = 0,
                                       double gap_ratio = 1);

/// The clamped spline on these breakpoints with coefficients uniform in (-1, 1), each times small(spread).
SplineData random_spline(Random& random, int degree, const std::vector<double>& breakpoints, int spread = 0);

/// Uniform points in every span.
std::vector<double> random_points(Random& random, const std::vector<double>& breakpoints,
                                  std::size_t each_span);

/// Errors, summed up in units of u S and of u M.
struct Errors {
  std::uint64_t values = 0;
  double worst_componentwise = 0;
  double worst_normwise = 0;
  Precise normwise_squares = 0;

  void add(std::span<const double> got, std::span<const Target> targets);
  [[nodiscard]] double rms_normwise() const;
};

/// The constant C of the tolerances, in one variable, as the judge has it.
double tolerance_constant(int degree);

}  // namespace splinecert::reports
