// What an Axis and a Spline hold, and the forms in which the kernels read them.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <mutex>
#include <span>
#include <utility>
#include <vector>

#include <splinecert/fast/spline.hpp>

namespace splinecert::fast::detail {

using Orders = std::array<int, max_variables>;

/// The kernels serve degrees up to this, and at most this many active control points; the careful path
/// serves the rest.
inline constexpr int max_kernel_degree = 25;
inline constexpr std::size_t max_kernel_window = std::size_t{1} << 16;

/// Knots, coefficients and reciprocals of knot gaps below this cannot overflow in the triangle.
inline constexpr double moderate_limit = 0x1p1000;

/// Doubles with zeros after them, so that a vector load may start at any of them.
class PaddedArray {
 public:
  PaddedArray() = default;
  /// Left for the caller to fill.
  explicit PaddedArray(std::size_t size);

  [[nodiscard]] double* data() { return data_.get(); }
  [[nodiscard]] const double* data() const { return data_.get(); }
  [[nodiscard]] std::span<const double> view() const { return {data_.get(), size_}; }

 private:
  std::unique_ptr<double[]> data_;
  std::size_t size_ = 0;
};

/// Immutable values, each made on first use and kept. Finding one takes no lock.
template <class Key, class Value>
class Cache {
 public:
  template <class Make>
  const Value& get(const Key& key, Make&& make) const {
    if (const Value* found = find(key)) return *found;
    const std::lock_guard lock(mutex_);
    if (const Value* found = find(key)) return *found;
    std::unique_ptr<Node> node(new Node{key, make(), nullptr});
    node->next = std::move(owner_);
    owner_ = std::move(node);
    head_.store(owner_.get(), std::memory_order_release);
    return owner_->value;
  }

  const Value* find(const Key& key) const {
    for (const Node* node = head_.load(std::memory_order_acquire); node != nullptr; node = node->next.get()) {
      if (node->key == key) return &node->value;
    }
    return nullptr;
  }

 private:
  struct Node {
    Key key;
    Value value;
    std::unique_ptr<Node> next;
  };
  mutable std::atomic<const Node*> head_ = nullptr;
  mutable std::unique_ptr<Node> owner_;
  mutable std::mutex mutex_;
};

/// A span's geometry is its 2n nearest knots T_0 .. T_{2n-1}, where the span is [T_{n-1}, T_n], and then for
/// each cell (k, j) of the triangle, 0 <= j < k <= n, the reciprocal of T_{n+j} - T_{n-k+j}.
constexpr int cell_count(int n) {
  return n * (n + 1) / 2;
}
constexpr int cell_index(int k, int j) {
  return cell_count(k - 1) + j;
}
constexpr int round_up_to_four(int count) {
  return (count + 3) / 4 * 4;
}
constexpr int geometry_size(int n) {
  return round_up_to_four(2 * n + cell_count(n));
}

/// How the kernels find a span and its geometry. The tables only save time: without them the same numbers
/// come from a binary search and from division.
struct Lookup {
  int search_steps = 0;                   ///< halvings that remain after the bucket
  const std::int32_t* buckets = nullptr;  ///< for each of equal parts of the domain, its first possible span
  double buckets_per_unit = 0;
  double last_bucket = 0;
  const double* geometry = nullptr;  ///< of every span, by its index
};

class AxisState {
 public:
  AxisState(int degree, std::span<const double> knots);

  /// The lookup for evaluating this many more points. Tables are built once enough points have come to pay
  /// for them, so a spline that is hardly used costs no more than a copy.
  const Lookup& lookup(std::size_t points) const {
    const Tables* tables = tables_.find(true);
    return tables != nullptr ? tables->lookup : lookup_or_build(points);
  }

  /// The axis of the derivative of this order, which is at most the degree.
  const AxisState& derived(int order) const;

  std::size_t span(double x, Side side) const { return span(x, side, untabled_); }
  std::size_t span(double x, Side side, const Lookup& with) const {
    std::size_t found = first_span;
    if (with.buckets != nullptr && x >= lower) found = with.buckets[bucket(x, with)];
    for (std::size_t step = (std::size_t{1} << with.search_steps) / 2; step > 0; step /= 2) {
      const std::size_t probe = std::min(found + step, last_span);
      const bool reached = side == Side::right ? t[probe] <= x : t[probe] < x;
      found += (probe - found) & -static_cast<std::size_t>(reached);  // a branch here would be mispredicted
    }
    return found;
  }

  bool contains(double x) const { return lower <= x && x <= upper; }
  std::span<const double> knots() const { return knots_.view(); }
  void write_geometry(std::size_t span, double* geometry) const;

  int n;
  const double* t = nullptr;
  std::size_t size = 0;
  std::size_t first_span = 0;  ///< the first and last spans of the domain that are not empty
  std::size_t last_span = 0;
  double lower = 0;
  double upper = 0;
  double least_gap = 0;  ///< between distinct knots
  bool moderate = false;

 private:
  struct Tables {
    std::vector<std::int32_t> buckets;
    std::vector<double> geometry;
    Lookup lookup;
  };

  std::size_t bucket(double x, const Lookup& with) const {
    return static_cast<std::int32_t>(std::min((x - lower) * with.buckets_per_unit, with.last_bucket));
  }
  const Lookup& lookup_or_build(std::size_t points) const;
  Tables build_tables() const;

  PaddedArray knots_;
  Lookup untabled_;
  mutable std::atomic<std::size_t> points_served_ = 0;
  Cache<bool, Tables> tables_;
  Cache<int, std::unique_ptr<AxisState>> derived_;
};

/// A polynomial spline as the kernels read it: a Spline itself, one of its derivatives or, with weights, a
/// derivative of the w_i c_i with the w_i as one more component.
struct Form {
  std::array<const AxisState*, max_variables> axes{};
  std::size_t variables = 0;
  std::size_t width = 0;  ///< components
  PaddedArray coefficients;
  bool fits_kernels = false;
};

class SplineState {
 public:
  SplineState(std::vector<Axis> axes, std::span<const double> coefficients, std::size_t components,
              std::span<const double> weights);

  /// Null if an order is above its degree, so that the form is zero.
  const Form* form(const Orders& orders) const;

  /// A bound, at least 1, on the factor by which this derivative can enlarge an error made on the way to it.
  double gain(const Orders& orders) const;

  bool rational() const { return !weights.view().empty(); }
  const AxisState& axis(std::size_t v) const { return *plain.axes[v]; }

  std::vector<Axis> axes;
  Form plain;  ///< the coefficients as given, without the weights
  PaddedArray weights;
  double largest_coefficient = 0;
  double weight_scale = 1;  ///< the power of two that brings the least weight to between 1 and 2
  double weight_ratio = 1;  ///< the largest over the least

 private:
  Form build_form(const Orders& orders) const;

  Cache<Orders, Form> forms_;
};

struct Access {
  static const AxisState& state(const Axis& axis) { return *axis.state_; }
  static const SplineState& state(const Spline& spline) { return *spline.state_; }
};

/// Steps `index` through the box 0 <= index <= last in row-major order. False after the last.
inline bool advance(Orders& index, const Orders& last, std::size_t variables) {
  for (std::size_t v = std::min(variables, max_variables); v-- > 0;) {
    if (index[v]++ < last[v]) return true;
    index[v] = 0;
  }
  return false;
}

}  // namespace splinecert::fast::detail
