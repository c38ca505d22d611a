// The list of workloads, and their data.
#include "workload.hpp"

#include <algorithm>
#include <cmath>
#include <random>

namespace splinecert::bench {

std::vector<Workload> workloads() {
  return {
      {.name = "cubic-sorted", .target = 3, .wide_target = 6, .sorted = true},
      {.name = "cubic-shuffled", .target = 7.5, .wide_target = 15},
      {.name = "degree7", .target = 4, .wide_target = 8, .degree = 7},
      {.name = "bicubic", .target = 4, .wide_target = 8, .size = 100, .variables = 2, .components = 3},
      {.name = "grid",
       .target = 2,
       .wide_target = 4,
       .task = Task::grid,
       .size = 100,
       .variables = 2,
       .components = 3,
       .points = 1000},
      {.name = "tricubic", .target = 3, .wide_target = 6, .size = 64, .variables = 3},
      {.name = "single", .target = 1.5, .wide_target = 3, .batch = 1},
      {.name = "rounded", .target = 3, .wide_target = 6, .task = Task::rounded},
      {.name = "exact", .target = 6, .task = Task::exact, .points = 4096},
      {.name = "digits-100", .target = 1.5, .task = Task::digits, .points = 1 << 16, .digits = 100},
      {.name = "digits-100-degree7",
       .target = 2,
       .task = Task::digits,
       .degree = 7,
       .points = 1 << 16,
       .digits = 100},
      {.name = "digits-1000", .target = 1.5, .task = Task::digits, .points = 1 << 14, .digits = 1000},
      {.name = "digits-two-threads",
       .target = 1.8,
       .task = Task::digits,
       .points = 1 << 16,
       .threads = 2,
       .digits = 100},
      {.name = "derivative", .derivative = 1},
      {.name = "nurbs", .components = 3, .rational = true},
      {.name = "graded", .spacing = Spacing::graded},
      {.name = "clustered", .spacing = Spacing::clustered},
      {.name = "million", .size = 1000000},
      {.name = "degree20", .degree = 20},
      {.name = "batch16", .batch = 16},
      {.name = "build", .target = 0, .task = Task::build, .points = 1000},
      {.name = "build-and-1000", .task = Task::build_and_evaluate, .points = 64000, .batch = 1000},
      {.name = "refine", .target = 2, .task = Task::refine, .points = 0},
      {.name = "two-threads", .threads = 2},
  };
}

namespace {

/// The standard fixes the engine's output, but not that of its distributions.
class Random {
 public:
  double between(double low, double high) {
    return low + (high - low) * static_cast<double>(engine_() >> 11) * 0x1p-53;
  }
  Numbers several(std::size_t count, double low, double high) {
    Numbers numbers(count);
    for (double& number : numbers) number = between(low, high);
    return numbers;
  }

 private:
  std::mt19937_64 engine_{1};  // NOLINT(bugprone-random-generator-seed)
};

Numbers make_knots(const Workload& workload, Random& random) {
  const int spans = workload.size - workload.degree;
  Numbers knots(workload.degree + 1, 0.0);
  for (int i = 0; i < spans; ++i) {
    double gap =
        workload.spacing == Spacing::graded ? std::pow(1e6, 1.0 * i / spans) : random.between(0.2, 1.2);
    if (workload.spacing == Spacing::clustered && i % 100 != 0) gap *= 1e-6;
    knots.push_back(knots.back() + gap);
  }
  const double length = knots.back();
  for (double& knot : knots) knot /= length;
  knots.insert(knots.end(), workload.degree, 1.0);
  return knots;
}

Numbers make_points(const Problem& problem, Random& random) {
  Numbers points = random.several(problem.points * problem.variables, 0, 1);
  if (problem.spacing != Spacing::mild) {
    // Every span is as likely as any other, so that the points go where the knots crowd.
    for (double& x : points) {
      const int span = problem.degree + static_cast<int>(x * (problem.size - problem.degree));
      x = random.between(problem.knots[0][span], problem.knots[0][span + 1]);
    }
  }
  if (problem.sorted) std::sort(points.begin(), points.end());
  return points;
}

}  // namespace

Problem::Problem(const Workload& workload) : Workload(workload) {
  Random random;
  std::size_t control_points = 1;
  for (int axis = 0; axis < variables; ++axis) {
    knots.push_back(make_knots(workload, random));
    control_points *= size;
  }
  coefficients = random.several(control_points * components, -1, 1);
  if (rational) weights = random.several(control_points, 0.5, 2);
  for (std::size_t i = 0; i < control_points; ++i) {
    for (int k = 0; k < components; ++k) {
      homogeneous.push_back(coefficients[i * components + k] * (rational ? weights[i] : 1));
    }
    if (rational) homogeneous.push_back(weights[i]);
  }

  if (task == Task::refine) {
    for (int i = degree; i < size; ++i) new_knots.push_back((knots[0][i] + knots[0][i + 1]) / 2);
  } else if (task == Task::grid) {
    for (std::size_t i = 0; i < points; ++i)
      ticks.push_back(static_cast<double>(i) / static_cast<double>(points - 1));
    for (const double u : ticks) {
      for (const double v : ticks) coordinates.insert(coordinates.end(), {u, v});
    }
  } else {
    coordinates = make_points(*this, random);
  }
}

}  // namespace splinecert::bench
