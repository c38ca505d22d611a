// S and M. For the r-th derivative, run a_i <- q (a_i + a_{i-1}) / (t_{i+q} - t_i) for q = n .. n - r + 1.
// Started from the |c_i| it gives a spline whose value is S; started from ones, its largest entry is the gain
// that M holds. With weights, s = A / w and
//
//   S_k = (S_k(A) + sum over 0 < j <= k of (k choose j) S_j(w) S_{k-j}) / w
//   M_k = (M_k(A) + sum over 0 < j <= k of (k choose j) (M_j(w) S_{k-j} + S_j(w) M_{k-j}) + M_0(w) S_k) / w
#include <splinecert/reference/scales.hpp>

#include "recurrence.hpp"

namespace splinecert::reference {
namespace {

using detail::MultiIndex;

template <class Number>
Number gain(const Axis<Number>& axis, std::size_t first, int derivative) {
  const int n = axis.degree();
  if (derivative > n) return Number(0);
  const auto t = axis.knots().begin() + static_cast<detail::Index>(first);
  std::vector<Number> a(n + 1, Number(1));
  for (int q = n; q > n - derivative; --q) {
    for (int i = n; i > n - q; --i) a[i] = q * (a[i] + a[i - 1]) / (t[i + q] - t[i]);
  }
  return *std::max_element(a.begin() + derivative, a.end());
}

/// The scales of D^k of the spline or, with weights, of A and then w.
template <class Number>
std::vector<Scales<Number>> homogeneous_scales(const Spline<Number>& spline, const std::vector<Number>& point,
                                               const MultiIndex& k, Side side) {
  std::vector<BasisValues<Number>> factors;
  Number total_gain(1);
  for (std::size_t v = 0; v < spline.variables(); ++v) {
    const Axis<Number>& axis = spline.axes()[v];
    detail::check_inside(axis, point[v]);
    factors.push_back(detail::extended_basis(axis, point[v], k[v], side, detail::Signs::dropped));
    total_gain *= gain(axis.spelt_out(), factors.back().first, k[v]);
  }
  const std::size_t components = spline.components();
  std::vector<Scales<Number>> result(components + (spline.rational() ? 1 : 0), {Number(0), Number(0)});
  detail::for_each_term(spline.axes(), factors, [&](std::size_t i, const Number& factor) {
    for (std::size_t c = 0; c < result.size(); ++c) {
      using std::abs;
      Number size = c < components ? Number(abs(spline.coefficients()[i * components + c])) : Number(1);
      if (spline.rational()) size *= spline.weights()[i];
      result[c].componentwise += size * factor;
      if (size > result[c].normwise) result[c].normwise = size;
    }
  });
  for (Scales<Number>& scale : result) scale.normwise *= total_gain;
  return result;
}

}  // namespace

template <class Number>
std::vector<Scales<Number>> scales(const Spline<Number>& spline, const std::vector<Number>& point,
                                   const Options& options) {
  detail::check_coordinate_count(point.size(), spline.variables());
  const MultiIndex last = detail::checked_orders(options, spline.variables(), spline.rational());
  if (!spline.rational()) return homogeneous_scales(spline, point, last, options.side);

  const MultiIndex zero(last.size());
  std::vector<std::vector<Scales<Number>>> s;
  std::vector<Scales<Number>> w;
  MultiIndex k = zero;
  do {
    std::vector<Scales<Number>> next = homogeneous_scales(spline, point, k, options.side);
    w.push_back(next.back());
    next.pop_back();
    for (MultiIndex j = zero; detail::advance(j, k);) {
      const auto binomial = detail::binomial<Number>(k, j);
      const Scales<Number>& w_j = w[detail::place_of_difference(j, zero, last)];
      const std::vector<Scales<Number>>& lower = s[detail::place_of_difference(k, j, last)];
      for (std::size_t c = 0; c < next.size(); ++c) {
        next[c].componentwise += binomial * w_j.componentwise * lower[c].componentwise;
        next[c].normwise +=
            binomial * (w_j.normwise * lower[c].componentwise + w_j.componentwise * lower[c].normwise);
      }
    }
    for (Scales<Number>& scale : next) {
      scale.componentwise /= w[0].componentwise;  // the weights are positive, so S_0(w) is w
      scale.normwise = (scale.normwise + w[0].normwise * scale.componentwise) / w[0].componentwise;
    }
    s.push_back(std::move(next));
  } while (detail::advance(k, last));
  return s.back();
}

#define SPLINECERT_INSTANTIATE(Number)                                                           \
  template std::vector<Scales<Number>> scales(const Spline<Number>&, const std::vector<Number>&, \
                                              const Options&);
SPLINECERT_INSTANTIATE(Rational)
SPLINECERT_INSTANTIATE(Real)
SPLINECERT_INSTANTIATE(long double)
#undef SPLINECERT_INSTANTIATE

}  // namespace splinecert::reference
