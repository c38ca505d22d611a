// De Boor's triangle, one point in each lane. With lo = T_{n-k+j} and hi = T_{n+j} (see state.hpp):
//
//   a_j  <-  (hi - x) / (hi - lo) a_j  +  (x - lo) / (hi - lo) a_{j+1},      k = n .. 1,  j < k.
//
// Both weights come from knot differences and lie in [0, 1]. A term is rounded six times in a step: in its
// distance, in hi - lo, in the reciprocal, in the weight, in the product and in the sum. Nothing else
// cancels, so after n steps the error is at most 6 n u times the same triangle run on the |c_i|, which is S.
// error_bound.hpp goes on from here. No operation is fused, so every target rounds alike.
#if defined(SPLINECERT_TRIANGLE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SPLINECERT_TRIANGLE_INL
#undef SPLINECERT_TRIANGLE_INL
#else
#define SPLINECERT_TRIANGLE_INL
#endif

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

  /// The n + 1 active B-splines: the triangle transposed, with the same roundings.
  HWY_INLINE void basis(V x, V* HWY_RESTRICT b) const {
    b[0] = splat(1);
    if (n() == 0) return;
    SPLINECERT_UNROLL
    for (int k = 1, last = n(); k <= last; ++k) {
      b[k] = rising(x, k, k - 1) * b[k - 1];
      SPLINECERT_UNROLL
      for (int j = k - 1; j > 0; --j) b[j] = falling(x, k, j) * b[j] + rising(x, k, j - 1) * b[j - 1];
      b[0] = falling(x, k, 0) * b[0];
    }
    b[0] = hn::IfThenElse(at_first(x), splat(1), b[0]);
    b[n()] = hn::IfThenElse(at_last(x), splat(1), b[n()]);
  }

 private:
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

/// Writes the active B-splines of whole vectors of points: result[j * stride + point].
template <int Degree>
HWY_NOINLINE void write_basis_of_degree(const AxisState& axis, const double* table, const double* x,
                                        const std::int64_t* spans, std::size_t count, double* result,
                                        std::size_t stride) {
  for (std::size_t i = 0; i < count; i += lanes) {
    Triangle<Degree> triangle(axis.n);
    triangle.load_spans(axis, table, spans + i);
    V b[Triangle<Degree>::capacity];
    triangle.basis(load(x + i), b);
    SPLINECERT_UNROLL
    for (int j = 0, n = triangle.n(); j <= n; ++j) store(b[j], result + j * stride + i);
  }
}

}  // namespace splinecert::fast::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
