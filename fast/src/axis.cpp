#include <algorithm>
#include <bit>
#include <cmath>
#include <stdexcept>

#include "arguments.hpp"
#include "kernels.hpp"
#include "state.hpp"

namespace splinecert::fast {
namespace detail {

PaddedArray::PaddedArray(std::size_t size) : size_(size) {
  constexpr std::size_t padding = 8;
  data_ = std::make_unique_for_overwrite<double[]>(size + padding);
  std::fill_n(data_.get() + size, padding, 0.0);
}

AxisState::AxisState(int degree, std::span<const double> knots) : n(degree), knots_(knots.size()) {
  if (degree < 0) throw std::invalid_argument("the degree must not be negative");
  const std::size_t ends = static_cast<std::size_t>(degree) + 1;
  if (knots.size() / 2 < ends) {
    throw std::invalid_argument("degree " + std::to_string(degree) + " needs at least " +
                                std::to_string(2 * ends) + " knots, not " + std::to_string(knots.size()));
  }
  least_gap = copy_knots(knots, knots_.data());
  if (!(least_gap > 0) || !std::isfinite(knots.front()) || !std::isfinite(knots.back())) check_knots(knots);
  t = knots_.data();
  size = knots.size() - ends;
  lower = t[n];
  upper = t[size];
  if (lower == upper) {
    throw std::invalid_argument("the domain is empty: knots[" + std::to_string(n) + "] and knots[" +
                                std::to_string(size) + "] are both " + text(lower));
  }
  for (first_span = n; t[first_span + 1] == lower;) ++first_span;
  for (last_span = size - 1; t[last_span] == upper;) --last_span;
  moderate = least_gap > 1 / moderate_limit && std::max(-knots.front(), knots.back()) < moderate_limit;
  untabled_.search_steps = static_cast<int>(std::bit_width(last_span - first_span));
}

const AxisState& AxisState::derived(int order) const {
  if (order == 0) return *this;
  return *derived_.get(order, [&] {
    return std::make_unique<AxisState>(n - order,
                                       knots().subspan(order, knots().size() - 2 * std::size_t(order)));
  });
}

void AxisState::write_geometry(std::size_t span, double* geometry) const {
  double* reciprocal = std::copy_n(t + span + 1 - n, 2 * n, geometry);
  for (int k = 1; k <= n; ++k) {
    for (int j = 0; j < k; ++j) *reciprocal++ = 1 / (geometry[n + j] - geometry[n - k + j]);
  }
}

const Lookup& AxisState::lookup_or_build(std::size_t points) const {
  const bool pays = points_served_.fetch_add(points, std::memory_order_relaxed) + points >= 2 * size;
  if (!pays) return untabled_;
  return tables_.get(true, [&] { return build_tables(); }).lookup;
}

AxisState::Tables AxisState::build_tables() const {
  Tables tables{.buckets = {}, .geometry = {}, .lookup = untabled_};
  Lookup& lookup = tables.lookup;
  if (!moderate || n > max_kernel_degree || size > (std::size_t{1} << 28)) return tables;

  // With four buckets a span, knots whose gaps are within a factor of four of the mean need one step more.
  // Knots are put in buckets by the formula that points use, which never decreases, so rounding is harmless.
  const std::size_t count = 4 * (last_span - first_span + 1);
  lookup.buckets_per_unit = static_cast<double>(count) / (upper - lower);
  lookup.last_bucket = static_cast<double>(count - 1);
  tables.buckets.resize(count);
  std::size_t span = first_span;
  std::size_t fullest = 0;
  for (std::size_t b = 0; b < count; ++b) {
    tables.buckets[b] = static_cast<std::int32_t>(span);
    while (span < last_span && bucket(t[span + 1], lookup) == b) ++span;
    fullest = std::max(fullest, span - tables.buckets[b]);
  }
  lookup.buckets = tables.buckets.data();
  lookup.search_steps = static_cast<int>(std::bit_width(fullest));

  // Beyond the second-level cache, dividing is quicker than fetching.
  constexpr std::size_t most_doubles = std::size_t{1} << 16;
  constexpr std::size_t line = 64;
  const std::size_t stride = geometry_size(n);
  if (n > 0 && size * stride <= most_doubles) {
    tables.geometry.resize(size * stride + line / sizeof(double));
    void* start = tables.geometry.data();
    std::size_t room = tables.geometry.size() * sizeof(double);
    auto* geometry = static_cast<double*>(std::align(line, size * stride * sizeof(double), start, room));
    for (std::size_t l = first_span; l <= last_span; ++l) {
      if (t[l] < t[l + 1]) write_geometry(l, geometry + l * stride);
    }
    lookup.geometry = geometry;
  }
  return tables;
}

}  // namespace detail

Axis::Axis(int degree, std::span<const double> knots)
    : state_(std::make_shared<detail::AxisState>(degree, knots)) {}

int Axis::degree() const {
  return state_->n;
}

std::span<const double> Axis::knots() const {
  return state_->knots();
}

std::size_t Axis::size() const {
  return state_->size;
}

double Axis::lower() const {
  return state_->lower;
}

double Axis::upper() const {
  return state_->upper;
}

std::size_t Axis::span(double x, Side side) const {
  return state_->span(x, side);
}

}  // namespace splinecert::fast
