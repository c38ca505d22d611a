// Steps that make a request smaller.
#include <algorithm>
#include <memory>
#include <stdexcept>

#include "cases/simplify.hpp"
#include "certifier/requests.hpp"
#include "requests/knot_runs.hpp"

namespace splinecert {
namespace {

/// In an array [outer][size][inner], removes `count` indices of the middle, from `first` on.
void erase_slices(std::vector<double>& values, std::size_t size, std::size_t inner, std::size_t first,
                  std::size_t count) {
  std::size_t kept = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const std::size_t index = i / inner % size;
    if (index < first || index >= first + count) values[kept++] = values[i];
  }
  values.resize(kept);
}

/// To call while the knots still give the old sizes of the later axes.
void erase_control_points(SplineData& spline, std::size_t axis, std::size_t size, std::size_t first,
                          std::size_t count) {
  std::size_t inner = 1;
  for (std::size_t v = axis + 1; v < spline.variables(); ++v) inner *= spline.size(v);
  erase_slices(spline.coefficients, size, inner * spline.components, first, count);
  erase_slices(spline.weights, size, inner, first, count);
}

template <class T>
void erase_range(std::vector<T>& values, std::size_t first, std::size_t count) {
  const auto start = values.begin() + static_cast<std::ptrdiff_t>(first);
  values.erase(start, start + static_cast<std::ptrdiff_t>(count));
}

/// Calls remove(first, count) for runs of halving length at both ends of `size` items, and for each one alone
/// if they are few.
template <class Remove>
void for_each_run(std::size_t size, const Remove& remove) {
  for (std::size_t count = size; count > 0; count /= 2) {
    remove(size - count, count);
    if (count < size) remove(0, count);
  }
  for (std::size_t i = 1; size <= 24 && i + 1 < size; ++i) remove(i, 1);
}

void add_point_steps(const Request& request, std::vector<Simplification>& steps) {
  const std::size_t variables = request.spline.variables();
  for_each_run(request.points.size() / variables, [&](std::size_t first, std::size_t count) {
    steps.emplace_back([=](Request& r) { erase_range(r.points, first * variables, count * variables); });
  });
  for_each_run(request.knots.size(), [&](std::size_t first, std::size_t count) {
    steps.emplace_back([=](Request& r) { erase_range(r.knots, first, count); });
  });
}

/// Keeps one slice along the axis.
void drop_axis(Request& request, std::size_t axis, std::size_t kept) {
  SplineData& spline = request.spline;
  const std::size_t size = spline.size(axis);
  erase_control_points(spline, axis, size, kept + 1, size);
  erase_control_points(spline, axis, kept + 1, 0, kept);
  erase_slices(request.points, spline.variables(), 1, axis, 1);
  if (!request.derivative.empty()) erase_range(request.derivative, axis, 1);
  erase_range(spline.degree, axis, 1);
  erase_range(spline.knots, axis, 1);
  if (request.axis > axis) --request.axis;
}

/// Lowers the degree, and with it each multiplicity of n + 1, which would otherwise become degenerate.
void lower_with_full_knots(SplineData& spline, std::size_t axis) {
  std::vector<double> t = spline.knots[axis];
  const int n = spline.degree[axis];
  for (const double knot : distinct(t)) {
    if (multiplicity(t, knot) > n) t.erase(std::ranges::lower_bound(t, knot));
  }
  if (t.size() + 2 > spline.knots[axis].size() || std::ssize(t) < 2 * n) return;
  erase_control_points(spline, axis, spline.size(axis), t.size() - n, spline.size(axis));
  spline.knots[axis] = std::move(t);
  --spline.degree[axis];
}

void add_axis_steps(const Request& request, std::size_t v, std::vector<Simplification>& steps) {
  const std::size_t n = request.spline.degree[v];
  const std::size_t size = request.spline.size(v);
  if (request.spline.variables() > 1 && (!fields_of(request.operation).axis || v != request.axis)) {
    for (const std::size_t kept : {std::size_t{0}, size / 2, size - 1}) {
      steps.emplace_back([=](Request& r) { drop_axis(r, v, kept); });
    }
  }
  if (!request.derivative.empty() && request.derivative[v] > 0) {
    const int order = request.derivative[v];
    for (const int lower : {0, order / 2, order - 1})
      steps.emplace_back([=](Request& r) { r.derivative[v] = lower; });
  }
  // Interior knots go with the coefficients before them or after them, so that those at a point may stay.
  for_each_run(size - n - 1, [&](std::size_t first, std::size_t count) {
    for (const std::size_t shift : {std::size_t{0}, n + 1}) {
      steps.emplace_back([=](Request& r) {
        erase_control_points(r.spline, v, size, first + shift, count);
        erase_range(r.spline.knots[v], first + n + 1, count);
      });
    }
  });
  for (std::size_t count = size - n - 1; count > 0; count /= 2) {  // or the domain itself is cut short
    for (const bool front : {true, false}) {
      steps.emplace_back([=](Request& r) {
        erase_control_points(r.spline, v, size, front ? 0 : size - count, count);
        erase_range(r.spline.knots[v], front ? 0 : size + n + 1 - count, count);
      });
    }
  }
  if (n > 0) steps.emplace_back([=](Request& r) { lower_with_full_knots(r.spline, v); });
  for (std::size_t count = n; count > 0; count /= 2) {
    for (const int variant : {0, 1, 2}) {
      steps.emplace_back([=](Request& r) {
        erase_control_points(r.spline, v, size, variant == 0 ? 0 : size - count, count);
        erase_range(r.spline.knots[v], size + n + 1 - count, count);
        erase_range(r.spline.knots[v], 0, count);
        r.spline.degree[v] -= static_cast<int>(count);
        if (variant == 2 && !r.derivative.empty())
          r.derivative[v] = std::max(r.derivative[v] - static_cast<int>(count), 0);
      });
    }
  }
}

/// Spells the spline out for good, or else only for one of the usual steps.
std::vector<Simplification> periodic_steps(Request request, Format format, bool numbers_only) {
  const std::vector<bool> periodic = request.spline.periodic;
  request.spline = spelt_out(std::move(request.spline));
  const auto shared = std::make_shared<const Request>(std::move(request));
  std::vector<Simplification> steps{[shared](Request& r) { r = *shared; }};
  for (Simplification& step : simplifications(*shared, format, numbers_only)) {
    steps.emplace_back([shared, periodic, step = std::move(step)](Request& r) {
      std::optional<Request> simpler = simplified(*shared, step);
      if (!simpler) return;
      const auto& knots = shared->spline.knots;
      std::vector<bool> still = periodic;
      if (simpler->spline.variables() < periodic.size())
        still.erase(still.begin() +
                    (std::ranges::mismatch(knots, simpler->spline.knots).in1 - knots.begin()));
      simpler->spline = folded(std::move(simpler->spline), still);
      r = std::move(*simpler);
    });
  }
  return steps;
}

}  // namespace

void add_size_steps(const Request& request, std::vector<Simplification>& steps) {
  if (!request.routine.empty()) steps.emplace_back([](Request& r) { r.routine.clear(); });
  if (const std::optional<Operation> simpler = simpler_operation(request.operation)) {
    steps.emplace_back([=](Request& r) {
      r.operation = *simpler;
      r.side = Side::right;
      r.routine.clear();
    });
  }
  if (request.times > 1) steps.emplace_back([](Request& r) { --r.times; });
  if (request.integer_points) steps.emplace_back([](Request& r) { r.integer_points = false; });
  add_point_steps(request, steps);
  if (request.spline.rational()) steps.emplace_back([](Request& r) { r.spline.weights.clear(); });
  const std::size_t components = request.spline.components;
  for_each_run(components, [&](std::size_t first, std::size_t count) {
    steps.emplace_back([=](Request& r) {
      erase_slices(r.spline.coefficients, components, 1, first, count);
      r.spline.components -= count;
    });
  });
  for (std::size_t v = 0; v < request.spline.variables(); ++v) add_axis_steps(request, v, steps);
}

std::vector<Simplification> simplifications(const Request& request, Format format, bool numbers_only) {
  if (request.spline.any_periodic()) return periodic_steps(request, format, numbers_only);
  std::vector<Simplification> steps;
  if (!numbers_only) add_size_steps(request, steps);
  add_number_steps(request, format, steps);
  return steps;
}

std::optional<Request> simplified(const Request& request, const Simplification& step) {
  Request result = request;
  step(result);
  if (is_same(result, request)) return std::nullopt;
  try {
    validate(result);
  } catch (const std::invalid_argument&) {
    return std::nullopt;
  }
  return result;
}

}  // namespace splinecert
