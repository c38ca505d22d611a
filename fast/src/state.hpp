// What an Axis and a Spline hold, and the forms in which the kernels read them.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include <splinecert/fast/spline.hpp>

#include "cache.hpp"

// Loops over a degree that is known at compile time must unroll, so that their arrays become registers.
#define SPLINECERT_UNROLL _Pragma("GCC unroll 8")

namespace splinecert::fast::detail {

using Orders = std::array<int, max_variables>;

/// The kernels serve degrees up to this, and at most this many active control points; the careful path
/// serves the rest.
inline constexpr int max_kernel_degree = 25;
inline constexpr std::size_t max_kernel_window = std::size_t{1} << 16;

/// As a template argument: the degree is known only at run time.
inline constexpr int any_degree = -1;
constexpr int degree_capacity(int degree) {
  return degree == any_degree ? max_kernel_degree : degree;
}

/// Knots, coefficients and reciprocals of knot gaps below this cannot overflow in the triangle.
inline constexpr double moderate_limit = 0x1p1000;

/// Below this, neither the splitting of a double nor the low part of a reciprocal leaves the range.
inline constexpr double double_double_limit = 0x1p900;

/// An underflow is an error below 2^-1074, and the tolerance's floor is at least 2^-1022. Magnified by less
/// than this, thousands of them stay under that floor.
inline constexpr double harmless_gain = 0x1p40;

/// A result of this size or more, times the gain, drowns such errors: u times it is 2^61 of them.
inline constexpr double drowns_underflows = 0x1p-960;

/// The most doubles in a vector, on any target.
inline constexpr std::size_t most_lanes = 8;

inline constexpr std::size_t cache_line_doubles = 8;

/// About what the second-level cache holds. Larger arrays are prefetched, or not made at all.
inline constexpr std::size_t cached_doubles = std::size_t{1} << 16;

/// Doubles that start on a cache line and have zeros after them, so that a vector load may start at any of
/// them.
class AlignedArray {
 public:
  AlignedArray() = default;
  /// Left for the caller to fill.
  explicit AlignedArray(std::size_t size);

  [[nodiscard]] double* data() { return data_; }
  [[nodiscard]] const double* data() const { return data_; }
  [[nodiscard]] std::span<const double> view() const { return {data_, size_}; }

 private:
  std::unique_ptr<double[]> memory_;
  double* data_ = nullptr;
  std::size_t size_ = 0;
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
  return (count + 3) & ~3;
}
constexpr int geometry_size(int n) {
  return round_up_to_four(2 * n + cell_count(n));
}

/// How to find a span: by halving a run of candidates, which a table of buckets makes short.
struct Search {
  std::size_t candidates = 0;
  std::vector<std::int32_t>
      buckets{};  ///< if any: for each of equal parts of the domain, its first candidate
  double buckets_per_unit = 0;
  double last_bucket = 0;

  /// Where the breakpoints are about equally spaced, the l-th span of the domain has its middle near place l.
  /// The place never decreases with x, rounded or not, and no breakpoint's is within `sure_distance` of a
  /// whole number. So a point whose place is that near to l lies strictly inside span l.
  [[nodiscard]] double place(double from_lower) const { return from_lower * spans_per_unit - 0.5; }
  double spans_per_unit = 0;
  double sure_distance = 0;  ///< 0 for other breakpoints
};

/// The kernels read only ordinary axes. A periodic one has the knots and spans of one period, and no
/// geometry.
class AxisState {
 public:
  AxisState(int degree, std::span<const double> knots, bool is_periodic = false);

  /// The search for this many more points.
  const Search& search(std::size_t points) const {
    const Search* tabled = search_.get(points, size, [&] { return make_search(); });
    return tabled != nullptr ? *tabled : plain_search_;
  }

  /// The geometry of every span by its index, for this many more points; or null, if it is to be worked out.
  const double* geometry(std::size_t points) const {
    // Beyond the second-level cache, dividing is quicker than fetching.
    if (n == 0 || size * geometry_size(n) > cached_doubles) return nullptr;
    const AlignedArray* table = geometry_.get(points, 2 * size, [&] { return make_geometry(); });
    return table != nullptr ? table->data() : nullptr;
  }

  /// The h with t_i = t_0 + i h for every knot, exactly and also as doubles compute it; or else 0.
  double spacing() const {
    const double known = spacing_.load(std::memory_order_relaxed);
    return known >= 0 ? known : find_spacing();
  }

  /// A bound, at least 1, on the factor by which this many derivatives can enlarge an error.
  double gain(int order) const;

  /// The axis of the derivative of this order, which is at most the degree.
  const AxisState& derived(int order) const;

  /// For a periodic axis, the ordinary one on t_{-n} .. t_{m+n}, rounded. Knots beyond the range of doubles
  /// become the largest, so it is right only on the spans for which has_double_knots() holds.
  const Axis& spelt_out() const;
  /// Whether all the knots that the piece on this span depends on are sure to be doubles.
  bool has_double_knots(std::size_t span) const {
    return shifts_exactly || (span + 1 >= static_cast<std::size_t>(n) && span + n <= size);
  }

  std::size_t span(double x, Side side) const {
    const Search* tabled = search_.find();
    return span(x, side, tabled != nullptr ? *tabled : plain_search_);
  }
  std::size_t span(double x, Side side, const Search& with) const {
    std::size_t found = first_span;
    if (!with.buckets.empty() && x >= lower) found = with.buckets[bucket(x, with)];
    if (with.candidates == 2) [[likely]] {
      return found + halve(t + found, 1, x, side);
    }
    for (std::size_t left = with.candidates; left > 1; left -= left / 2) {
      found += halve(t + found, left / 2, x, side);
    }
    return found;
  }

  /// `half` if the point has reached that knot, or else 0. A branch here would be mispredicted.
  static std::size_t halve(const double* knots, std::size_t half, double x, Side side) {
    return half & -static_cast<std::size_t>(side == Side::right ? knots[half] <= x : knots[half] < x);
  }

  bool suits_double_double() const {
    return least_gap > 1 / double_double_limit && std::max(-t[0], t[size + n]) < double_double_limit;
  }
  bool contains(double x) const { return lower <= x && x <= upper; }
  /// Whether there is a value at x without a rule for points outside.
  bool admits(double x) const { return periodic ? std::isfinite(x) : contains(x); }
  /// Whether the kernels can take x as it is: not from another period, nor on the seam, where the side
  /// matters.
  bool is_at_home(double x) const { return periodic ? lower < x && x < upper : contains(x); }

  /// The control points that are active on a span are index(first_active(span) + j), for j from 0 to n.
  std::size_t first_active(std::size_t span) const { return periodic ? span : span - n; }
  std::size_t index(std::size_t i) const { return i < size ? i : i % size; }

  std::span<const double> knots() const { return knots_.view(); }
  void write_geometry(std::size_t span, double* geometry) const;

  int n;
  const double* t = nullptr;
  std::size_t size = 0;
  std::size_t first_span = 0;  ///< the first and last spans of the domain that are not empty
  std::size_t last_span = 0;
  double lower = 0;
  double upper = 0;
  double least_gap = 0;  ///< between distinct knots; or a millionth less
  bool moderate = false;
  bool periodic;
  bool shifts_exactly = true;  ///< if periodic: whether the knots of the spelt-out form are all doubles
  int smooth_orders = 0;       ///< if periodic: the derivatives of lower order than this are continuous

 private:
  std::size_t bucket(double x, const Search& with) const {
    return static_cast<std::int32_t>(std::min((x - lower) * with.buckets_per_unit, with.last_bucket));
  }
  void describe_period();
  Search make_search() const;
  void allow_guesses(Search& search) const;
  double find_spacing() const;
  AlignedArray make_geometry() const;

  AlignedArray knots_;
  mutable std::atomic<double> spacing_ = -1;  ///< negative until it is asked for
  Search plain_search_;
  Amortised<Search> search_;
  Amortised<AlignedArray> geometry_;
  Cache<int, AxisState> derived_;
  Cache<int, Axis> spelt_out_;
};

/// With `absolute`, every coefficient is replaced by its size and every difference by a sum, which gives the
/// scale S of the error bound in place of the result.
enum class Terms : std::uint8_t { actual, absolute };

/// A polynomial spline as the kernels read it: a Spline itself, one of its derivatives or, with weights, a
/// derivative of the w_i c_i with the w_i as one more component. Along a periodic axis it is one period, on
/// ordinary knots: spelt out if that rounds no knot, or else clamped at the seam.
struct Form {
  std::array<const AxisState*, max_variables> axes{};
  std::vector<Axis> own_axes;  ///< what `axes` points to, for a periodic spline
  std::size_t variables = 0;
  std::size_t width = 0;  ///< components
  AlignedArray coefficients;
  bool fits_kernels = false;  ///< see paths.hpp, for this and the next two
  bool uses_pieces = false;
  std::size_t window = 0;  ///< how many coefficients a point reads, if it fits the kernels
  Amortised<AlignedArray> pieces;
  Amortised<AlignedArray> enclosing_pieces;

  /// Along every axis.
  [[nodiscard]] bool has_degree(int n) const {
    return std::all_of(axes.data(), axes.data() + variables,
                       [n](const AxisState* axis) { return axis->n == n; });
  }
};

/// Which derivatives are given together: all up to some orders, the first ones, or all up to a total order
/// of 2.
enum class Selection : std::uint8_t { box, gradient, hessian };
struct DerivativeSet;

class SplineState {
 public:
  SplineState(std::vector<Axis> axes, std::span<const double> coefficients, std::size_t components,
              std::span<const double> weights);
  SplineState(const SplineState&) = delete;
  SplineState& operator=(const SplineState&) = delete;
  ~SplineState();

  const DerivativeSet& derivative_set(Selection selection, const Orders& last) const;

  /// Null if an order is above its degree, so that the form is zero.
  const Form* form(const Orders& orders, Terms terms = Terms::actual) const;

  /// A bound, at least 1, on the factor by which this derivative can enlarge an error made on the way to it.
  double gain(const Orders& orders) const;

  /// A result that was computed with its derivatives' factors multiplied in last is safe from the underflows
  /// on the way if it has this size. It is 0 for all but extreme splines and high orders.
  double least_trusted(const Orders& orders) const {
    const double magnified = gain(orders) * std::max(1.0, largest_coefficient);
    return magnified < harmless_gain ? 0 : drowns_underflows * magnified;
  }

  bool rational() const { return !weights.view().empty(); }
  const AxisState& axis(std::size_t v) const { return *plain.axes[v]; }

  std::vector<Axis> axes;
  Form plain;  ///< the coefficients as given, without the weights
  AlignedArray weights;
  double largest_coefficient = 0;  ///< in size; or a millionth more
  double weight_scale = 1;         ///< the power of two that brings the least weight to between 1 and 2
  double weight_ratio = 1;         ///< the largest over the least
  bool periodic = false;           ///< along any axis
  Cache<int, Spline> spelt_out;    ///< for all_spelt_out()

 private:
  std::unique_ptr<Form> build_form(const Orders& orders, Terms terms) const;
  void open_form(Form& form, const Orders& orders, std::span<const double> values) const;

  Cache<std::pair<Orders, Terms>, Form> forms_;
  Cache<std::pair<Selection, Orders>, DerivativeSet> sets_;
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
