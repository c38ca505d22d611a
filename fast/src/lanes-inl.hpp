// One point in each SIMD lane: finding its span, and loading what lies there. Compiled once for each target.
#if defined(SPLINECERT_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SPLINECERT_LANES_INL
#undef SPLINECERT_LANES_INL
#else
#define SPLINECERT_LANES_INL
#endif

#include <hwy/highway.h>

#include "state.hpp"

// Loops over a degree that is known at compile time must unroll, so that their arrays become registers.
#define SPLINECERT_UNROLL _Pragma("GCC unroll 8")

HWY_BEFORE_NAMESPACE();
namespace splinecert::fast::detail::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Doubles = hn::CappedTag<double, 8>;
using Indices = hn::RebindToSigned<Doubles>;
using V = hn::Vec<Doubles>;
inline constexpr std::size_t lanes = hn::MaxLanes(Doubles());

/// Spans are found for this many points at once, so that their loads overlap.
inline constexpr std::size_t block_size = 64;

/// As a template argument: the degree is known only at run time.
inline constexpr int any_degree = -1;
constexpr int degree_capacity(int degree) {
  return degree == any_degree ? max_kernel_degree : degree;
}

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

constexpr std::size_t whole_vectors(std::size_t count) {
  return (count + lanes - 1) / lanes * lanes;
}

/// Copies one coordinate of `count` points, and repeats the last to fill whole vectors.
HWY_INLINE void take_coordinates(const double* points, std::size_t stride, std::size_t count, double* x) {
  for (std::size_t i = 0; i < count; ++i) x[i] = points[i * stride];
  for (std::size_t i = count; i < whole_vectors(count); ++i) x[i] = x[count - 1];
}

/// AxisState::span() for whole vectors of points. Returns whether all of them lie in the domain.
inline HWY_MAYBE_UNUSED bool find_spans(const AxisState& axis, const Lookup& lookup, Side side,
                                        const double* HWY_RESTRICT x, std::size_t count,
                                        std::int64_t* HWY_RESTRICT spans) {
  const Doubles d;
  const Indices di;
  const hn::Rebind<std::int32_t, Doubles> d32;
  const V lower = splat(axis.lower);
  const V upper = splat(axis.upper);
  auto inside = hn::Eq(lower, lower);
  for (std::size_t i = 0; i < count; i += lanes) {
    const V point = load(x + i);
    const auto above_lower = hn::Ge(point, lower);
    inside = hn::And(inside, hn::And(above_lower, hn::Le(point, upper)));
    auto span = hn::Set(di, static_cast<std::int64_t>(axis.first_span));
    if (lookup.buckets != nullptr) {
      const V place = hn::Min((point - lower) * splat(lookup.buckets_per_unit), splat(lookup.last_bucket));
      const auto bucket = hn::DemoteTo(d32, hn::IfThenElseZero(above_lower, place));
      span = hn::PromoteTo(di, hn::GatherIndex(d32, lookup.buckets, bucket));
    }
    hn::StoreU(span, di, spans + i);
  }
  const auto last = hn::Set(di, static_cast<std::int64_t>(axis.last_span));
  for (std::int64_t step = (std::int64_t{1} << lookup.search_steps) / 2; step > 0; step /= 2) {
    for (std::size_t i = 0; i < count; i += lanes) {
      const auto span = hn::LoadU(di, spans + i);
      const auto probe = hn::Min(span + hn::Set(di, step), last);
      const V knot = hn::GatherIndex(d, axis.t, probe);
      const auto reached = side == Side::right ? hn::Le(knot, load(x + i)) : hn::Lt(knot, load(x + i));
      hn::StoreU(hn::IfThenElse(hn::RebindMask(di, reached), probe, span), di, spans + i);
    }
  }
  return hn::AllTrue(d, inside);
}

/// Where each lane's numbers start.
struct Rows {
  const double* start[lanes];

  HWY_INLINE Rows(const double* base, const std::int64_t* indices, std::size_t stride) {
    SPLINECERT_UNROLL
    for (std::size_t i = 0; i < lanes; ++i) start[i] = base + indices[i] * static_cast<std::int64_t>(stride);
  }
};

/// columns[j] gets entry offset + j of each lane's row, for j < 4. Plain loads and a transpose in registers
/// are twice as quick as gathers.
HWY_INLINE void load_four(const Rows& rows, std::ptrdiff_t offset, V* HWY_RESTRICT columns) {
#if HWY_TARGET == HWY_SCALAR
  for (int j = 0; j < 4; ++j) columns[j] = load(rows.start[0] + offset + j);
#else
  const Doubles d;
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
  const V even_low = hn::InterleaveLower(d, part[0], part[1]);
  const V even_high = hn::InterleaveLower(d, part[2], part[3]);
  const V odd_low = hn::InterleaveUpper(d, part[0], part[1]);
  const V odd_high = hn::InterleaveUpper(d, part[2], part[3]);
  columns[0] = hn::ConcatLowerLower(d, even_high, even_low);
  columns[1] = hn::ConcatLowerLower(d, odd_high, odd_low);
  columns[2] = hn::ConcatUpperUpper(d, even_high, even_low);
  columns[3] = hn::ConcatUpperUpper(d, odd_high, odd_low);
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

/// Writes the first `count` lanes, `stride` apart.
HWY_INLINE void store_lanes(V vector, std::size_t count, std::size_t stride, double* to) {
  if (stride == 1 && count >= lanes) {
    store(vector, to);
    return;
  }
  double buffer[lanes];
  store(vector, buffer);
  SPLINECERT_UNROLL
  for (std::size_t i = 0; i < lanes; ++i) {
    if (i < count) to[i * stride] = buffer[i];
  }
}

}  // namespace splinecert::fast::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
