// s(x) = sum of c_i B_{i_1}(x_1) ... B_{i_d}(x_d). With weights s = A / w, where A is the spline of the
// w_i c_i and w that of the w_i, and Leibniz's rule for A = w s gives the derivatives one after another:
//
//   D^k s = (D^k A - sum over 0 < j <= k of (k choose j) D^j w D^{k-j} s) / w
#include <splinecert/reference/spline.hpp>

#include <optional>
#include <utility>

#include "recurrence.hpp"

namespace splinecert::reference {
namespace {

using detail::MultiIndex;

/// The B-splines of one axis at x under the outside rule; nothing if the rule gives no value.
template <class Number>
std::optional<BasisValues<Number>> factors_at(const Axis<Number>& axis, Number x, int derivative,
                                              const Options& options) {
  if (!detail::is_finite(x)) return std::nullopt;
  if (x < axis.lower() || x > axis.upper()) {
    switch (options.outside) {
      case Outside::error:
        detail::check_inside(axis, x);
        break;
      case Outside::nan:
        return std::nullopt;
      case Outside::extend:
        break;
      case Outside::clamp:
        if (derivative > 0) return BasisValues<Number>{};
        x = x < axis.lower() ? axis.lower() : axis.upper();
        break;
      case Outside::periodic:
        x -= detail::periods(axis, x) * (axis.upper() - axis.lower());
        if (x == axis.lower() && options.side == Side::left) x = axis.upper();
        break;
      case Outside::sum:
        return detail::whole_line_basis(axis.knots(), axis.degree(), x, derivative, options.side);
    }
  }
  return detail::extended_basis(axis, x, derivative, options.side);
}

/// D^k of the spline or, with weights, of A and then w. Empty if there is no value.
template <class Number>
std::vector<Number> homogeneous_derivative(const Spline<Number>& spline, const std::vector<Number>& point,
                                           const MultiIndex& k, const Options& options) {
  detail::check_coordinate_count(point.size(), spline.variables());
  std::vector<BasisValues<Number>> factors;
  for (std::size_t v = 0; v < spline.variables(); ++v) {
    auto along_axis = factors_at(spline.axes()[v], point[v], k[v], options);
    if (!along_axis) return {};
    factors.push_back(std::move(*along_axis));
  }
  return detail::homogeneous_sum(spline, factors);
}

}  // namespace

template <class Number>
std::vector<Number> derivatives(const Spline<Number>& spline, const std::vector<Number>& point,
                                const Options& options) {
  const MultiIndex last = detail::checked_orders(options, spline.variables(), true);
  const MultiIndex zero(last.size());
  const std::size_t components = spline.components();
  std::vector<Number> result;
  std::vector<Number> w;
  MultiIndex k = zero;
  do {
    std::vector<Number> value = homogeneous_derivative(spline, point, k, options);
    if (value.empty()) return {};
    if (spline.rational()) {
      w.push_back(value.back());
      value.pop_back();
      if (w[0] == 0 && options.outside != Outside::sum) return {};
      for (MultiIndex j = zero; detail::advance(j, k);) {
        const Number factor = detail::binomial<Number>(k, j) * w[detail::place_of_difference(j, zero, last)];
        const std::size_t lower = detail::place_of_difference(k, j, last) * components;
        for (std::size_t c = 0; c < components; ++c) value[c] -= factor * result[lower + c];
      }
      for (Number& component : value) component = w[0] == 0 ? Number(0) : Number(component / w[0]);
    }
    result.insert(result.end(), value.begin(), value.end());
  } while (detail::advance(k, last));
  return result;
}

template <class Number>
std::vector<Number> evaluate(const Spline<Number>& spline, const std::vector<Number>& point,
                             const Options& options) {
  if (!spline.rational()) {
    return homogeneous_derivative(spline, point, detail::checked_orders(options, spline.variables(), false),
                                  options);
  }
  std::vector<Number> all = derivatives(spline, point, options);
  if (!all.empty()) all.erase(all.begin(), all.end() - static_cast<detail::Index>(spline.components()));
  return all;
}

template <class Number>
std::vector<Number> gradient(const Spline<Number>& spline, const std::vector<Number>& point, Side side,
                             Outside outside) {
  std::vector<Number> result;
  for (std::size_t v = 0; v < spline.variables(); ++v) {
    Options options{MultiIndex(spline.variables()), side, outside};
    options.derivative[v] = 1;
    const std::vector<Number> partial = evaluate(spline, point, options);
    result.insert(result.end(), partial.begin(), partial.end());
  }
  return result;
}

// On one span, the rational basis functions are the components of the curve whose control points are the unit
// vectors.
template <class Number>
BasisValues<Number> basis(const Axis<Number>& axis, const std::vector<Number>& weights, const Number& x,
                          int derivative, Side side) {
  detail::check_weights(weights, axis.size());
  detail::check_inside(axis, x);
  const int count = axis.degree() + 1;
  const std::size_t first = axis.span(x, side) - axis.degree();
  std::vector<Number> units(count * count, Number(0));
  for (int j = 0; j < count; ++j) units[j * count + j] = 1;
  const Number* t = &axis.knots()[first];
  const Number* w = &weights[first];
  const Spline<Number> piece({Axis<Number>(axis.degree(), {t, t + 2 * count})}, std::move(units), count,
                             {w, w + count});
  return {first, evaluate(piece, {x}, {{derivative}})};
}

template BasisValues<Rational> basis(const Axis<Rational>&, const std::vector<Rational>&, const Rational&,
                                     int, Side);
template BasisValues<Real> basis(const Axis<Real>&, const std::vector<Real>&, const Real&, int, Side);

#define SPLINECERT_INSTANTIATE(Number)                                                                      \
  template std::vector<Number> evaluate(const Spline<Number>&, const std::vector<Number>&, const Options&); \
  template std::vector<Number> derivatives(const Spline<Number>&, const std::vector<Number>&,               \
                                           const Options&);                                                 \
  template std::vector<Number> gradient(const Spline<Number>&, const std::vector<Number>&, Side, Outside);
SPLINECERT_INSTANTIATE(Rational)
SPLINECERT_INSTANTIATE(Real)
SPLINECERT_INSTANTIATE(long double)
#undef SPLINECERT_INSTANTIATE

}  // namespace splinecert::reference
