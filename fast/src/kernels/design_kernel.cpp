// Rows of the design matrix, with a point in each lane. An entry is the product of one weight for each axis,
// with at most 6 n + 1 roundings for each.
#include <algorithm>

#include "design.hpp"
#include "scratch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/design_kernel.cpp"
#include <hwy/foreach_target.h>

#include "kernels/basis-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace splinecert::fast::detail::HWY_NAMESPACE {
namespace {

/// Multiplies each of the `length` entries so far by the axis's weights, in place.
void multiply_out(const double* HWY_RESTRICT basis, std::size_t active, std::size_t length,
                  double* HWY_RESTRICT entries) {
  for (std::size_t e = length; e-- > 0;) {
    const V outer = load(entries + e * lanes);
    for (std::size_t j = 0; j < active; ++j)
      store(outer * load(basis + j * block_size), entries + (e * active + j) * lanes);
  }
}

/// Writes the rows of `count` points, at most a vector, whose entries lie `stride` apart.
HWY_INLINE void store_rows(const double* HWY_RESTRICT entries, std::size_t stride, std::size_t length,
                           std::size_t count, double* HWY_RESTRICT rows) {
  std::size_t e = 0;
  for (; count >= lanes && e + 4 <= length; e += 4) {
    V four[4];
    SPLINECERT_UNROLL
    for (std::size_t j = 0; j < 4; ++j) four[j] = load(entries + (e + j) * stride);
    store_four(four, length, rows + e);
  }
  for (; e < length; ++e) store_lanes(load(entries + e * stride), count, length, rows + e);
}

bool design_block(const Design& design, const double* points, std::size_t count, std::int64_t* corners,
                  double* values) {
  const std::size_t length = design.row_length;
  std::size_t weights = 0;
  for (std::size_t v = 0; v < design.variables; ++v) weights += design.axes[v]->n + 1;
  Scratch<double, 4096> scratch(weights * block_size + length * lanes);
  double* const entries = scratch.data() + weights * block_size;
  Located located;
  bool inside = true;
  for (std::size_t start = 0; start < count; start += block_size) {
    const std::size_t taken = std::min(count - start, block_size);
    double* basis = scratch.data();
    for (std::size_t v = 0; v < design.variables; ++v) {
      const AxisState& axis = *design.axes[v];
      inside &= located.along(axis, v == 0, design.side, points + start * design.variables + v,
                              design.variables, taken);
      write_basis(axis, design.orders[v], located.x, located.spans, taken, basis, block_size);
      basis += (axis.n + 1) * block_size;
    }
    prefetch_next_block(points, design.variables, start, count);
    std::copy_n(located.corners, taken, corners + start);
    for (std::size_t i = 0; i < taken; i += lanes) {
      double* rows = values + (start + i) * length;
      basis = scratch.data() + i;
      if (design.variables == 1) {
        // The rows leave in bursts, which the processor's own prefetching does not follow.
        for (std::size_t e = 0; e < lanes * length; e += cache_line_doubles)
          hwy::Prefetch(values + std::min((start + block_size + i) * length + e, count * length));
        store_rows(basis, block_size, length, taken - i, rows);
        continue;
      }
      store(splat(1), entries);
      for (std::size_t v = 0, so_far = 1; v < design.variables; ++v) {
        const std::size_t active = design.axes[v]->n + 1;
        multiply_out(basis, active, so_far, entries);
        basis += active * block_size;
        so_far *= active;
      }
      store_rows(entries, lanes, length, taken - i, rows);
    }
  }
  return inside;
}

}  // namespace
}  // namespace splinecert::fast::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace splinecert::fast::detail {

HWY_EXPORT(design_block);

bool write_design_entries(const Design& design, const double* points, std::size_t count,
                          std::int64_t* corners, double* values) {
  return HWY_DYNAMIC_DISPATCH(design_block)(design, points, count, corners, values);
}

}  // namespace splinecert::fast::detail
#endif
