// A result does not depend on the rest of its batch: its length, its order or its other points. A subject
// that declares itself batch_independent must also give the same bits for a point alone.
#include <algorithm>
#include <cmath>

#include <splinecert/reference/batch.hpp>

#include "laws/law.hpp"
#include "requests/knot_runs.hpp"

namespace splinecert {
namespace {

/// Around the widths of vectors and blocks, and now and then past what 12 or 16 bits can count.
std::size_t batch_length(Trial& trial) {
  const bool cheap = trial.spline.variables() == 1 && trial.spline.components <= 3 && trial.n <= 3;
  const std::size_t power = trial.index % 4 == 2 && trial.spline.variables() == 1
                                ? trial.draw.pick({256, 512, 1024, 1024, 1024})
                                : trial.draw.pick({4, 8, 16, 32, 64, 128});
  const bool is_long = std::any_of(trial.spline.knots.begin(), trial.spline.knots.end(),
                                   [](const auto& t) { return t.size() > 256; });
  if (trial.index % 30 == 5 && is_long) return 65536 + trial.draw.between(1, 200);
  if (trial.index % 12 == 11 && cheap) return 4096 + trial.draw.between(1, 200);
  return power - 1 + trial.draw.below(trial.draw.one_in(2) ? 3 : power);
}

/// Batches that nearly earn a fast path: equally spaced but for one point, or sorted but for the first or
/// last.
void ask_nearly_regular(Trial& trial) {
  const std::size_t count = trial.draw.pick({9, 16, 17, 33});
  const auto at = [&](double place) {
    return trial.format.round(between(trial.spline.lower(trial.axis), trial.spline.upper(trial.axis),
                                      place / static_cast<double>(count - 1)));
  };
  std::vector<double> x;
  while (x.size() < count) x.push_back(at(static_cast<double>(x.size())));
  const std::size_t inner = 1 + trial.draw.below(count - 2);
  const double nudge = std::ldexp(1.0, -trial.draw.between(4, trial.format.digits() - 16));
  switch (trial.index % 4) {
    case 0:
      x.back() = at(0.5);
      break;
    case 1:
      x.front() = at(static_cast<double>(count) - 1.5);
      break;
    case 2:
      x[inner] = at(static_cast<double>(inner) + nudge);
      break;
    default:
      break;
  }
  trial.ask_at(trial.spline, trial.points_at(x));
}

void try_batch_independence(Trial& trial) {
  const std::size_t variables = trial.spline.variables();
  std::vector<std::vector<double>> pool;
  for (std::size_t i = 0; i < trial.points.size(); i += variables)
    pool.emplace_back(&trial.points[i], &trial.points[i] + variables);
  if (trial.draw.one_in(2)) std::sort(pool.begin(), pool.end());

  // Runs through the pool, which is what a cached span or a sorted fast path sees, or else jumps about in it.
  const std::size_t count = batch_length(trial);
  const bool in_runs = !trial.draw.one_in(3);
  Request request{.spline = trial.spline, .derivative = Orders(variables)};
  for (std::size_t p = 0; p < count; ++p) {
    const bool stray = !in_runs || trial.draw.one_in(count);
    const std::vector<double>& point = pool[stray ? trial.draw.below(pool.size()) : p * pool.size() / count];
    request.points.insert(request.points.end(), point.begin(), point.end());
  }
  if (trial.n > 0 && trial.subject.max_derivative > 0 && trial.draw.one_in(3))
    request.derivative[trial.axis] = 1;
  trial.ask(request, trial.subject.batch_independent);
  ask_nearly_regular(trial);

  const std::size_t some = std::min<std::size_t>(pool.size(), 3);
  Values batch;
  Values one_by_one;
  for (const std::vector<double>& point : std::span(pool).last(some)) {
    const Values x = reference::to_rationals(point);
    const Values value = trial.at(trial.exact(), x);
    batch.insert(batch.end(), x.begin(), x.end());
    one_by_one.insert(one_by_one.end(), value.begin(), value.end());
  }
  if (some > 1) trial.expect(reference::evaluate_batch(trial.exact(), batch) == one_by_one);
}

}  // namespace

Law batch_independence_law() {
  return {.name = "batch-independence",
          .identity = "a result does not depend on the rest of its batch",
          .shape = {.max_degree = 12, .weights = Shape::Weights::sometimes, .max_spans = 300, .points = 32},
          .cases = 12,
          .run = try_batch_independence};
}

}  // namespace splinecert
