// Random inputs for the studies.
#pragma once

#include <cstdint>
#include <random>
#include <string>
#include <vector>

#include <splinecert/reports/study.hpp>

#include "problem.hpp"

namespace splinecert::reports {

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

/// Each end degree + 1 times, and each other breakpoint as often as it is listed, but no more than that.
std::vector<double> clamped_knots(int degree, const std::vector<double>& breakpoints);

/// Uniform points in every span that is not empty.
std::vector<double> random_points(Random& random, const std::vector<double>& breakpoints,
                                  std::size_t each_span);

/// All of a random spline but the knots of its first variable. Any other variable has two ordinary spans.
struct Shape {
  int degree = 5;
  std::size_t variables = 1;
  double weight_ratio = 0;  ///< weights are between 1 and this; 0 for none
  int spread = 0;           ///< coefficients are uniform in (-1, 1), each times Random::small(spread)

  /// For a study's setup: empty for curves without weights.
  [[nodiscard]] std::string sentences() const;
};

Shape shape_of(const StudyOptions& options, int degree);

SplineData random_spline(Random& random, const Shape& shape, std::vector<double> knots);

/// The spline's value at points with these first coordinates, and random others.
Problem problem_at(Random& random, SplineData spline, const std::vector<double>& places);

/// A random clamped spline on these breakpoints, at random points in each span.
Problem random_problem(Random& random, const Shape& shape, const std::vector<double>& breakpoints,
                       std::size_t each_span);

}  // namespace splinecert::reports
