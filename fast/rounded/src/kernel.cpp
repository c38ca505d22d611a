// Enclosures in double-double, one point in each lane: de Boor's triangle along each variable, or Horner's
// rule on a curve's pieces.
#include <hwy/aligned_allocator.h>

#include <algorithm>
#include <new>

#include "kernels/pieces.hpp"
#include "leibniz.hpp"
#include "task.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernel.cpp"
#include <hwy/foreach_target.h>

#include "kernels/double_double-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace splinecert::fast::detail::HWY_NAMESPACE {
namespace {

/// A double-double, and `size`: the same computation on absolute values, which is the scale S.
struct Number {
  V high;
  V low;
  V size;
};

/// p a + q b, where the weights p and q have these sizes.
HWY_INLINE Number combine(Pair p, V p_size, const Number& a, Pair q, V q_size, const Number& b) {
  const Pair sum = weighted_sum(p, {a.high, a.low}, q, {b.high, b.low});
  return {sum.high, sum.low, hn::MulAdd(p_size, a.size, q_size * b.size)};
}

HWY_INLINE Number interpolate(const Step& step, const Number& a, const Number& b) {
  return combine(step.falling, step.falling.high, a, step.rising, step.rising.high, b);
}

HWY_INLINE Pair negated(Pair a) {
  return {hn::Neg(a.high), hn::Neg(a.low)};
}

/// a / w, where w is positive.
HWY_INLINE Number quotient(const Number& a, const Number& w) {
  const Pair inverse = reciprocal(exact_sum(w.high, w.low));
  const Pair result = product(exact_sum(a.high, a.low), inverse);
  return {result.high, result.low, a.size * inverse.high};
}

HWY_INLINE Number exactly(V value) {
  return {value, splat(0), hn::Abs(value)};
}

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

/// Horner's rule on the pieces of pieces.hpp. With the steps that made them it is under 5 n + 4 steps, so the
/// bound, which goes by their square, grows by 25.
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
          sum.size = sum.size * splat(25);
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

/// Any spline and derivative, for one vector of points at a time.
class TensorEncloser {
 public:
  explicit TensorEncloser(const RoundingTask& task)
      : task_(&task),
        spline_(task.spline),
        box_(spline_->rational() ? box_size(task.orders) : 0),
        cells_(cells_before(spline_->plain.variables)),
        derivatives_(2 * box_) {}

  void move_to(std::size_t v, const double* x, const std::int64_t* spans) {
    const AxisState& axis = spline_->axis(v);
    V t[round_up_to_four(2 * max_kernel_degree)];
    load_columns(Rows(axis.t, spans, 1), 1 - axis.n, 2 * axis.n, t);
    Step* cell = cells_.data() + cells_before(v);
    for (int k = 1; k <= axis.n; ++k) {
      for (int j = 0; j < k; ++j) *cell++ = make_step(t[axis.n - k + j], t[axis.n + j], load(x));
    }
    for (std::size_t p = 0; p < lanes; ++p) {
      corners_[p] = (v == 0 ? 0 : corners_[p] * static_cast<std::int64_t>(axis.size)) + spans[p] - axis.n;
    }
  }

  /// The components are to be asked for in order.
  Number component(std::size_t c) {
    if (!spline_->rational()) return reduce(0, 0, c, task_->orders);
    Number* const w = derivatives_.data();
    Number* const s = w + box_;
    Orders k{};
    for (std::size_t i = 0; i < box_; ++i, advance(k, task_->orders, spline_->plain.variables)) {
      if (c == 0) w[i] = reduce(0, 0, weight_component, k);
      s[i] = reduce(0, 0, c, k);
    }
    apply_leibniz(
        task_->orders, spline_->plain.variables,
        [&](std::size_t to, std::size_t j, std::size_t lower, double binomial) HWY_ATTR {
          const Pair factor = product(exact_sum(w[j].high, w[j].low), {splat(-binomial), splat(0)});
          s[to] =
              combine({splat(1), splat(0)}, splat(1), s[to], factor, w[j].size * splat(binomial), s[lower]);
        },
        [&](std::size_t to) HWY_ATTR { s[to] = quotient(s[to], w[0]); });
    return s[box_ - 1];
  }

 private:
  static constexpr std::size_t weight_component = SIZE_MAX;

  [[nodiscard]] std::size_t cells_before(std::size_t axis) const {
    std::size_t count = 0;
    for (std::size_t v = 0; v < axis; ++v) count += cell_count(spline_->axis(v).n);
    return count;
  }

  [[nodiscard]] HWY_INLINE V gather(const double* from, std::size_t offset, std::size_t stride) const {
    double values[lanes];
    for (std::size_t p = 0; p < lanes; ++p) values[p] = from[(corners_[p] + offset) * stride];
    return load(values);
  }

  [[nodiscard]] HWY_INLINE Number control_point(std::size_t offset, std::size_t c) const {
    const Form& plain = spline_->plain;
    if (!spline_->rational()) return exactly(gather(plain.coefficients.data() + c, offset, plain.width));
    const V weight = gather(spline_->weights.data(), offset, 1) * splat(spline_->weight_scale);
    if (c == weight_component) return exactly(weight);
    const Pair weighted = exact_product(weight, gather(plain.coefficients.data() + c, offset, plain.width));
    return {weighted.high, weighted.low, hn::Abs(weighted.high)};
  }

  /// Runs the triangle along axis v, on the results of the later axes.
  [[nodiscard]] Number reduce(std::size_t v, std::size_t offset, std::size_t c, const Orders& orders) const {
    const AxisState& axis = spline_->axis(v);
    if (orders[v] > axis.n) return exactly(splat(0));
    Number a[max_kernel_degree + 1];
    for (int j = 0; j <= axis.n; ++j) {
      const std::size_t next = offset * axis.size + j;
      a[j] = v + 1 == spline_->plain.variables ? control_point(next, c) : reduce(v + 1, next, c, orders);
    }
    const Step* const cells = cells_.data() + cells_before(v);
    for (int k = axis.n; k >= 1; --k) {
      for (int j = 0; j < k; ++j) {
        const Step& cell = cells[cell_index(k, j)];
        if (k > axis.n - orders[v]) {
          const Pair slope = product(cell.inverse, {splat(k), splat(0)});
          a[j] = combine(negated(slope), slope.high, a[j], slope, slope.high, a[j + 1]);
        } else {
          a[j] = interpolate(cell, a[j], a[j + 1]);
        }
      }
    }
    return a[0];
  }

  const RoundingTask* task_;
  const SplineState* spline_;
  std::size_t box_;
  VectorArray<Step> cells_;
  VectorArray<Number> derivatives_;  // of w, and then of one component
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
      for (std::size_t c = 0; c < plain.width; ++c) {
        round_or_defer(task, encloser.component(c), taken - i, (start + i) * plain.width + c, plain.width,
                       values, undecided);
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
