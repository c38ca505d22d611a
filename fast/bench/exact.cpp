// Exact evaluation. Both contenders take rationals and give them in lowest terms.
#include <limits>
#include <memory>

#include <splinecert/reference/batch.hpp>

#include "job.hpp"

namespace splinecert::bench {

Job make_exact_job(const Problem& problem, bool plain) {
  using reference::Rational;
  using reference::to_rationals;
  struct State {
    reference::Spline<Rational> spline;
    std::vector<Rational> points;
    std::vector<Rational> values{};
  };
  const reference::Axis<Rational> axis(problem.degree, to_rationals(problem.knots[0]));
  const auto state = std::make_shared<State>(
      State{{{axis}, to_rationals(problem.coefficients)}, to_rationals(problem.coordinates)});
  const auto batch = [state] { return reference::evaluate_batch(state->spline, state->points); };
  const auto run = [=] {
    state->values.clear();
    if (plain) {
      for (const Rational& x : state->points)
        state->values.push_back(std::move(reference::evaluate(state->spline, {x})[0]));
    } else {
      state->values = batch();
    }
  };
  return {run, state->points.size(),
          [=] { return state->values == batch() ? 0 : std::numeric_limits<double>::infinity(); }};
}

}  // namespace splinecert::bench
