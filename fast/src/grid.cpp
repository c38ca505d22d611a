// Grids. Each axis's B-splines are computed once; the first axis is summed out once for each of its
// coordinates, the second once for each pair, and so on, which leaves n + 1 products for each point.
#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "arguments.hpp"
#include "environment.hpp"
#include "evaluator.hpp"
#include "parallel.hpp"

namespace splinecert::fast {
namespace detail {
namespace {

using Coordinates = std::vector<std::span<const double>>;

/// Adjacent indices along an axis whose B-splines some coordinate needs.
struct Run {
  std::size_t first;
  std::size_t count;
};

std::vector<Run> needed_runs(const GridAxis& axis) {
  std::vector<std::int64_t> spans(axis.spans.begin(),
                                  axis.spans.begin() + static_cast<std::ptrdiff_t>(axis.count));
  std::sort(spans.begin(), spans.end());
  std::vector<Run> runs;
  for (const std::size_t span : spans) {
    if (runs.empty() || span - axis.n > runs.back().first + runs.back().count)
      runs.push_back({span - axis.n, 0});
    runs.back().count = span + 1 - runs.back().first;
  }
  return runs;
}

class Grid {
 public:
  Grid(const Form& form, const Coordinates& coordinates, Side side, std::size_t components)
      : form_(&form), components_(components) {
    for (std::size_t v = 0; v < form.variables; ++v) {
      axes_.push_back(prepare_grid_axis(*form.axes[v], side, coordinates[v]));
      runs_.push_back(v == 0 ? std::vector<Run>() : needed_runs(axes_.back()));
    }
    coefficient_strides_[form.variables - 1] = form.width;
    value_strides_[form.variables - 1] = components;
    for (std::size_t v = form.variables - 1; v > 0; --v) {
      coefficient_strides_[v - 1] = coefficient_strides_[v] * form.axes[v]->size;
      value_strides_[v - 1] = value_strides_[v] * axes_[v].count;
    }
  }

  /// The part of the grid at these coordinates of the first axis.
  void run(std::size_t begin, std::size_t end, double* values) const {
    std::vector<std::vector<double>> buffers;
    for (std::size_t v = 0; v + 1 < form_->variables; ++v)
      buffers.emplace_back(coefficient_strides_[v] + most_lanes);
    buffers.emplace_back(form_->width == components_ ? 0 : axes_.back().count * form_->width);
    descend(0, begin, end, form_->coefficients.data(), buffers, values);
  }

 private:
  void descend(std::size_t v, std::size_t begin, std::size_t end, const double* coefficients,
               std::vector<std::vector<double>>& buffers, double* values) const {
    double* buffer = buffers[v].data();
    if (v + 1 == form_->variables) {
      const std::size_t width = form_->width;
      evaluate_grid_line(axes_[v], coefficients, width, width == components_ ? values : buffer);
      for (std::size_t p = 0; width != components_ && p < end; ++p) {
        for (std::size_t c = 0; c < components_; ++c)
          values[p * components_ + c] = buffer[p * width + c] / buffer[p * width + components_];
      }
      return;
    }
    const std::size_t inner = coefficient_strides_[v + 1];
    for (std::size_t i = begin; i < end; ++i) {
      const double* rows = coefficients + (axes_[v].spans[i] - axes_[v].n) * coefficient_strides_[v];
      for (const Run& run : runs_[v + 1]) {
        combine_rows(axes_[v], i, rows + run.first * inner, coefficient_strides_[v], run.count * inner,
                     buffer + run.first * inner);
      }
      descend(v + 1, 0, axes_[v + 1].count, buffer, buffers, values + i * value_strides_[v]);
    }
  }

  const Form* form_;
  std::size_t components_;
  std::vector<GridAxis> axes_;
  std::vector<std::vector<Run>> runs_;
  std::array<std::size_t, max_variables> coefficient_strides_{};
  std::array<std::size_t, max_variables> value_strides_{};
};

/// Evaluates, as scattered points, the grid points whose index along each axis is in that axis's list.
void evaluate_scattered(const Spline& spline, const Coordinates& coordinates,
                        const std::vector<std::vector<std::size_t>>& indices, std::span<double> values,
                        const Options& options) {
  constexpr std::size_t block = std::size_t{1} << 16;
  const std::size_t variables = indices.size();
  const std::size_t components = spline.components();
  std::size_t count = 1;
  for (const auto& list : indices) count *= list.size();
  std::vector<double> points;
  std::vector<double> results;
  std::vector<std::size_t> places;
  std::array<std::size_t, max_variables> at{};
  for (std::size_t start = 0; start < count; start += block) {
    points.clear();
    places.assign(std::min(block, count - start), 0);
    for (std::size_t& place : places) {
      for (std::size_t v = 0; v < variables; ++v) {
        points.push_back(coordinates[v][indices[v][at[v]]]);
        place = place * coordinates[v].size() + indices[v][at[v]];
      }
      for (std::size_t v = variables; v-- > 0;) {
        if (++at[v] < indices[v].size()) break;
        at[v] = 0;
      }
    }
    results.resize(places.size() * components);
    evaluate(spline, points, results, options);
    for (std::size_t p = 0; p < places.size(); ++p)
      std::copy_n(&results[p * components], components, &values[places[p] * components]);
  }
}

/// For each axis, the indices of the coordinates x for which chosen(v, x) holds.
template <class Chosen>
std::vector<std::vector<std::size_t>> select(const Coordinates& coordinates, const Chosen& chosen) {
  std::vector<std::vector<std::size_t>> indices(coordinates.size());
  for (std::size_t v = 0; v < coordinates.size(); ++v) {
    for (std::size_t i = 0; i < coordinates[v].size(); ++i) {
      if (chosen(v, coordinates[v][i])) indices[v].push_back(i);
    }
  }
  return indices;
}

std::size_t grid_size(const Spline& spline, const Coordinates& coordinates) {
  if (coordinates.size() != spline.variables()) {
    throw std::invalid_argument("the grid has " + std::to_string(coordinates.size()) +
                                " axes, but the spline has " + std::to_string(spline.variables()));
  }
  std::size_t count = 1;
  for (const auto& along_axis : coordinates) count = checked_product(count, along_axis.size());
  return count;
}

}  // namespace
}  // namespace detail

void evaluate_grid(const Spline& spline, const std::vector<std::span<const double>>& coordinates,
                   std::span<double> values, const Options& options) {
  const detail::DefaultEnvironment environment;
  const detail::SplineState& state = detail::Access::state(spline);
  const detail::Orders orders = detail::checked_orders(options, spline.variables(), spline.rational());
  const std::size_t count = detail::grid_size(spline, coordinates);
  detail::check_room(values, count, spline.components());
  if (count == 0) return;
  for (const auto& along_axis : coordinates)
    detail::check_apart(values, along_axis, "the values must not overlap the coordinates");
  if (spline.variables() == 1) {
    evaluate(spline, coordinates[0], values, options);
    return;
  }
  std::vector<std::size_t> axes_left;  // by a coordinate outside the domain or the period, or NaN
  for (std::size_t v = 0; v < coordinates.size(); ++v) {
    for (std::size_t i = 0; i < coordinates[v].size(); ++i) {
      const double x = coordinates[v][i];
      if (state.axis(v).is_at_home(x)) continue;
      if (options.outside == Outside::error && !std::isnan(x) && !state.axis(v).periodic) {
        detail::throw_outside(state.axis(v), x,
                              "coordinate " + std::to_string(i) + " of axis " + std::to_string(v));
      }
      if (axes_left.empty() || axes_left.back() != v) axes_left.push_back(v);
    }
  }
  const auto redo = [&](const auto& chosen) {
    detail::evaluate_scattered(spline, coordinates, detail::select(coordinates, chosen), values, options);
  };
  const detail::Form* form = spline.rational() && orders != detail::Orders{} ? nullptr : state.form(orders);
  if (form == nullptr || !form->fits_kernels) {
    redo([](std::size_t, double) { return true; });
    return;
  }

  const detail::Grid grid(*form, coordinates, options.side, spline.components());
  constexpr std::size_t points_worth_a_thread = 2 * detail::points_worth_a_thread;  // a grid's are quicker
  detail::for_parts(coordinates[0].size(), points_worth_a_thread / (count / coordinates[0].size()),
                    options.threads,
                    [&](std::size_t begin, std::size_t end) { grid.run(begin, end, values.data()); });
  for (const std::size_t left : axes_left) {
    redo([&](std::size_t v, double x) { return v > left || state.axis(v).is_at_home(x) == (v < left); });
  }
  if (spline.rational()) {  // so that clamped corners are exact
    redo([&](std::size_t v, double x) { return x == state.axis(v).lower || x == state.axis(v).upper; });
  }
}

std::vector<double> evaluate_grid(const Spline& spline,
                                  const std::vector<std::span<const double>>& coordinates,
                                  const Options& options) {
  std::vector<double> values = detail::allocate_values(
      detail::checked_product(detail::grid_size(spline, coordinates), spline.components()));
  evaluate_grid(spline, coordinates, values, options);
  return values;
}

}  // namespace splinecert::fast
