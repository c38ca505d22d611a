// Turns a contender into a job, for each kind of task.
#include "job.hpp"

#include <benchmark/benchmark.h>

#include <algorithm>
#include <cmath>
#include <ctime>
#include <limits>
#include <memory>
#include <thread>

namespace splinecert::bench {
namespace {

double difference(const Numbers& got, const Numbers& expected) {
  if (got.size() != expected.size()) return std::numeric_limits<double>::infinity();
  double largest = 0;
  double scale = 0;
  for (std::size_t i = 0; i < got.size(); ++i) {
    if (std::isnan(got[i] - expected[i])) return std::numeric_limits<double>::infinity();
    largest = std::max(largest, std::abs(got[i] - expected[i]));
    scale = std::max(scale, std::abs(expected[i]));
  }
  return largest / scale;
}

Numbers every_kth_row(const Numbers& rows, std::size_t width, std::size_t k) {
  Numbers chosen;
  for (std::size_t i = 0; i < rows.size(); i += k * width)
    chosen.insert(chosen.end(), &rows[i], &rows[i] + width);
  return chosen;
}

/// Points that are sampled together: a whole line of a grid, so that a peer's cache keeps its worth.
std::size_t run_length(const Problem& problem) {
  return problem.task == Task::grid ? problem.ticks.size() : 1;
}

/// Every k-th run of points, with room for the values.
struct Sample {
  Sample(const Problem& problem, const Numbers& all_expected, std::size_t k)
      : points(every_kth_row(problem.coordinates, run_length(problem) * problem.variables, k)),
        expected(every_kth_row(all_expected, run_length(problem) * problem.components, k)),
        values(expected.size(), std::numeric_limits<double>::quiet_NaN()),
        count(points.size() / problem.variables) {}

  Numbers points;
  Numbers expected;
  Numbers values;
  std::size_t count;
};

/// Doubles the sample until it holds every point or takes half of the time allowed.
std::shared_ptr<Sample> affordable_sample(const Problem& problem, const Evaluator& evaluate,
                                          const Numbers& expected, double seconds) {
  for (std::size_t k = problem.coordinates.size() / problem.variables / run_length(problem) / 16;; k /= 2) {
    auto sample = std::make_shared<Sample>(problem, expected, k);
    if (k == 1) return sample;
    const std::clock_t start = std::clock();
    evaluate(sample->points, sample->values);
    if (static_cast<double>(std::clock() - start) > seconds / 2 * CLOCKS_PER_SEC) return sample;
  }
}

// The workloads in batches or threads have one variable and one component.
Evaluator in_batches(Evaluator evaluate, std::size_t batch) {
  return [evaluate = std::move(evaluate), batch](auto points, auto values) {
    for (std::size_t i = 0; i < points.size(); i += batch) {
      const std::size_t count = std::min(batch, points.size() - i);
      evaluate(points.subspan(i, count), values.subspan(i, count));
    }
  };
}

Evaluator in_two_threads(Evaluator first, Evaluator second) {
  return [first = std::move(first), second = std::move(second)](auto points, auto values) {
    const std::size_t half = points.size() / 2;
    std::thread other([&] { second(points.subspan(half), values.subspan(half)); });
    first(points.first(half), values.first(half));
    other.join();
  };
}

Job evaluation_job(const Problem& problem, const Contender& contender, const Numbers& expected,
                   double seconds) {
  const bool peer = contender.name != ours().name;
  const bool on_grid = problem.task == Task::grid && contender.build_grid != nullptr;
  Evaluator evaluate = on_grid ? contender.build_grid(problem) : contender.build(problem);
  if (problem.batch > 1) evaluate = in_batches(evaluate, problem.batch);
  if (problem.threads == 2 && peer) evaluate = in_two_threads(evaluate, contender.build(problem));
  const auto sample = peer && !on_grid ? affordable_sample(problem, evaluate, expected, seconds)
                                       : std::make_shared<Sample>(problem, expected, 1);
  if (on_grid) sample->points = problem.ticks;
  return {[=] { evaluate(sample->points, sample->values); }, sample->count,
          [=] { return difference(sample->values, sample->expected); }};
}

Job building_job(const Problem& problem, const Contender& contender, const Numbers& expected) {
  const auto sample = std::make_shared<Sample>(problem, expected, 1);
  const auto build = contender.build;
  const auto build_only = [&problem, build] { benchmark::DoNotOptimize(build(problem)); };
  Evaluator afresh = [&problem, build](auto points, auto values) { build(problem)(points, values); };
  // Each spline gets other points, or the branch predictor would learn a binary search by heart.
  if (problem.task == Task::build_and_evaluate) afresh = in_batches(afresh, problem.batch);
  const auto run = [=] { afresh(sample->points, sample->values); };
  const auto check = [=] {
    run();
    return difference(sample->values, sample->expected);
  };
  if (problem.task == Task::build) return {build_only, 1, check};
  return {run, sample->count / problem.batch, check};
}

Job refining_job(const Problem& problem, const Contender& contender, const Numbers& expected) {
  const Refiner refine = contender.build_refiner(problem);
  return {[=] { benchmark::DoNotOptimize(refine()); }, problem.new_knots.size(),
          [=] { return difference(refine(), expected); }};
}

}  // namespace

Numbers our_results(const Problem& problem) {
  if (problem.task == Task::refine) return ours().build_refiner(problem)();
  Numbers values(problem.coordinates.size() / problem.variables * problem.components);
  ours().build(problem)(problem.coordinates, values);
  return values;
}

Job make_job(const Problem& problem, const Contender& contender, const Numbers& expected, double seconds) {
  if (problem.task == Task::refine) return refining_job(problem, contender, expected);
  if (problem.task == Task::build || problem.task == Task::build_and_evaluate) {
    return building_job(problem, contender, expected);
  }
  return evaluation_job(problem, contender, expected, seconds);
}

}  // namespace splinecert::bench
