// Stands in for Highway's header of this name, with the operations that the kernels use, on plain arrays. To
// the kernels it looks like AVX-512: eight doubles in a vector, and fused multiply-adds.
#pragma once

#include <hwy/base.h>
#include <hwy/detect_targets.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <type_traits>

#undef HWY_INLINE
#undef HWY_TARGET
#define HWY_INLINE inline
#define HWY_TARGET HWY_AVX3
#define HWY_MAX_BYTES 64
#define HWY_NAMESPACE eight_lanes
#define HWY_ONCE 1
#define HWY_ATTR
#define HWY_BEFORE_NAMESPACE() static_assert(true)
#define HWY_AFTER_NAMESPACE() static_assert(true)
#define HWY_EXPORT(function) static_assert(true)
#define HWY_DYNAMIC_DISPATCH(function) eight_lanes::function

// NOLINTBEGIN(readability-identifier-naming): the names are Highway's
namespace hwy::eight_lanes {

template <class T, std::size_t N>
struct Vector {
  T lane[N];
};

template <class T, std::size_t N>
struct CappedTag {
  using Lane = T;
  static constexpr std::size_t lanes = N;
};

template <class D>
using Vec = Vector<typename D::Lane, D::lanes>;
template <class D>
using Mask = Vector<bool, D::lanes>;
template <class T, class D>
using Rebind = CappedTag<T, D::lanes>;
template <class D>
using RebindToSigned = Rebind<std::int64_t, D>;
template <class D>
using RebindToUnsigned = Rebind<std::uint64_t, D>;
template <class T, class D>
using Repartition = CappedTag<T, D::lanes * sizeof(typename D::Lane) / sizeof(T)>;
template <class D>
using Half = CappedTag<typename D::Lane, D::lanes / 2>;

template <class D>
constexpr std::size_t MaxLanes(D /*d*/) {
  return D::lanes;
}

inline double difference(double a, double b) {
  return a - b;
}
/// It wraps around, as a vector instruction does.
inline std::int64_t difference(std::int64_t a, std::int64_t b) {
  return static_cast<std::int64_t>(static_cast<std::uint64_t>(a) - static_cast<std::uint64_t>(b));
}
inline std::uint64_t difference(std::uint64_t a, std::uint64_t b) {
  return a - b;
}

template <class D, class From>
Vec<D> BitCast(D /*d*/, From from) {
  return std::bit_cast<Vec<D>>(from);
}

/// Defines an operation by its result in lane i of N.
#define LANEWISE(Type, signature, result)                        \
  template <class T, std::size_t N>                              \
  Vector<Type, N> signature {                                    \
    Vector<Type, N> vector;                                      \
    for (std::size_t i = 0; i < N; ++i) vector.lane[i] = result; \
    return vector;                                               \
  }
#define TAG CappedTag<T, N>
#define VEC Vector<T, N>

// clang-format off
LANEWISE(T, Set(TAG, std::type_identity_t<T> value), value)
LANEWISE(T, LoadU(TAG, const T* from), from[i])
LANEWISE(T, Zero(TAG), 0)
LANEWISE(T, DemoteTo(TAG, Vector<double, N> a), static_cast<T>(a.lane[i]))

LANEWISE(T, operator+(VEC a, VEC b), a.lane[i] + b.lane[i])
LANEWISE(T, operator*(VEC a, VEC b), a.lane[i] * b.lane[i])
LANEWISE(T, operator/(VEC a, VEC b), a.lane[i] / b.lane[i])
LANEWISE(T, operator-(VEC a, VEC b), difference(a.lane[i], b.lane[i]))
LANEWISE(T, Neg(VEC a), -a.lane[i])
LANEWISE(T, Abs(VEC a), std::abs(a.lane[i]))
LANEWISE(T, Floor(VEC a), std::floor(a.lane[i]))
LANEWISE(T, Min(VEC a, VEC b), a.lane[i] < b.lane[i] ? a.lane[i] : b.lane[i])
LANEWISE(T, Max(VEC a, VEC b), a.lane[i] > b.lane[i] ? a.lane[i] : b.lane[i])
LANEWISE(T, MulAdd(VEC a, VEC b, VEC c), std::fma(a.lane[i], b.lane[i], c.lane[i]))
LANEWISE(T, MulSub(VEC a, VEC b, VEC c), std::fma(a.lane[i], b.lane[i], -c.lane[i]))
LANEWISE(T, MinOfLanes(TAG, VEC a), *std::min_element(a.lane, a.lane + N))
LANEWISE(T, MaxOfLanes(TAG, VEC a), *std::max_element(a.lane, a.lane + N))

LANEWISE(bool, Eq(VEC a, VEC b), a.lane[i] == b.lane[i])
LANEWISE(bool, Lt(VEC a, VEC b), a.lane[i] < b.lane[i])
LANEWISE(bool, Le(VEC a, VEC b), a.lane[i] <= b.lane[i])
LANEWISE(bool, Gt(VEC a, VEC b), a.lane[i] > b.lane[i])
LANEWISE(bool, Ge(VEC a, VEC b), a.lane[i] >= b.lane[i])
LANEWISE(T, And(VEC a, VEC b), a.lane[i] & b.lane[i])
LANEWISE(bool, Or(VEC a, VEC b), a.lane[i] || b.lane[i])
LANEWISE(bool, AndNot(VEC a, VEC b), !a.lane[i] && b.lane[i])
LANEWISE(T, IfThenElse(Vector<bool, N> m, VEC a, VEC b), m.lane[i] ? a.lane[i] : b.lane[i])
LANEWISE(T, IfThenElseZero(Vector<bool, N> m, VEC a), m.lane[i] ? a.lane[i] : 0)

LANEWISE(T, Combine(TAG, Vector<T, N / 2> hi, Vector<T, N / 2> lo), (i < N / 2 ? lo : hi).lane[i % (N / 2)])
LANEWISE(T, ConcatEven(TAG, VEC hi, VEC lo), (i < N / 2 ? lo : hi).lane[2 * i % N])
LANEWISE(T, ConcatOdd(TAG, VEC hi, VEC lo), (i < N / 2 ? lo : hi).lane[2 * i % N + 1])
LANEWISE(T, ConcatLowerLower(TAG, VEC hi, VEC lo), (i < N / 2 ? lo : hi).lane[i % (N / 2)])
LANEWISE(T, ConcatUpperUpper(TAG, VEC hi, VEC lo), (i < N / 2 ? lo : hi).lane[i % (N / 2) + N / 2])
LANEWISE(T, InterleaveLower(TAG, VEC a, VEC b), (i % 2 == 0 ? a : b).lane[i / 2 * 2])
LANEWISE(T, InterleaveUpper(TAG, VEC a, VEC b), (i % 2 == 0 ? a : b).lane[i / 2 * 2 + 1])
// clang-format on

#undef LANEWISE
#undef TAG
#undef VEC

template <class D>
void StoreU(Vec<D> a, D /*d*/, typename D::Lane* to) {
  std::copy_n(a.lane, D::lanes, to);
}

template <class D, class... Vectors>
void load_interleaved(D /*d*/, const double* from, Vectors&... vectors) {
  for (std::size_t i = 0; i < D::lanes; ++i) ((vectors.lane[i] = *from++), ...);
}
#define LoadInterleaved2 load_interleaved
#define LoadInterleaved3 load_interleaved
#define LoadInterleaved4 load_interleaved

template <class T, std::size_t N>
T GetLane(Vector<T, N> a) {
  return a.lane[0];
}
template <class D>
bool AllTrue(D /*d*/, Mask<D> m) {
  return std::count(m.lane, m.lane + D::lanes, false) == 0;
}
template <class D>
bool AllFalse(D /*d*/, Mask<D> m) {
  return std::count(m.lane, m.lane + D::lanes, true) == 0;
}

}  // namespace hwy::eight_lanes
// NOLINTEND(readability-identifier-naming)
