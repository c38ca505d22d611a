// One point in each SIMD lane: vectors, and loading what lies at each point. Compiled once for each target.
#if defined(SPLINECERT_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SPLINECERT_LANES_INL
#undef SPLINECERT_LANES_INL
#else
#define SPLINECERT_LANES_INL
#endif

#include <hwy/highway.h>

#include "state.hpp"

HWY_BEFORE_NAMESPACE();
namespace splinecert::fast::detail::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Doubles = hn::CappedTag<double, most_lanes>;
using Indices = hn::RebindToSigned<Doubles>;
using V = hn::Vec<Doubles>;
inline constexpr std::size_t lanes = hn::MaxLanes(Doubles());

/// For four adjacent doubles of one point, which is a cubic's row or a point in space.
using Quad = hn::CappedTag<double, 4>;
inline constexpr std::size_t quad_lanes = hn::MaxLanes(Quad());

/// Spans are found for this many points at once, so that their loads overlap.
inline constexpr std::size_t block_size = 64;

/// 0, 1, 2, ...
inline constexpr auto block_places = [] {
  std::array<std::int64_t, block_size> places{};
  for (std::size_t i = 0; i < block_size; ++i) places[i] = static_cast<std::int64_t>(i);
  return places;
}();

/// Runs the statement with `fixed` a constant: the degree if it is one that has its own code.
#define SPLINECERT_WITH_DEGREE(degree, statement)  \
  switch (degree) {                                \
    case 1: {                                      \
      constexpr int fixed = 1;                     \
      statement;                                   \
    } break;                                       \
    case 2: {                                      \
      constexpr int fixed = 2;                     \
      statement;                                   \
    } break;                                       \
    case 3: {                                      \
      constexpr int fixed = 3;                     \
      statement;                                   \
    } break;                                       \
    case 4: {                                      \
      constexpr int fixed = SPLINECERT_IF_WIDE(4); \
      statement;                                   \
    } break;                                       \
    case 5: {                                      \
      constexpr int fixed = SPLINECERT_IF_WIDE(5); \
      statement;                                   \
    } break;                                       \
    case 6: {                                      \
      constexpr int fixed = SPLINECERT_IF_WIDE(6); \
      statement;                                   \
    } break;                                       \
    case 7: {                                      \
      constexpr int fixed = SPLINECERT_IF_WIDE(7); \
      statement;                                   \
    } break;                                       \
    default: {                                     \
      constexpr int fixed = any_degree;            \
      statement;                                   \
    }                                              \
  }
#define SPLINECERT_IF_WIDE(degree) (lanes >= 4 ? (degree) : any_degree)

HWY_INLINE V splat(double value) {
  return hn::Set(Doubles(), value);
}
HWY_INLINE V load(const double* from) {
  return hn::LoadU(Doubles(), from);
}
HWY_INLINE void store(V vector, double* to) {
  hn::StoreU(vector, Doubles(), to);
}

/// Adding this rounds a double below 2^51 to a whole number, and leaves that number in the low bits. Most
/// targets have no instruction for either conversion.
inline constexpr double whole_number_shift = 0x1.8p52;

HWY_INLINE void store_shifted_indices(V shifted, std::int64_t* to) {
  const Indices di;
  hn::StoreU(hn::BitCast(di, shifted) - hn::BitCast(di, splat(whole_number_shift)), di, to);
}
HWY_INLINE V load_indices(const std::int64_t* from) {
  const Indices di;
  const V shift = splat(whole_number_shift);
  return hn::BitCast(Doubles(), hn::LoadU(di, from) + hn::BitCast(di, shift)) - shift;
}

constexpr std::size_t whole_vectors(std::size_t count) {
  return (count + lanes - 1) / lanes * lanes;
}

/// Copies one coordinate of `count` points, and repeats the last to fill whole vectors.
HWY_INLINE void take_coordinates(const double* points, std::size_t stride, std::size_t count, double* x) {
  SPLINECERT_UNROLL
  for (std::size_t i = 0; i < count; ++i) x[i] = points[i * stride];
  for (std::size_t i = count; i < whole_vectors(count); ++i) x[i] = x[count - 1];
}

/// Where each lane's numbers start.
struct Rows {
  const double* start[lanes];

  HWY_INLINE Rows(const double* base, const std::int64_t* indices, std::size_t stride) {
    SPLINECERT_UNROLL
    for (std::size_t i = 0; i < lanes; ++i) start[i] = base + indices[i] * static_cast<std::int64_t>(stride);
  }
};

#if HWY_MAX_BYTES >= 32 && HWY_TARGET != HWY_SCALAR
/// Of four rows of four, which may be the columns' place too.
HWY_INLINE void transpose(const hn::Vec<Quad>* rows, hn::Vec<Quad>* columns) {
  const Quad d;
  const auto even_low = hn::InterleaveLower(d, rows[0], rows[1]);
  const auto even_high = hn::InterleaveLower(d, rows[2], rows[3]);
  const auto odd_low = hn::InterleaveUpper(d, rows[0], rows[1]);
  const auto odd_high = hn::InterleaveUpper(d, rows[2], rows[3]);
  columns[0] = hn::ConcatLowerLower(d, even_high, even_low);
  columns[1] = hn::ConcatLowerLower(d, odd_high, odd_low);
  columns[2] = hn::ConcatUpperUpper(d, even_high, even_low);
  columns[3] = hn::ConcatUpperUpper(d, odd_high, odd_low);
}
#endif

/// columns[j] gets entry offset + j of each lane's row, for j < 4. Plain loads and a transpose in registers
/// are twice as quick as gathers.
HWY_INLINE void load_four(const Rows& rows, std::ptrdiff_t offset, V* HWY_RESTRICT columns) {
#if HWY_TARGET == HWY_SCALAR
  for (int j = 0; j < 4; ++j) columns[j] = load(rows.start[0] + offset + j);
#else
  [[maybe_unused]] const Doubles d;
  V part[4];  // the rows' entries, end to end
  SPLINECERT_UNROLL
  for (std::size_t i = 0; i < 4; ++i) {
#if HWY_MAX_BYTES >= 64
    const hn::Half<Doubles> half;
    part[i] = hn::Combine(d, hn::LoadU(half, rows.start[2 * i + 1] + offset),
                          hn::LoadU(half, rows.start[2 * i] + offset));
#else
    part[i] = load(rows.start[i * lanes / 4] + offset + i * lanes % 4);
#endif
  }
#if HWY_MAX_BYTES == 32
  transpose(part, columns);
#else
  const V even_low = hn::ConcatEven(d, part[1], part[0]);
  const V even_high = hn::ConcatEven(d, part[3], part[2]);
  const V odd_low = hn::ConcatOdd(d, part[1], part[0]);
  const V odd_high = hn::ConcatOdd(d, part[3], part[2]);
  columns[0] = hn::ConcatEven(d, even_high, even_low);
  columns[1] = hn::ConcatEven(d, odd_high, odd_low);
  columns[2] = hn::ConcatOdd(d, even_high, even_low);
  columns[3] = hn::ConcatOdd(d, odd_high, odd_low);
#endif
#endif
}

/// The same for `count` columns, rounded up to four.
HWY_INLINE void load_columns(const Rows& rows, std::ptrdiff_t offset, int count, V* HWY_RESTRICT columns) {
  SPLINECERT_UNROLL
  for (int j = 0; j < count; j += 4) load_four(rows, offset + j, columns + j);
}

/// The same for columns that lie `step` apart.
HWY_INLINE void load_columns(const Rows& rows, std::ptrdiff_t offset, int count, std::ptrdiff_t step,
                             V* HWY_RESTRICT columns) {
  if (step == 1) {
    load_columns(rows, offset, count, columns);
    return;
  }
  for (int j = 0; j < count; ++j) {
    V four[4];
    load_four(rows, offset + j * step, four);
    columns[j] = four[0];
  }
}

/// The reverse of load_four(), for rows that lie `stride` apart. They are written in order.
HWY_INLINE void store_four(const V* HWY_RESTRICT columns, std::size_t stride, double* rows) {
  double buffer[4][lanes];
  for (std::size_t j = 0; j < 4; ++j) store(columns[j], buffer[j]);
#if HWY_MAX_BYTES >= 32 && HWY_TARGET != HWY_SCALAR
  const Quad d;
  SPLINECERT_UNROLL
  for (std::size_t i = 0; i < lanes; i += 4) {
    hn::Vec<Quad> square[4];
    for (std::size_t j = 0; j < 4; ++j) square[j] = hn::LoadU(d, buffer[j] + i);
    transpose(square, square);
    for (std::size_t j = 0; j < 4; ++j) hn::StoreU(square[j], d, rows + (i + j) * stride);
  }
#else
  for (std::size_t i = 0; i < lanes; ++i) {
    for (std::size_t j = 0; j < 4; ++j) rows[i * stride + j] = buffer[j][i];
  }
#endif
}

/// Writes the first `count` lanes, `stride` apart.
HWY_INLINE void store_lanes(V vector, std::size_t count, std::size_t stride, double* to) {
  if (stride == 1 && count >= lanes) {
    store(vector, to);
    return;
  }
  double buffer[lanes];
  store(vector, buffer);
  if (HWY_LIKELY(count >= lanes)) {
    SPLINECERT_UNROLL
    for (std::size_t i = 0; i < lanes; ++i) to[i * stride] = buffer[i];
  } else {
    for (std::size_t i = 0; i < count; ++i) to[i * stride] = buffer[i];
  }
}

}  // namespace splinecert::fast::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
