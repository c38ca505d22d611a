// See basis-inl.hpp.
#include "state.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/basis.cpp"
#include <hwy/foreach_target.h>

#include "kernels/basis-inl.hpp"
#include "kernels/triangle-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace splinecert::fast::detail::HWY_NAMESPACE {

namespace {

HWY_INLINE void store_weights(const V* HWY_RESTRICT b, int count, double* HWY_RESTRICT result,
                              std::size_t stride) {
  SPLINECERT_UNROLL
  for (int j = 0; j < count; ++j) store(b[j], result + j * stride);
}

template <int Degree>
HWY_NOINLINE void write_values(const AxisState& axis, const double* HWY_RESTRICT x, const std::int64_t* spans,
                               std::size_t count, double* HWY_RESTRICT result, std::size_t stride) {
  for_each_triangle<Degree>(axis, spans, count,
                            [=](std::size_t i, const Triangle<Degree>& triangle, auto distinct) HWY_ATTR {
                              V b[Triangle<Degree>::capacity];
                              if constexpr (decltype(distinct)::value) {
                                triangle.interior_basis(load(x + i), b);
                              } else {
                                triangle.basis(load(x + i), b);
                              }
                              store_weights(b, triangle.n() + 1, result + i, stride);
                            });
}

/// The orders from `first` to `last`, one after another, as weights of the differences or of the
/// coefficients.
template <int Degree>
HWY_NOINLINE void write_derivatives(const AxisState& axis, int first, int last, bool of_differences,
                                    const double* HWY_RESTRICT x, const std::int64_t* spans,
                                    std::size_t count, double* HWY_RESTRICT result, std::size_t stride) {
  for_each_triangle<Degree>(axis, spans, count,
                            [=](std::size_t i, const Triangle<Degree>& triangle, auto /*distinct*/) HWY_ATTR {
                              const int n = triangle.n();
                              for (int order = first; order <= last; ++order) {
                                V b[Triangle<Degree>::capacity];
                                triangle.difference_weights(load(x + i), order, b);
                                if (of_differences) {
                                  store_weights(b, n, result + (order - first) * n * stride + i, stride);
                                } else {
                                  Triangle<Degree>::take_differences(n, b);
                                  store_weights(b, n + 1, result + i, stride);
                                }
                              }
                            });
}

auto derivative_writer(const AxisState& axis) {
  return axis.n == 3 ? write_derivatives<3> : write_derivatives<any_degree>;
}

/// Spares the search if a whole block lies strictly inside one span, and returns whether it does.
bool share_one_span(const AxisState& axis, const double* HWY_RESTRICT x, std::int64_t* HWY_RESTRICT spans) {
  const std::size_t span = axis.span(x[0], Side::right);
  const V lo = splat(axis.t[span]);
  const V hi = splat(axis.t[span + 1]);
  for (std::size_t i = 0; i < block_size; i += lanes) {
    if (!hn::AllTrue(Doubles(), hn::And(hn::Lt(lo, load(x + i)), hn::Lt(load(x + i), hi)))) return false;
  }
  std::fill_n(spans, block_size, static_cast<std::int64_t>(span));
  return true;
}

}  // namespace

void write_basis(const AxisState& axis, int order, const double* x, const std::int64_t* spans,
                 std::size_t count, double* result, std::size_t stride) {
  if (order == 0) {
    SPLINECERT_WITH_DEGREE(axis.n, write_values<fixed>(axis, x, spans, count, result, stride))
  } else if (order <= axis.n) {
    derivative_writer(axis)(axis, order, order, false, x, spans, count, result, stride);
  } else {
    for (int j = 0; j <= axis.n; ++j) std::fill_n(result + j * stride, whole_vectors(count), 0.0);
  }
}

void write_jet_weights(const AxisState& axis, int last, const double* x, const std::int64_t* spans,
                       std::size_t count, double* result) {
  write_basis(axis, 0, x, spans, count, result, block_size);
  if (last == 0) return;
  derivative_writer(axis)(axis, 1, last, true, x, spans, count, result + (axis.n + 1) * block_size,
                          block_size);
}

bool Located::along(const AxisState& axis, bool first, Side side, const double* points, std::size_t stride,
                    std::size_t count) {
  if (stride == 1 && count == block_size) {
    for (std::size_t i = 0; i < block_size; i += lanes) store(load(points + i), x + i);
  } else {
    take_coordinates(points, stride, count, x);
  }
  const Search& search = axis.search(count);
  const bool worth_trying = count == block_size && search.sure_distance == 0;  // a guess is quicker still
  const bool inside = (worth_trying && share_one_span(axis, x, spans)) ||
                      find_spans(axis, search, side, x, whole_vectors(count), spans);
  // An index is far below 2^51, so doubles hold it exactly; and they multiply on every target.
  const V size = splat(static_cast<double>(axis.size));
  const V shift = splat(whole_number_shift - axis.n);
  for (std::size_t i = 0; i < count; i += lanes) {
    const V before = first ? splat(0) : load_indices(corners + i) * size;
    store_shifted_indices(before + load_indices(spans + i) + shift, corners + i);
  }
  return inside;
}

}  // namespace splinecert::fast::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
