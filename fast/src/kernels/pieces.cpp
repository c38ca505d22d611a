// From B-spline coefficients to the pieces of pieces.hpp, one span in each lane.
#include "kernels/pieces.hpp"

#include <algorithm>
#include <array>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/pieces.cpp"
#include <hwy/foreach_target.h>

#include "kernels/double_double-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace splinecert::fast::detail::HWY_NAMESPACE {
namespace {

constexpr Bits same = Bits::same_everywhere;

/// The power of two that brings a positive normal number to between 1 and 2.
HWY_INLINE V normalising_scale(V value) {
  const Indices di;
  const auto exponent = hn::And(hn::BitCast(di, value), hn::Set(di, std::int64_t{0x7ff} << 52));
  return hn::BitCast(Doubles(), hn::Set(di, std::int64_t{0x7fe} << 52) - exponent);
}

/// With the knots T of state.hpp, a_j starts as the blossom at T_j .. T_{j+n-1}. The triangle at lo puts lo
/// in place of the knots below it; then hi takes the place of those above it, one at a time.
template <int Degree>
HWY_NOINLINE void write_vector_of_pieces(const Form& form, PieceParts parts, const std::int64_t* spans,
                                         double* pieces) {
  constexpr int capacity = degree_capacity(Degree);
  const int n = Degree == any_degree ? form.axes[0]->n : Degree;
  const auto blocks = static_cast<std::size_t>(parts);
  const std::size_t stride = piece_size(n, form.width * blocks);
  V t[round_up_to_four(2 * capacity)];
  load_columns(Rows(form.axes[0]->t, spans, 1), 1 - n, 2 * n, t);
  const V lo = t[n - 1];
  const V hi = t[n];
  const Pair length = exact_difference(hi, lo);
  const V scale = normalising_scale(length.high);
  const V header[piece_header] = {lo, hi, scale, splat(0)};
  store_four(header, stride, pieces);

  Step at_hi[capacity];
  SPLINECERT_UNROLL
  for (int k = 1; k < n; ++k) at_hi[k] = make_step<same>(lo, t[n + k], hi);
  const Pair inverse = reciprocal<same>({length.high * scale, length.low * scale});
  Pair factors[capacity / 2 + 1];  // (n choose j) / h^n
  factors[0] = inverse;
  SPLINECERT_UNROLL
  for (int k = 1; k < n; ++k) factors[0] = product<same>(factors[0], inverse);
  double binomial = 1;
  SPLINECERT_UNROLL
  for (int j = 1; j <= n / 2; ++j) {
    binomial = binomial * (n + 1 - j) / j;
    factors[j] = product<same>(factors[0], {splat(binomial), splat(0)});
  }

  const auto width = static_cast<std::ptrdiff_t>(form.width);
  const Rows rows(form.coefficients.data(), spans, width);
  for (std::size_t block = 0; block < form.width * blocks; ++block) {
    V d[round_up_to_four(capacity + 1)];
    const std::size_t part = parts == PieceParts::value ? 0 : block % 3;
    const auto component = static_cast<std::ptrdiff_t>(parts == PieceParts::value ? block : block / 3);
    load_columns(rows, component - n * width, n + 1, width, d);
    Pair a[capacity + 1];
    SPLINECERT_UNROLL
    for (int j = 0; j <= n; ++j) a[j] = {part == 2 ? hn::Abs(d[j]) : d[j], splat(0)};
    SPLINECERT_UNROLL
    for (int k = n - 1; k >= 1; --k) {
      SPLINECERT_UNROLL
      for (int j = 0; j < k; ++j)
        a[j] = take_step<same>(make_step<same>(t[n - k - 1 + j], t[n + j], lo), a[j], a[j + 1]);
    }
    SPLINECERT_UNROLL
    for (int r = 1; r < n; ++r) {
      SPLINECERT_UNROLL
      for (int j = n; j > r; --j) a[j] = take_step<same>(at_hi[j - r], a[j - 1], a[j]);
    }
    SPLINECERT_UNROLL
    for (int j = 0; j <= n; ++j) {
      const Pair exact = product<same>(a[j], factors[std::min(j, n - j)]);
      // Adding 0 gives every zero one sign.
      d[j] = part == 1 ? exact_sum(exact.high, exact.low).low : exact.high + exact.low + splat(0);
    }
    std::fill(d + n + 1, d + round_up_to_four(n + 1), splat(0));
    for (int j = 0; j <= n; j += 4) store_four(d + j, stride, pieces + piece_size(n, block) + j);
  }
}

void pieces_written(const Form& form, PieceParts parts, const std::int64_t* spans, std::size_t count,
                    double* pieces) {
  const int n = form.axes[0]->n;
  const std::size_t stride = piece_size(n, form.width * static_cast<std::size_t>(parts));
  const auto write = n == 3 ? write_vector_of_pieces<3> : write_vector_of_pieces<any_degree>;
  for (std::size_t i = 0; i < count; i += lanes) write(form, parts, spans + i, pieces + i * stride);
}

}  // namespace
}  // namespace splinecert::fast::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace splinecert::fast::detail {

HWY_EXPORT(pieces_written);

void write_pieces(const Form& form, PieceParts parts, const std::int64_t* spans, std::size_t count,
                  double* pieces) {
  HWY_DYNAMIC_DISPATCH(pieces_written)(form, parts, spans, count, pieces);
}

AlignedArray make_piece_table(const Form& form, PieceParts parts) {
  const AxisState& axis = *form.axes[0];
  const std::size_t stride = piece_size(axis.n, form.width * static_cast<std::size_t>(parts));
  std::array<std::int64_t, most_lanes> spans{};
  AlignedArray table((axis.size + spans.size()) * stride);
  for (std::size_t start = axis.first_span; start <= axis.last_span; start += spans.size()) {
    for (std::size_t i = 0; i < spans.size(); ++i) {
      const bool exists = start + i <= axis.last_span && axis.t[start + i] < axis.t[start + i + 1];
      spans[i] = static_cast<std::int64_t>(exists ? start + i : axis.last_span);
    }
    write_pieces(form, parts, spans.data(), spans.size(), table.data() + start * stride);
  }
  return table;
}

}  // namespace splinecert::fast::detail
#endif
