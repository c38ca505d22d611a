#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <stdexcept>

#include "arguments.hpp"
#include "environment.hpp"
#include "kernels/kernels.hpp"
#include "periodic.hpp"
#include "state.hpp"

namespace splinecert::fast {
namespace detail {

AlignedArray::AlignedArray(std::size_t size)
    : memory_(std::make_unique_for_overwrite<double[]>(size + 2 * most_lanes)), size_(size) {
  void* start = memory_.get();
  std::size_t room = (size + 2 * most_lanes) * sizeof(double);
  data_ = static_cast<double*>(
      std::align(most_lanes * sizeof(double), (size + most_lanes) * sizeof(double), start, room));
  std::fill_n(data_ + size, most_lanes, 0.0);
}

AxisState::AxisState(int degree, std::span<const double> knots, bool is_periodic)
    : n(degree), periodic(is_periodic), knots_(knots.size()) {
  const DefaultEnvironment environment;
  if (degree < 0) throw std::invalid_argument("the degree must not be negative");
  if (periodic) check_period(degree, knots);
  const std::size_t outer = periodic ? 0 : degree;  // the knots beyond each end
  const std::size_t ends = outer + 1;
  if (knots.size() / 2 < ends) {
    throw std::invalid_argument("degree " + std::to_string(degree) + " needs at least " +
                                std::to_string(2 * ends) + " knots, not " + std::to_string(knots.size()));
  }
  least_gap = copy_knots(knots, knots_.data());
  if (least_gap == 0) {
    check_knots(knots);
    least_gap = std::numeric_limits<double>::max();
    for (std::size_t i = 1; i < knots.size(); ++i) {
      if (knots[i - 1] < knots[i]) least_gap = std::min(least_gap, knots[i] - knots[i - 1]);
    }
  }
  t = knots_.data();
  size = knots.size() - ends;
  lower = t[outer];
  upper = t[size];
  if (lower == upper) {
    throw std::invalid_argument("the domain is empty: knots[" + std::to_string(n) + "] and knots[" +
                                std::to_string(size) + "] are both " + text(lower));
  }
  for (first_span = outer; t[first_span + 1] == lower;) ++first_span;
  for (last_span = size - 1; t[last_span] == upper;) --last_span;
  moderate = least_gap > 1 / moderate_limit && std::max(-knots.front(), knots.back()) < moderate_limit;
  plain_search_.candidates = last_span - first_span + 1;
  if (periodic) describe_period();
}

void AxisState::describe_period() {
  std::size_t most_copies = first_span + size - last_span;  // of the seam
  for (std::size_t i = first_span + 1, copies = 0; i <= last_span; ++i) {
    copies = t[i] == t[i - 1] ? copies + 1 : 1;
    most_copies = std::max(most_copies, copies);
  }
  smooth_orders = n + 1 - static_cast<int>(std::min<std::size_t>(most_copies, n + 1));
  const auto is_double = [&](std::ptrdiff_t i) {
    const Position knot = knot_at(*this, i);
    return std::isfinite(nearest(knot)) && is_zero(knot - Position{this, nearest(knot)});
  };
  for (int i = 1; shifts_exactly && i <= n; ++i)
    shifts_exactly = is_double(-i) && is_double(static_cast<std::ptrdiff_t>(size) + i);
}

const AxisState& AxisState::derived(int order) const {
  if (order == 0) return *this;
  return derived_.get(order, [&] {
    return std::make_unique<AxisState>(n - order,
                                       knots().subspan(order, knots().size() - 2 * std::size_t(order)));
  });
}

const Axis& AxisState::spelt_out() const {
  return spelt_out_.get(0, [&] {
    std::vector<double> knots = rounded_knots(*this, -n, static_cast<std::ptrdiff_t>(size) + n);
    constexpr double largest = std::numeric_limits<double>::max();
    for (double& knot : knots) knot = std::clamp(knot, -largest, largest);
    return std::make_unique<Axis>(n, knots);
  });
}

void AxisState::write_geometry(std::size_t span, double* geometry) const {
  double* reciprocal = std::copy_n(t + span + 1 - n, 2 * n, geometry);
  for (int k = 1; k <= n; ++k) {
    for (int j = 0; j < k; ++j) *reciprocal++ = 1 / (geometry[n + j] - geometry[n - k + j]);
  }
}

Search AxisState::make_search() const {
  constexpr std::size_t buckets_per_span = 4;
  constexpr std::size_t most_spans = std::numeric_limits<std::int32_t>::max() / (2 * buckets_per_span);
  if (!moderate || size > most_spans) return plain_search_;

  // With four buckets a span, knots whose gaps are within a factor of four of the mean need one halving.
  // Knots are put in buckets by the formula that points use, which never decreases, so rounding is harmless.
  const std::size_t count = buckets_per_span * plain_search_.candidates;
  Search search{.candidates = 1,
                .buckets = std::vector<std::int32_t>(count + 1),
                .buckets_per_unit = static_cast<double>(count) / (upper - lower),
                .last_bucket = static_cast<double>(count - 1)};
  if (std::isinf(search.buckets_per_unit)) return plain_search_;
  for (std::size_t l = first_span + 1; l <= last_span; ++l) {
    const std::size_t knots_in_bucket = ++search.buckets[bucket(t[l], search) + 1];
    search.candidates = std::max(search.candidates, knots_in_bucket + 1);
  }
  const auto latest = static_cast<std::int32_t>(last_span + 1 - search.candidates);
  auto span = static_cast<std::int32_t>(first_span);
  for (std::int32_t& first : search.buckets) {
    span += first;
    first = std::min(span, latest);
  }
  allow_guesses(search);
  return search;
}

void AxisState::allow_guesses(Search& search) const {
  // A point in doubt sends its whole block to the buckets, so guessing pays only if few are.
  constexpr double largest_deviation = 0x1p-12;
  search.spans_per_unit = static_cast<double>(plain_search_.candidates) / (upper - lower);
  double deviation = std::numeric_limits<double>::epsilon();
  for (std::size_t l = first_span; l <= last_span + 1; ++l) {
    deviation = std::max(deviation,
                         std::abs(search.place(t[l] - lower) - (static_cast<double>(l - first_span) - 0.5)));
    if (!(deviation < largest_deviation)) return;
  }
  search.sure_distance = 0.5 - 2 * deviation;  // twice, for the roundings here
}

double AxisState::find_spacing() const {
  // Of b - a and b - h, the one that takes away the larger number is exact; so the three tests prove that
  // a + h = b. Arithmetic would never give back a knot that is -0.
  const auto same = [](double a, double b) {
    return std::bit_cast<std::uint64_t>(a) == std::bit_cast<std::uint64_t>(b);
  };
  double h = moderate ? t[1] - t[0] : 0;
  for (std::size_t i = 1; h > 0 && i <= size + n; ++i) {
    const double a = t[i - 1];
    const double b = t[i];
    if (!(same(a + h, b) && same(b - h, a) && b - a == h && t[0] + static_cast<double>(i) * h == b)) h = 0;
  }
  h = std::abs(h);
  spacing_.store(h, std::memory_order_relaxed);
  return h;
}

double AxisState::gain(int order) const {
  double result = 1;
  for (int i = 0; i < order; ++i) result *= std::max(1.0, 2.0 * n / least_gap);
  return result;
}

AlignedArray AxisState::make_geometry() const {
  AlignedArray table(size * geometry_size(n));
  std::fill_n(table.data(), table.view().size(), 0.0);
  for (std::size_t l = first_span; l <= last_span; ++l) {
    if (t[l] < t[l + 1]) write_geometry(l, table.data() + l * geometry_size(n));
  }
  return table;
}

}  // namespace detail

Axis::Axis(int degree, std::span<const double> knots, bool periodic)
    : state_(std::make_shared<detail::AxisState>(degree, knots, periodic)) {}

bool Axis::periodic() const {
  return state_->periodic;
}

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
  const detail::DefaultEnvironment environment;
  if (state_->periodic && std::isfinite(x)) return span_at(wrap(*state_, x, side), side);
  return state_->span(x, side);
}

}  // namespace splinecert::fast
