// What is timed: a workload describes a job, and a problem is its data.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace splinecert::bench {

using Numbers = std::vector<double>;

enum class Task : std::uint8_t {
  evaluate,
  grid,
  rounded,  ///< ours is correctly rounded; the peers give their ordinary results
  exact,
  digits,  ///< Workload::digits of them, all correct
  build,
  build_and_evaluate,
  refine,  ///< insert the middle of every span
};

enum class Spacing : std::uint8_t {
  mild,       ///< gaps uniform in 0.2 .. 1.2, scaled
  graded,     ///< gaps that grow geometrically, by 10^6 in all
  clustered,  ///< mild, but 99 gaps in every 100 shrunk by 10^6
};

/// Knots are clamped on [0, 1], and every axis has the same degree and size.
struct Workload {
  std::string name;
  double target = 1;       ///< the speed wanted, over that of the fastest peer; 0 for none
  double wide_target = 0;  ///< if more is wanted with AVX-512
  Task task = Task::evaluate;
  int degree = 3;
  int size = 1000;  ///< coefficients along an axis
  int variables = 1;
  int components = 1;
  bool rational = false;
  int derivative = 0;
  Spacing spacing = Spacing::mild;
  bool sorted = false;
  std::size_t points = std::size_t{1} << 20;  ///< along each axis, for a grid
  std::size_t batch = 0;                      ///< points in one call; 0 for all
  int threads = 1;
  int digits = 0;
};

std::vector<Workload> workloads();

/// The same numbers on every machine.
struct Problem : Workload {
  explicit Problem(const Workload& workload);

  std::vector<Numbers> knots;
  Numbers coefficients;
  Numbers weights;
  Numbers homogeneous;  ///< the coefficients; with weights, (w x, w y, w z, w)
  Numbers coordinates;  ///< of the points, the variable fastest
  Numbers ticks;        ///< a grid's coordinates along each axis
  Numbers new_knots;    ///< for Task::refine
};

}  // namespace splinecert::bench
