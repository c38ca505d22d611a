// A curve's pieces in Bezier form, on which a point costs O(n) instead of the triangle's O(n^2).
//
// On the span [lo, hi], let `scale` be the power of two that brings h = (hi - lo) scale to between 1 and 2.
// With p = (hi - x) scale and q = (x - lo) scale,
//
//   s(x) = sum of d_j p^(n-j) q^j,      d_j = (n choose j) b_j / h^n,
//
// where the Bezier coefficients b_j come from de Boor's triangle at lo and then at hi. That is run in
// double-double, so each d_j is rounded once. The b_j are convex combinations of the c_i, and the same ones
// of the |c_i| give S. Inside the span p and q are positive and rounded once each, and Horner's rule
//
//   sum  <-  sum p + d_j q^j
//
// rounds a term at most 3 n + 1 times more. The error is thus at most (3 n + 2) u S: piece_roundings.
//
// Points on a knot and outside the domain are left to the triangle, which is exact at a knot of multiplicity
// n and extrapolates better. Nothing but the spline and the point decides which way is taken.
#pragma once

#include <cstddef>
#include <cstdint>

#include "state.hpp"

namespace splinecert::fast::detail {

inline constexpr int least_piece_degree = 3;
inline constexpr std::size_t most_piece_components = 8;

/// A piece is stored as lo, hi, scale and a gap, and then the d_j of each component, padded.
inline constexpr int piece_header = 4;
constexpr std::size_t piece_size(int n, std::size_t width) {
  return piece_header + round_up_to_four(n + 1) * width;
}

/// For the rounded engine, each component stands as three: the high parts of the d_j, their low parts, and
/// the d_j of the |c_i|.
enum class PieceParts : std::uint8_t { value = 1, enclosure = 3 };

inline bool table_is_affordable(const Form& form, PieceParts parts) {
  constexpr std::size_t most_doubles = std::size_t{1} << 24;
  return form.axes[0]->size * piece_size(form.axes[0]->n, form.width * static_cast<std::size_t>(parts)) <=
         most_doubles;
}

/// Writes the pieces of these spans one after another. `count` is a multiple of the SIMD target's lanes.
void write_pieces(const Form& form, PieceParts parts, const std::int64_t* spans, std::size_t count,
                  double* pieces);

AlignedArray make_piece_table(const Form& form, PieceParts parts);

/// The piece of every span by its index, for evaluating this many more points; or null while that does not
/// pay.
inline const double* piece_table(const Form& form, PieceParts parts, std::size_t points) {
  if (!table_is_affordable(form, parts)) return nullptr;
  const Amortised<AlignedArray>& kept = parts == PieceParts::value ? form.pieces : form.enclosing_pieces;
  const AlignedArray* table =
      kept.get(points, form.axes[0]->size, [&] { return make_piece_table(form, parts); });
  return table == nullptr ? nullptr : table->data();
}

}  // namespace splinecert::fast::detail
