// The same function in another space that holds it. The new space's dual functionals, each at the first knot
// of its B-spline, give the coefficients.
#include <splinecert/reference/pieces.hpp>

#include "slices.hpp"

namespace splinecert::reference::detail {

template <class Number>
std::vector<Slice<Number>> change_basis(const Axis<Number>& from, const std::vector<Slice<Number>>& c,
                                        const Axis<Number>& to) {
  const std::size_t n = from.degree();
  const std::vector<Number>& t = to.spelt_out().knots();
  std::vector<Slice<Number>> result(to.size(), Slice<Number>(c.front().size(), Number(0)));
  std::vector<std::vector<Number>> derivatives;  // [j][r] is D^r of the j-th active B-spline at t_i
  std::size_t first = 0;
  for (std::size_t i = 0; i < result.size(); ++i) {
    if (i == 0 || t[i] != t[i - 1]) {
      derivatives.assign(n + 1, {});
      for (int r = 0; r <= to.degree(); ++r) {
        const BasisValues<Number> b = basis(from, t[i], r);
        first = b.first;
        for (std::size_t j = 0; j <= n; ++j) derivatives[j].push_back(b.values[j]);
      }
    }
    for (std::size_t j = 0; j <= n; ++j) {
      result[i] = combine(Number(1), result[i], dual_functional(to, i, t[i], derivatives[j]),
                          c[(first + j) % c.size()]);
    }
  }
  return result;
}

template std::vector<Slice<Rational>> change_basis(const Axis<Rational>&, const std::vector<Slice<Rational>>&,
                                                   const Axis<Rational>&);
template std::vector<Slice<Real>> change_basis(const Axis<Real>&, const std::vector<Slice<Real>>&,
                                               const Axis<Real>&);

}  // namespace splinecert::reference::detail
