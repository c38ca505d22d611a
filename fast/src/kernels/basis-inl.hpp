// What every kernel for tensor products starts with: for a block of points, one in each lane, their spans and
// the weights of the active coefficients along each axis. basis.cpp defines it once for each target.
#if defined(SPLINECERT_BASIS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SPLINECERT_BASIS_INL
#undef SPLINECERT_BASIS_INL
#else
#define SPLINECERT_BASIS_INL
#endif

#include <hwy/cache_control.h>

#include "kernels/spans-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace splinecert::fast::detail::HWY_NAMESPACE {

/// These write whole vectors of points: result[j * stride + point] is the weight of the j-th active
/// coefficient in the derivative of this order.
void write_basis(const AxisState& axis, int order, const double* x, const std::int64_t* spans,
                 std::size_t count, double* result, std::size_t stride);

/// The n + 1 weights of the value, and then for each order from 1 to `last`, which is at most n, the n
/// weights of the differences of adjacent coefficients. The stride is block_size.
void write_jet_weights(const AxisState& axis, int last, const double* x, const std::int64_t* spans,
                       std::size_t count, double* result);

/// The points arrive in bursts, which the processor's own prefetching does not follow.
HWY_INLINE void prefetch_next_block(const double* points, std::size_t variables, std::size_t start,
                                    std::size_t count) {
  const std::size_t end = std::min(start + 2 * block_size, count) * variables;
  for (std::size_t e = (start + block_size) * variables; e < end; e += cache_line_doubles)
    hwy::Prefetch(points + e);
}

/// A block of points, one axis after another.
struct Located {
  /// Takes up to block_size points, whose coordinates along this axis lie `stride` apart. The first call has
  /// `first` set. Returns whether they are in the axis's domain.
  bool along(const AxisState& axis, bool first, Side side, const double* points, std::size_t stride,
             std::size_t count);

  alignas(64) double x[block_size];              ///< along the latest axis, padded to whole vectors
  alignas(64) std::int64_t spans[block_size];    ///< likewise
  alignas(64) std::int64_t corners[block_size];  ///< the first active control point over the axes so far
};

}  // namespace splinecert::fast::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
