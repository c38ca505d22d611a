// The project's engines, through their public interface.
#include <splinecert/fast/spline.hpp>
#include <splinecert/fast/transform.hpp>
#include <splinecert/rounded/evaluate.hpp>

#include "contender.hpp"

namespace splinecert::bench {
namespace {

fast::Spline make_spline(const Problem& problem) {
  std::vector<fast::Axis> axes;
  for (const Numbers& knots : problem.knots) axes.emplace_back(problem.degree, knots);
  return {std::move(axes), problem.coefficients, static_cast<std::size_t>(problem.components),
          problem.weights};
}

Evaluator build(const Problem& problem) {
  fast::Spline spline = make_spline(problem);
  if (problem.task == Task::rounded) {
    return [spline](auto points, auto values) { rounded::evaluate(spline, points, values); };
  }
  if (problem.batch == 1) {
    return [spline](auto points, auto values) {
      for (std::size_t i = 0; i < points.size(); ++i) values[i] = spline(points[i]);
    };
  }
  fast::Options options{.threads = problem.threads};
  if (problem.derivative > 0) options.derivative = {problem.derivative};
  return [spline = std::move(spline), options](auto points, auto values) {
    fast::evaluate(spline, points, values, options);
  };
}

Evaluator build_grid(const Problem& problem) {
  return [spline = make_spline(problem)](auto ticks, auto values) {
    fast::evaluate_grid(spline, {ticks, ticks}, values);
  };
}

Refiner build_refiner(const Problem& problem) {
  return [&problem, spline = make_spline(problem)] {
    const fast::Spline refined = fast::refine(spline, problem.new_knots);
    return Numbers(refined.coefficients().begin(), refined.coefficients().end());
  };
}

}  // namespace

Contender ours() {
  return {"splinecert", [](const Workload&) { return true; }, build, build_grid, build_refiner};
}

}  // namespace splinecert::bench
