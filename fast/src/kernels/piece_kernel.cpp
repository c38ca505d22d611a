// Splines of one variable, on the pieces of pieces.hpp.
#include <algorithm>

#include "kernels/kernels.hpp"
#include "kernels/pieces.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/piece_kernel.cpp"
#include <hwy/cache_control.h>
#include <hwy/foreach_target.h>

#include "kernels/curve-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace splinecert::fast::detail::HWY_NAMESPACE {
namespace {

HWY_INLINE V horner(int n, const V* HWY_RESTRICT d, V p, V q) {
  V power = q;
  V sum = d[0] * p + d[1] * power;
  SPLINECERT_UNROLL
  for (int j = 2; j <= n; ++j) {
    power = power * q;
    sum = sum * p + d[j] * power;
  }
  return sum;
}

template <int Degree>
class OnPieces {
 public:
  OnPieces(const Form& form, Side side, std::size_t points)
      : form_(&form), side_(side), table_(piece_table(form, PieceParts::value, points)) {}

  /// See evaluate_in_blocks().
  HWY_NOINLINE std::size_t within_span(std::size_t span, const double* HWY_RESTRICT x, std::size_t count,
                                       double* HWY_RESTRICT values) const {
    if (table_ == nullptr) return 0;
    const int n = degree();
    const double* piece = table_ + span * piece_size(n, 1);
    const V lo = splat(piece[0]);
    const V hi = splat(piece[1]);
    const V scale = splat(piece[2]);
    V d[capacity];
    SPLINECERT_UNROLL
    for (int j = 0; j <= n; ++j) d[j] = splat(piece[piece_header + j]);
    std::size_t i = 0;
    for (; i + lanes <= count; i += lanes) {
      const V point = load(x + i);
      if (!hn::AllTrue(Doubles(), is_between(lo, point, hi))) break;
      store(horner(n, d, (hi - point) * scale, (point - lo) * scale), values + i);
    }
    return i;
  }

  void block(const double* x, const std::int64_t* spans, std::size_t count, double* values) const {
    const std::size_t stride = piece_size(degree(), form_->width);
    const bool far = table_ != nullptr && form_->axes[0]->size * stride > cached_doubles;
    for (std::size_t p = 0; far && p < count; ++p) {
      for (std::size_t e = 0; e < stride; e += 8) hwy::Prefetch(table_ + spans[p] * stride + e);
    }
    const bool interior = table_ == nullptr ? without_table(x, spans, count, values)
                                            : on_table(table_, spans, x, count, values);
    if (!interior) mend(x, spans, count, values);
  }

 private:
  static constexpr int capacity = round_up_to_four(degree_capacity(Degree) + 1);
  [[nodiscard]] HWY_INLINE int degree() const { return Degree == any_degree ? form_->axes[0]->n : Degree; }

  /// Returns whether every point is strictly inside its piece.
  HWY_INLINE bool on_table(const double* table, const std::int64_t* places, const double* x,
                           std::size_t count, double* values) const {
    return form_->width == 1 ? run<true>(table, places, x, count, values)
                             : run<false>(table, places, x, count, values);
  }

  template <bool Scalar>
  HWY_NOINLINE bool run(const double* HWY_RESTRICT table, const std::int64_t* HWY_RESTRICT places,
                        const double* HWY_RESTRICT x, std::size_t count, double* HWY_RESTRICT values) const {
    const int n = degree();
    const std::size_t width = Scalar ? 1 : form_->width;
    auto interior = hn::Eq(splat(0), splat(0));
    for (std::size_t i = 0; i < count; i += lanes) {
      const Rows rows(table, places + i, piece_size(n, width));
      V header[piece_header];
      load_four(rows, 0, header);
      const V point = load(x + i);
      interior = hn::And(interior, is_between(header[0], point, header[1]));
      const V p = (header[1] - point) * header[2];
      const V q = (point - header[0]) * header[2];
      for (std::size_t c = 0; c < width; ++c) {
        V d[capacity];
        load_columns(rows, static_cast<std::ptrdiff_t>(piece_size(n, c)), n + 1, d);
        store_lanes(horner(n, d, p, q), count - i, width, values + i * width + c);
      }
    }
    return hn::AllTrue(Doubles(), interior);
  }

  HWY_NOINLINE bool without_table(const double* x, const std::int64_t* spans, std::size_t count,
                                  double* values) const {
    constexpr std::size_t room = most_lanes * piece_size(max_kernel_degree, most_piece_components);
    alignas(64) double pieces[room];
    const std::size_t most = room / piece_size(degree(), form_->width) / lanes * lanes;
    bool interior = true;
    for (std::size_t i = 0; i < count; i += most) {
      const std::size_t taken = std::min(count - i, most);
      write_pieces(*form_, PieceParts::value, spans + i, whole_vectors(taken), pieces);
      interior &= on_table(pieces, block_places.data(), x + i, taken, values + i * form_->width);
    }
    return interior;
  }

  /// Hands the points that are not strictly inside their spans to the triangle.
  HWY_NOINLINE void mend(const double* x, const std::int64_t* spans, std::size_t count,
                         double* values) const {
    const double* t = form_->axes[0]->t;
    std::size_t places[block_size];
    double points[block_size];
    std::size_t left = 0;
    for (std::size_t p = 0; p < count; ++p) {
      places[left] = p;
      points[left] = x[p];
      left += t[spans[p]] < x[p] && x[p] < t[spans[p] + 1] ? 0 : 1;
    }
    const std::size_t width = form_->width;
    double results[block_size * most_piece_components];
    evaluate_triangles({*form_, left, side_}, points, results);
    for (std::size_t i = 0; i < left; ++i)
      std::copy_n(results + i * width, width, values + places[i] * width);
  }

  const Form* form_;
  Side side_;
  const double* table_;
};

template <int Degree>
bool on_pieces_of_degree(const Form& form, Side side, const double* points, std::size_t count,
                         double* values) {
  constexpr int degree = Degree < least_piece_degree ? any_degree : Degree;  // no code for what cannot come
  return evaluate_in_blocks(form, OnPieces<degree>(form, side, count), side, points, count, values);
}

bool on_pieces(const Form& form, Side side, const double* points, std::size_t count, double* values) {
  SPLINECERT_WITH_DEGREE(form.axes[0]->n,
                         return on_pieces_of_degree<fixed>(form, side, points, count, values))
}

}  // namespace
}  // namespace splinecert::fast::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace splinecert::fast::detail {

HWY_EXPORT(on_pieces);

bool evaluate_pieces(const Job& job, const double* points, double* results) {
  return HWY_DYNAMIC_DISPATCH(on_pieces)(job.form, job.side, points, job.points, results);
}

}  // namespace splinecert::fast::detail
#endif
