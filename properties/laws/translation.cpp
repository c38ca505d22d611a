// On knots that are h apart, B_{i+1}(x + h) = B_i(x): every span has the same pieces. Libraries keep kernels
// of their own for such knots, for cubics along every axis, for one component and for long batches. So this
// law asks for each mixture of those.
#include <algorithm>

#include "cases/reshape.hpp"
#include "laws/law.hpp"

namespace splinecert {
namespace {

void check_translates(Trial& trial) {
  const int n = trial.n;
  const Rational h = trial.exact_axis().upper() - trial.exact_axis().lower();
  Values knots;
  for (int i = -n; i <= n + 2; ++i) knots.push_back(trial.exact_axis().lower() + i * h);
  const ExactSpline basis = unit_spline(ExactAxis(n, knots));
  const Rational x = knots[n] + h * trial.draw.between(1, 6) / 7;
  const Values here = trial.at(basis, {x});
  const Values there = trial.at(basis, {x + h});
  trial.expect(std::equal(here.begin(), here.end() - 1, there.begin() + 1) && here.back() == 0);
}

SplineData with_first_components(SplineData spline, std::size_t count) {
  std::size_t place = 0;
  std::erase_if(spline.coefficients, [&](double) { return place++ % spline.components >= count; });
  spline.components = count;
  return spline;
}

void ask_each_way(Trial& trial, const SplineData& spline) {
  const std::size_t variables = spline.variables();
  const SplineData slim = with_first_components(spline, trial.subject.min_components);
  const std::vector<double> few = draw_points(trial.draw, spline, variables > 2 ? 2 : 4, trial.format, false);
  std::vector<double> batch;
  for (int count = trial.draw.between(65, 96); count > 0; --count) {
    const double* point = &few[trial.draw.below(few.size() / variables) * variables];
    batch.insert(batch.end(), point, point + variables);
  }
  trial.ask_at(slim, batch);
  const bool long_batch = trial.draw.one_in(2);
  if (slim != spline) trial.ask_at(spline, long_batch ? batch : few);
  if (variables == 1 || !trial.offers(Operation::derivatives)) return;
  Orders orders = trial.order_along(variables > 2 ? 1 : 2);
  orders[trial.draw.below(variables)] = 1;
  trial.ask_at(long_batch ? slim : spline, {few.begin(), few.begin() + std::ssize(orders)}, orders,
               Operation::derivatives);
}

void try_translation(Trial& trial) {
  check_translates(trial);
  ask_each_way(trial, trial.spline);
  SplineData uniform = trial.spline;
  for (std::size_t v = 0; v < uniform.variables(); ++v) {
    uniform.knots[v] = uniform_knots(uniform.knots[v], uniform.degree[v], trial.scope);
    if (uniform.size(v) != trial.spline.size(v)) uniform.knots[v] = trial.spline.knots[v];
  }
  if (trial.subject.unclamped && uniform != trial.spline) ask_each_way(trial, uniform);
}

}  // namespace

Law translation_law() {
  return {.name = "translation",
          .identity = "on equally spaced knots each B-spline is a translate of the one before",
          .shape = {.max_variables = 4, .points = 1, .cubic = true},
          .cases = 16,
          .run = try_translation};
}

}  // namespace splinecert
