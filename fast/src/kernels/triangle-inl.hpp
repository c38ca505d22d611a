// De Boor's triangle, one point in each lane. With lo = T_{n-k+j} and hi = T_{n+j} (see state.hpp):
//
//   a_j  <-  (hi - x) / (hi - lo) a_j  +  (x - lo) / (hi - lo) a_{j+1},      k = n .. 1,  j < k.
//
// Both weights come from knot differences and lie in [0, 1]. A term is rounded six times in a step: in its
// distance, in hi - lo, in the reciprocal, in the weight, in the product and in the sum. Nothing else
// cancels, so after n steps the error is at most 6 n u times the same triangle run on the |c_i|, which is S.
// That is triangle_roundings. No operation is fused, so every target rounds alike.
#if defined(SPLINECERT_TRIANGLE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SPLINECERT_TRIANGLE_INL
#undef SPLINECERT_TRIANGLE_INL
#else
#define SPLINECERT_TRIANGLE_INL
#endif

#include <type_traits>

#include "kernels/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace splinecert::fast::detail::HWY_NAMESPACE {

/// The geometry of each lane's span.
template <int Degree>
class Triangle {
 public:
  static constexpr int capacity = round_up_to_four(degree_capacity(Degree) + 1);

  HWY_INLINE explicit Triangle(int degree) : degree_(degree) {}
  [[nodiscard]] HWY_INLINE int n() const { return Degree == any_degree ? degree_ : Degree; }

  HWY_INLINE void load_spans(const AxisState& axis, const double* table, const std::int64_t* spans) {
    if (table != nullptr) {
      load_columns(Rows(table, spans, geometry_size(n())), 0, geometry_size(n()), geometry_);
      return;
    }
    load_columns(Rows(axis.t, spans, 1), 1 - n(), 2 * n(), geometry_);
    SPLINECERT_UNROLL
    for (int k = 1, last = n(); k <= last; ++k) {
      SPLINECERT_UNROLL
      for (int j = 0; j < k; ++j) geometry_[2 * n() + cell_index(k, j)] = splat(1) / (hi(j) - lo(k, j));
    }
  }

  /// The same numbers, to the bit, with no load from the axis: `lo` is the start of each lane's span, and all
  /// knots are `spacing` apart, so that reciprocals[k - 1] = 1 / (k spacing) serves all of level k.
  HWY_INLINE void space_equally(V lo, V spacing, const V* HWY_RESTRICT reciprocals) {
    geometry_[n() - 1] = lo;
    SPLINECERT_UNROLL
    for (int k = 1, last = n(); k <= last; ++k) {
      geometry_[n() - 1 + k] = geometry_[n() - 2 + k] + spacing;
      if (k < last) geometry_[n() - 1 - k] = geometry_[n() - k] - spacing;
      SPLINECERT_UNROLL
      for (int j = 0; j < k; ++j) geometry_[2 * n() + cell_index(k, j)] = reciprocals[k - 1];
    }
  }

  /// Puts one span in every lane.
  HWY_INLINE void share_span(const AxisState& axis, const double* table, std::size_t span) {
    double computed[geometry_size(degree_capacity(Degree))];
    const double* geometry = computed;
    if (table != nullptr) {
      geometry = table + span * geometry_size(n());
    } else {
      axis.write_geometry(span, computed);
    }
    SPLINECERT_UNROLL
    for (int i = 0, size = 2 * n() + cell_count(n()); i < size; ++i) geometry_[i] = splat(geometry[i]);
  }

  /// The value at x from the n + 1 active coefficients, where x is strictly inside its span.
  [[nodiscard]] HWY_INLINE V interior_value(V x, const V* HWY_RESTRICT c) const {
    V a[capacity];
    a[0] = c[0];
    SPLINECERT_UNROLL
    for (int k = n(); k >= 1; --k) {
      const V* above = k == n() ? c : a;
      SPLINECERT_UNROLL
      for (int j = 0; j < k; ++j) a[j] = falling(x, k, j) * above[j] + rising(x, k, j) * above[j + 1];
    }
    return a[0];
  }

  /// The value at any x. At a knot of multiplicity n or more it is a coefficient, and is returned exactly: a
  /// number times its reciprocal may fall short of 1.
  [[nodiscard]] HWY_INLINE V value(V x, const V* HWY_RESTRICT c) const {
    if (n() == 0) return c[0];
    return hn::IfThenElse(at_first(x), c[0], hn::IfThenElse(at_last(x), c[n()], interior_value(x, c)));
  }

  /// The n + 1 active B-splines: the triangle transposed, with the same roundings. It is for any x if no knot
  /// is repeated and n > 1, and else for an x strictly inside its span.
  HWY_INLINE void interior_basis(V x, V* HWY_RESTRICT b) const {
    b[0] = splat(1);
    SPLINECERT_UNROLL
    for (int k = 1, last = n(); k <= last; ++k) raise(x, k, b);
  }

  /// The same at any x.
  HWY_INLINE void basis(V x, V* HWY_RESTRICT b) const {
    interior_basis(x, b);
    if (n() == 0) return;
    b[0] = hn::IfThenElse(at_first(x), splat(1), b[0]);
    b[n()] = hn::IfThenElse(at_last(x), splat(1), b[n()]);
  }

  /// The n weights of the differences c_{j+1} - c_j in the derivative of this order, from 1 to n. The last
  /// `order` levels differentiate. They round a term five times each: in hi - lo, in the reciprocal, in its
  /// multiple, in the product and in a difference.
  HWY_INLINE void difference_weights(V x, int order, V* HWY_RESTRICT b) const {
    b[0] = splat(1);
    SPLINECERT_UNROLL
    for (int k = 1, last = n(); k <= last; ++k) {
      if (k + order <= last) {
        raise(x, k, b);
        continue;
      }
      SPLINECERT_UNROLL
      for (int j = 0; j < k; ++j) b[j] = splat(k) * reciprocal(k, j) * b[j];
      if (k < last) take_differences(k, b);
    }
  }

  /// From the weights of k differences to those of the k + 1 numbers.
  HWY_INLINE static void take_differences(int k, V* HWY_RESTRICT b) {
    b[k] = b[k - 1];
    SPLINECERT_UNROLL
    for (int j = k - 1; j > 0; --j) b[j] = b[j - 1] - b[j];
    b[0] = splat(0) - b[0];
  }

 private:
  /// From the B-splines of degree k - 1 to those of degree k.
  HWY_INLINE void raise(V x, int k, V* HWY_RESTRICT b) const {
    b[k] = rising(x, k, k - 1) * b[k - 1];
    SPLINECERT_UNROLL
    for (int j = k - 1; j > 0; --j) b[j] = falling(x, k, j) * b[j] + rising(x, k, j - 1) * b[j - 1];
    b[0] = falling(x, k, 0) * b[0];
  }

  [[nodiscard]] HWY_INLINE V lo(int k, int j) const { return geometry_[n() - k + j]; }
  [[nodiscard]] HWY_INLINE V hi(int j) const { return geometry_[n() + j]; }
  [[nodiscard]] HWY_INLINE V reciprocal(int k, int j) const { return geometry_[2 * n() + cell_index(k, j)]; }
  [[nodiscard]] HWY_INLINE V falling(V x, int k, int j) const { return (hi(j) - x) * reciprocal(k, j); }
  [[nodiscard]] HWY_INLINE V rising(V x, int k, int j) const { return (x - lo(k, j)) * reciprocal(k, j); }
  [[nodiscard]] HWY_INLINE hn::Mask<Doubles> at_first(V x) const {
    return hn::And(hn::Eq(x, lo(n(), 0)), hn::Eq(x, lo(1, 0)));
  }
  [[nodiscard]] HWY_INLINE hn::Mask<Doubles> at_last(V x) const {
    return hn::And(hn::Eq(x, hi(n() - 1)), hn::Eq(x, hi(0)));
  }

  int degree_;
  V geometry_[geometry_size(degree_capacity(Degree))];
};

/// Calls visit(i, triangle, distinct) for each vector of points from i on, with the geometry of their spans.
/// `distinct` is std::true_type if interior_basis() serves every point.
template <int Degree, class Visit>
HWY_INLINE void for_each_triangle(const AxisState& axis, const std::int64_t* spans, std::size_t count,
                                  const Visit& visit) {
  if constexpr (Degree > 1) {
    if (const double h = axis.spacing(); h > 0) {
      const V first = splat(axis.t[0]);
      V reciprocals[Degree];
      SPLINECERT_UNROLL
      for (int k = 1; k <= Degree; ++k) reciprocals[k - 1] = splat(1 / (k * h));
      for (std::size_t i = 0; i < count; i += lanes) {
        Triangle<Degree> triangle(Degree);
        triangle.space_equally(first + load_indices(spans + i) * splat(h), splat(h), reciprocals);
        visit(i, triangle, std::true_type());
      }
      return;
    }
  }
  const double* table = axis.geometry(count);
  if constexpr (Degree == 3) {
    if (count == block_size && std::equal(spans + 1, spans + count, spans)) {  // as sorted points mostly are
      Triangle<Degree> triangle(Degree);
      triangle.share_span(axis, table, spans[0]);
      for (std::size_t i = 0; i < count; i += lanes) visit(i, triangle, std::false_type());
      return;
    }
  }
  for (std::size_t i = 0; i < count; i += lanes) {
    Triangle<Degree> triangle(axis.n);
    triangle.load_spans(axis, table, spans + i);
    visit(i, triangle, std::false_type());
  }
}

}  // namespace splinecert::fast::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
