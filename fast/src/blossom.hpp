// De Boor's triangle transposed, in scalars of any type, with its own argument at each level.
#pragma once

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <type_traits>

#include "state.hpp"
#include "wide.hpp"

namespace splinecert::fast::detail {

/// Writes the weights b_0 .. b_n of c_{span-n} .. c_span in the blossom of the piece on a non-empty span, at
/// argument(1) .. argument(n). Equal arguments give the B-splines. Consecutive knots of a refinement give
/// the weights of a refined coefficient, and there every negative factor meets an exact zero (the Oslo
/// algorithm). A term is rounded five times a level.
///
/// The last `derivative` levels differentiate instead, and add in place of subtracting if `absolute`.
/// Knots beyond either end repeat that end, for spans outside the domain. The knots and the arguments are
/// doubles, or of a type whose differences are Numbers.
template <class Number, class Knots, class Argument>
inline void blossom_weights(const Knots& knots, int n, std::ptrdiff_t span, const Argument& argument,
                            Number* b, int derivative = 0, bool absolute = false) {
  using Knot = typename Knots::value_type;
  using Point = std::conditional_t<std::is_same_v<Knot, double>, Number, Knot>;
  if (derivative > n) {
    std::fill_n(b, n + 1, Number(0));
    return;
  }
  b[0] = Number(1);
  SPLINECERT_UNROLL
  for (int k = 1; k <= n; ++k) {
    const Point x(argument(k));
    Number carried(0);
    SPLINECERT_UNROLL
    for (int j = 0; j < k; ++j) {
      const Number above = b[j];
      const Point lo(knots[std::max<std::ptrdiff_t>(span - k + 1 + j, 0)]);
      const Point hi(knots[std::min<std::ptrdiff_t>(span + 1 + j, std::ssize(knots) - 1)]);
      b[j] = carried;
      carried = Number(0);
      if (is_zero(above)) continue;
      if (k > n - derivative) {
        carried = Number(k) / (hi - lo) * above;
        b[j] = b[j] + (absolute ? carried : -carried);
      } else if (is_zero(hi - x)) {  // as it often is in a refinement; this only spares the divisions
        carried = above;
      } else {
        b[j] = b[j] + (hi - x) / (hi - lo) * above;
        carried = (x - lo) / (hi - lo) * above;
      }
    }
    b[k] = carried;
  }
}

}  // namespace splinecert::fast::detail
