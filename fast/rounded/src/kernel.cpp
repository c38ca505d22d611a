// Enclosures in double-double, one point in each lane: de Boor's triangle or Horner's rule on a curve, and
// in general the sum of the coefficients times the B-splines, one axis at a time.
#include <hwy/aligned_allocator.h>

#include <algorithm>
#include <new>

#include "kernels/pieces.hpp"
#include "leibniz.hpp"
#include "task.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernel.cpp"
#include <hwy/foreach_target.h>

#include "kernels/spans-inl.hpp"
#include "number-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace splinecert::fast::detail::HWY_NAMESPACE {
namespace {

/// If both ends of the enclosure round to the same double, so does everything between them.
HWY_INLINE void round_or_defer(const RoundingTask& task, const Number& result, std::size_t count,
                               std::size_t index, std::size_t stride, double* values,
                               std::vector<Enclosure>& undecided) {
  const Pair value = exact_sum(result.high, result.low);
  const V radius = hn::MulAdd(result.size, splat(task.relative_error), splat(task.absolute_error));
  const V above = value.high + (value.low + radius);
  const auto decided = hn::Eq(above, value.high + (value.low - radius));
  store_lanes(above, count, stride, values + index);
  if (HWY_LIKELY(hn::AllTrue(Doubles(), decided))) return;
  double parts[4][lanes];
  store(value.high, parts[0]);
  store(value.low, parts[1]);
  store(radius, parts[2]);
  store(hn::IfThenElseZero(decided, splat(1)), parts[3]);
  for (std::size_t p = 0; p < std::min(count, lanes); ++p) {
    if (parts[3][p] == 0) undecided.push_back({index + p * stride, parts[0][p], parts[1][p], parts[2][p]});
  }
}

/// In one variable: calls visit(index of the first point, points, spans) for each vector. Returns whether all
/// the points lie in the domain.
template <class Visit>
HWY_INLINE bool for_each_vector(const RoundingTask& task, const double* points, std::size_t count,
                                const Visit& visit) {
  const AxisState& axis = task.spline->axis(0);
  bool inside = true;
  for (std::size_t start = 0; start < count; start += block_size) {
    const std::size_t taken = std::min(count - start, block_size);
    double x[block_size];
    std::int64_t spans[block_size];
    take_coordinates(points + start, 1, taken, x);
    inside &= find_spans(axis, axis.search(taken), task.side, x, whole_vectors(taken), spans);
    for (std::size_t i = 0; i < taken; i += lanes) {
      visit(start + i, load(x + i), spans + i);
    }
  }
  return inside;
}

/// The commonest case, in registers: the values of one component in one variable.
template <int Degree>
bool enclose_curve(const RoundingTask& task, const double* points, std::size_t count, double* values,
                   std::vector<Enclosure>& undecided) {
  const AxisState& axis = task.spline->axis(0);
  return for_each_vector(
      task, points, count, [&](std::size_t first, V point, const std::int64_t* spans) HWY_ATTR {
        V t[round_up_to_four(2 * Degree)];
        V c[round_up_to_four(Degree + 1)];
        load_columns(Rows(axis.t, spans, 1), 1 - Degree, 2 * Degree, t);
        load_columns(Rows(task.spline->plain.coefficients.data(), spans, 1), -Degree, Degree + 1, c);
        Number a[Degree + 1];
        SPLINECERT_UNROLL
        for (int j = 0; j <= Degree; ++j) a[j] = exactly(c[j]);
        SPLINECERT_UNROLL
        for (int k = Degree; k >= 1; --k) {
          SPLINECERT_UNROLL
          for (int j = 0; j < k; ++j)
            a[j] = interpolate(make_step(t[Degree - k + j], t[Degree + j], point), a[j], a[j + 1]);
        }
        round_or_defer(task, a[0], count - first, first, 1, values, undecided);
      });
}

/// With the steps that made the pieces, Horner's rule takes under 5 n + 4 steps. That is less than three
/// times the 2 n + 1 that the task allows for, and the bound goes by their square.
constexpr double horner_allowance = 3 * 3;

/// Horner's rule on the pieces of pieces.hpp.
template <int Degree>
bool enclose_pieces(const RoundingTask& task, const double* table, const double* points, std::size_t count,
                    double* values, std::vector<Enclosure>& undecided) {
  const AxisState& axis = task.spline->axis(0);
  const int n = Degree == any_degree ? axis.n : Degree;
  const std::size_t width = task.spline->plain.width;
  return for_each_vector(
      task, points, count, [&](std::size_t first, V point, const std::int64_t* spans) HWY_ATTR {
        const Rows rows(table, spans, piece_size(n, 3 * width));
        V header[piece_header];
        load_four(rows, 0, header);
        const auto scaled = [&](Pair a) HWY_ATTR { return Pair{a.high * header[2], a.low * header[2]}; };
        const Pair p = scaled(exact_difference(header[1], point));
        const Pair q = scaled(exact_difference(point, header[0]));
        for (std::size_t c = 0; c < width; ++c) {
          V d[3][round_up_to_four(degree_capacity(Degree) + 1)];
          SPLINECERT_UNROLL
          for (std::size_t part = 0; part < 3; ++part)
            load_columns(rows, static_cast<std::ptrdiff_t>(piece_size(n, 3 * c + part)), n + 1, d[part]);
          Number sum{d[0][0], d[1][0], d[2][0]};
          Pair power = q;
          SPLINECERT_UNROLL
          for (int j = 1; j <= n; ++j) {
            sum = combine(p, p.high, sum, power, power.high, {d[0][j], d[1][j], d[2][j]});
            power = product(power, q);
          }
          sum.size = sum.size * splat(horner_allowance);
          round_or_defer(task, sum, count - first, first * width + c, width, values, undecided);
        }
      });
}

/// An array of vectors on the heap, which std::vector would not align.
template <class T>
class VectorArray {
 public:
  explicit VectorArray(std::size_t count)
      : memory_(hwy::AllocateAligned<double>((count + 1) * sizeof(T) / sizeof(double))) {
    if (!memory_) throw std::bad_alloc();
  }
  HWY_INLINE T* data() const { return reinterpret_cast<T*>(memory_.get()); }

 private:
  hwy::AlignedFreeUniquePtr<double[]> memory_;
};

/// A derivative, of an order up to the degree, of the active B-splines: the triangle transposed, in n steps.
template <int Degree>
HWY_NOINLINE void write_basis(const AxisState& axis, int order, const double* x, const std::int64_t* spans,
                              Number* HWY_RESTRICT b) {
  const int n = Degree == any_degree ? axis.n : Degree;
  V t[round_up_to_four(2 * degree_capacity(Degree))];
  load_columns(Rows(axis.t, spans, 1), 1 - n, 2 * n, t);
  b[0] = exactly(splat(1));
  SPLINECERT_UNROLL
  for (int k = 1; k <= n; ++k) {
    SPLINECERT_UNROLL
    for (int j = k - 1; j >= 0; --j) {
      Step step = make_step(t[n - k + j], t[n + j], load(x));
      if (k + order > n) {
        step.rising = product(step.inverse, {splat(k), splat(0)});
        step.falling = negated(step.rising);
      }
      const Number rising = times({step.rising.high, step.rising.low, hn::Abs(step.rising.high)}, b[j]);
      b[j + 1] = j + 1 == k ? rising : plus(b[j + 1], rising);
      b[j] = times({step.falling.high, step.falling.low, hn::Abs(step.falling.high)}, b[j]);
    }
  }
}

/// The same for order 0, where nothing is negative and each B-spline is its own size.
template <int Degree>
HWY_NOINLINE void write_values(const AxisState& axis, int /*order*/, const double* x,
                               const std::int64_t* spans, Number* HWY_RESTRICT result) {
  V t[round_up_to_four(2 * Degree)];
  load_columns(Rows(axis.t, spans, 1), 1 - Degree, 2 * Degree, t);
  const Step first = make_step(t[Degree - 1], t[Degree], load(x));
  Pair b[Degree + 1] = {first.falling, first.rising};
  SPLINECERT_UNROLL
  for (int k = 2; k <= Degree; ++k) {
    Step above = make_step(t[Degree - 1], t[Degree + k - 1], load(x));
    b[k] = product(above.rising, b[k - 1]);
    SPLINECERT_UNROLL
    for (int j = k - 1; j > 0; --j) {
      const Step below = make_step(t[Degree - k + j - 1], t[Degree + j - 1], load(x));
      b[j] = weighted_sum(above.falling, b[j], below.rising, b[j - 1]);
      above = below;
    }
    b[0] = product(above.falling, b[0]);
  }
  SPLINECERT_UNROLL
  for (int j = 0; j <= Degree; ++j) result[j] = {b[j].high, b[j].low, b[j].high};
}

/// Any spline and derivative, for one vector of points at a time. Along an axis, the B-splines take n steps,
/// and their sum with the coefficients n + 1 more.
class TensorEncloser {
 public:
  /// So many adjacent components are loaded and summed together.
  static constexpr std::size_t group = 4;

  explicit TensorEncloser(const RoundingTask& task)
      : task_(&task),
        spline_(task.spline),
        box_(spline_->rational() ? box_size(task.orders) : 0),
        basis_(lay_out()),
        derivatives_((1 + group) * box_) {}

  void move_to(std::size_t v, const double* x, const std::int64_t* spans) {
    const AxisState& axis = spline_->axis(v);
    const auto write = axis.n == 3 ? write_basis<3> : write_basis<any_degree>;
    for (int order = spline_->rational() ? 0 : task_->orders[v]; order <= std::min(task_->orders[v], axis.n);
         ++order)
      (axis.n == 3 && order == 0 ? write_values<3> : write)(axis, order, x, spans, basis(v, order));
    for (std::size_t p = 0; p < lanes; ++p) {
      corners_[p] = (v == 0 ? 0 : corners_[p] * static_cast<std::int64_t>(axis.size)) + spans[p] - axis.n;
    }
  }

  /// The `count` components from `first` on. The groups are to be asked for in order.
  void enclose(std::size_t first, std::size_t count, Number* results) {
    if (!spline_->rational()) {
      sum({task_->orders, first, count}, results);
      return;
    }
    Number* const w = derivatives_.data();
    Number* const numerators = w + box_;  // [derivative][component]
    Orders k{};
    for (std::size_t i = 0; i < box_; ++i, advance(k, task_->orders, spline_->plain.variables)) {
      if (first == 0) sum({k, weight_component, 1}, w + i);
      sum({k, first, count}, numerators + i * group);
    }
    for (std::size_t e = 0; e < count; ++e) {
      Number* const s = numerators + e;
      apply_leibniz(
          task_->orders, spline_->plain.variables,
          [&](std::size_t to, std::size_t j, std::size_t lower, double binomial) HWY_ATTR {
            const Pair factor = product(exact_sum(w[j].high, w[j].low), {splat(-binomial), splat(0)});
            s[to * group] = plus(s[to * group], times({factor.high, factor.low, w[j].size * splat(binomial)},
                                                      s[lower * group]));
          },
          [&](std::size_t to) HWY_ATTR { s[to * group] = quotient(s[to * group], w[0]); });
      results[e] = s[(box_ - 1) * group];
    }
  }

 private:
  static constexpr std::size_t weight_component = SIZE_MAX;

  /// One derivative of some components of the polynomial spline A, or of w.
  struct Wanted {
    const Orders& orders;
    std::size_t first;
    std::size_t count;
  };

  /// Gives each axis room for its B-splines, for every order, and returns the size of it all.
  std::size_t lay_out() {
    std::size_t size = 0;
    for (std::size_t v = 0; v < spline_->plain.variables; ++v) {
      const std::size_t n = spline_->axis(v).n;
      basis_at_[v] = size;
      size += (std::min<std::size_t>(task_->orders[v], n) + 1) * (n + 1);
    }
    return size;
  }
  [[nodiscard]] HWY_INLINE Number* basis(std::size_t v, int order) const {
    return basis_.data() + basis_at_[v] + order * (spline_->axis(v).n + 1);
  }

  void sum(const Wanted& wanted, Number* results) const {
    for (std::size_t v = 0; v < spline_->plain.variables; ++v) {
      if (wanted.orders[v] <= spline_->axis(v).n) continue;
      for (std::size_t e = 0; e < wanted.count; ++e) results[e] = exactly(splat(0));
      return;
    }
    if (wanted.count == 1) return sum_from<1>(wanted, 0, 0, results);
    if (wanted.count == 2) return sum_from<2>(wanted, 0, 0, results);
    if (wanted.count == 3) return sum_from<3>(wanted, 0, 0, results);
    sum_from<group>(wanted, 0, 0, results);
  }

  /// Sums out the axes from v on, in the part of the window at this offset.
  template <std::size_t Count>
  HWY_NOINLINE void sum_from(const Wanted& wanted, std::size_t v, std::size_t offset,
                             Number* HWY_RESTRICT results) const {
    const AxisState& axis = spline_->axis(v);
    const Number* const b = basis(v, wanted.orders[v]);
    offset *= axis.size;
    if (v + 1 == spline_->plain.variables)
      return sum_row<Count, any_degree>(wanted, axis.n, b, offset, results);
    const AxisState& next = spline_->axis(v + 1);
    Number inner[(max_kernel_degree + 1) * Count];
    if (v + 2 == spline_->plain.variables && next.n == 3) {
      const Number* const row_basis = basis(v + 1, wanted.orders[v + 1]);
      for (int j = 0; j <= axis.n; ++j)
        sum_row<Count, 3>(wanted, 3, row_basis, (offset + j) * next.size, inner + j * Count);
    } else {
      for (int j = 0; j <= axis.n; ++j) sum_from<Count>(wanted, v + 1, offset + j, inner + j * Count);
    }
    sum_products<Count>(axis.n, b, inner, Count, results);
  }

  template <std::size_t Count, int Degree>
  HWY_INLINE void sum_row(const Wanted& wanted, int degree, const Number* HWY_RESTRICT b, std::size_t offset,
                          Number* HWY_RESTRICT results) const {
    const int n = Degree == any_degree ? degree : Degree;
    const std::size_t width = spline_->plain.width;
    V c[round_up_to_four(degree_capacity(Degree) + 1) * Count + 4];  // [j * Count + component]
    if (wanted.first != weight_component) {
      const Rows rows(spline_->plain.coefficients.data() + offset * width + wanted.first, corners_, width);
      if (width == Count) {
        load_columns(rows, 0, (n + 1) * static_cast<int>(Count), c);
      } else {
        for (int j = 0; j <= n; ++j) load_four(rows, j * static_cast<std::ptrdiff_t>(width), c + j * Count);
      }
    }
    if (spline_->rational()) return sum_weighted_row(wanted, n, b, offset, c, results);
    sum_products<Count>(n, b, c, Count, results);
  }

  HWY_NOINLINE void sum_weighted_row(const Wanted& wanted, int n, const Number* HWY_RESTRICT b,
                                     std::size_t offset, const V* c, Number* HWY_RESTRICT results) const {
    V w[round_up_to_four(max_kernel_degree + 1)];
    load_columns(Rows(spline_->weights.data() + offset, corners_, 1), 0, n + 1, w);
    for (int j = 0; j <= n; ++j) w[j] = w[j] * splat(spline_->weight_scale);
    if (wanted.first == weight_component) return sum_products<1>(n, b, w, 1, results);
    for (std::size_t e = 0; e < wanted.count; ++e) {
      Number weighted[max_kernel_degree + 1];
      for (int j = 0; j <= n; ++j) weighted[j] = times(exactly(w[j]), c[j * wanted.count + e]);
      sum_products<1>(n, b, weighted, 1, results + e);
    }
  }

  const RoundingTask* task_;
  const SplineState* spline_;
  std::size_t box_;
  std::array<std::size_t, max_variables> basis_at_{};
  VectorArray<Number> basis_;
  VectorArray<Number> derivatives_;  // of w, and then of a group of components
  std::int64_t corners_[lanes] = {};
};

bool enclose_any(const RoundingTask& task, const double* points, std::size_t count, double* values,
                 std::vector<Enclosure>& undecided) {
  const Form& plain = task.spline->plain;
  if (plain.uses_pieces && task.orders[0] == 0 && !task.spline->rational()) {
    if (const double* table = piece_table(plain, PieceParts::enclosure, count)) {
      const auto on_pieces = plain.axes[0]->n == 3 ? enclose_pieces<3> : enclose_pieces<any_degree>;
      return on_pieces(task, table, points, count, values, undecided);
    }
  }
  if (plain.variables == 1 && plain.width == 1 && task.orders[0] == 0 && !task.spline->rational()) {
    if (plain.axes[0]->n == 1) return enclose_curve<1>(task, points, count, values, undecided);
    if (plain.axes[0]->n == 2) return enclose_curve<2>(task, points, count, values, undecided);
    if (plain.axes[0]->n == 3) return enclose_curve<3>(task, points, count, values, undecided);
  }
  TensorEncloser encloser(task);
  bool inside = true;
  for (std::size_t start = 0; start < count; start += block_size) {
    const std::size_t taken = std::min(count - start, block_size);
    double x[max_variables][block_size];
    std::int64_t spans[max_variables][block_size];
    for (std::size_t v = 0; v < plain.variables; ++v) {
      take_coordinates(points + start * plain.variables + v, plain.variables, taken, x[v]);
      inside &= find_spans(*plain.axes[v], plain.axes[v]->search(taken), task.side, x[v],
                           whole_vectors(taken), spans[v]);
    }
    for (std::size_t i = 0; i < taken; i += lanes) {
      for (std::size_t v = 0; v < plain.variables; ++v) encloser.move_to(v, x[v] + i, spans[v] + i);
      for (std::size_t c = 0; c < plain.width; c += TensorEncloser::group) {
        const std::size_t components = std::min(plain.width - c, TensorEncloser::group);
        Number results[TensorEncloser::group];
        encloser.enclose(c, components, results);
        for (std::size_t e = 0; e < components; ++e)
          round_or_defer(task, results[e], taken - i, (start + i) * plain.width + c + e, plain.width, values,
                         undecided);
      }
    }
  }
  return inside;
}

}  // namespace
}  // namespace splinecert::fast::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace splinecert::fast::detail {

HWY_EXPORT(enclose_any);

bool enclose(const RoundingTask& task, const double* points, std::size_t count, double* values,
             std::vector<Enclosure>& undecided) {
  return HWY_DYNAMIC_DISPATCH(enclose_any)(task, points, count, values, undecided);
}

}  // namespace splinecert::fast::detail
#endif
