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

/// The B-splines at x reflected in the ends. Each reflection exchanges the sides, and negates a slope.
template <class Number>
BasisValues<Number> mirrored_basis(const Axis<Number>& axis, const Number& x, int derivative, Side side) {
  const Axis<Number> there_and_back(0, {axis.lower(), axis.upper(), 2 * axis.upper() - axis.lower()});
  const Number y = there_and_back.wrap(x, side);
  if (there_and_back.span(y, side) == 0) return detail::extended_basis(axis, y, derivative, side);
  BasisValues<Number> b = detail::extended_basis(axis, Number(2 * axis.upper() - y), derivative,
                                                 side == Side::left ? Side::right : Side::left);
  for (Number& value : b.values) value *= derivative % 2 == 0 ? 1 : -1;
  return b;
}

/// The B-splines of one axis at x under the outside rule; nothing if the rule gives no value.
template <class Number>
std::optional<BasisValues<Number>> factors_at(const Axis<Number>& axis, Number x, int derivative,
                                              const Options& options) {
  if (!detail::is_finite(x)) return std::nullopt;
  if (!axis.contains(x)) {
    switch (options.outside) {
      case Outside::error:
        detail::check_inside(axis, x);
        break;
      case Outside::nan:
        return std::nullopt;
      case Outside::extend:
      case Outside::linear:  // along_tangent() has moved the point to the end
        break;
      case Outside::clamp:
        if (derivative > 0) return BasisValues<Number>{};
        [[fallthrough]];
      case Outside::hold:
        x = x < axis.lower() ? axis.lower() : axis.upper();
        break;
      case Outside::periodic:
        x = axis.wrap(x, options.side);
        break;
      case Outside::mirror:
        return mirrored_basis(axis, x, derivative, options.side);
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
  std::vector<BasisValues<Number>> factors;
  for (std::size_t v = 0; v < spline.variables(); ++v) {
    auto along_axis = factors_at(spline.axes()[v], point[v], k[v], options);
    if (!along_axis) return {};
    factors.push_back(std::move(*along_axis));
  }
  return detail::homogeneous_sum(spline, factors);
}

/// A variable along which the point is to be reached by a tangent.
template <class Number>
std::optional<std::size_t> tangent_variable(const Spline<Number>& spline, const std::vector<Number>& point,
                                            const Options& options) {
  detail::check_coordinate_count(point.size(), spline.variables());
  for (std::size_t v = 0; options.outside == Outside::linear && v < point.size(); ++v) {
    if (detail::is_finite(point[v]) && !spline.axes()[v].contains(point[v])) return v;
  }
  return std::nullopt;
}

/// D^k of s(e) + (x - e) s'(e), along variable v and from the nearer end e. With weights it is the tangent of
/// the quotient.
template <class Number>
std::vector<Number> along_tangent(const Spline<Number>& spline, std::vector<Number> point, std::size_t v,
                                  MultiIndex k, const Options& options) {
  const Number x = point[v];
  point[v] = std::clamp(x, spline.axes()[v].lower(), spline.axes()[v].upper());
  const auto at_end = [&](int order) {
    k[v] = order;
    return evaluate(spline, point, {k, options.side, options.outside});
  };
  const int order = k[v];
  std::vector<Number> result = at_end(1);
  if (order > 1) result.assign(result.size(), Number(0));
  if (order > 0) return result;
  const std::vector<Number> value = at_end(0);
  for (std::size_t c = 0; c < result.size(); ++c) result[c] = value[c] + (x - point[v]) * result[c];
  return result;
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
  const std::optional<std::size_t> beyond = tangent_variable(spline, point, options);
  MultiIndex k = zero;
  do {
    std::vector<Number> value = beyond ? along_tangent(spline, point, *beyond, k, options)
                                       : homogeneous_derivative(spline, point, k, options);
    if (value.empty()) return {};
    if (spline.rational() && !beyond) {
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
  const MultiIndex k = detail::checked_orders(options, spline.variables(), spline.rational());
  if (const auto beyond = tangent_variable(spline, point, options))
    return along_tangent(spline, point, *beyond, k, options);
  if (!spline.rational()) return homogeneous_derivative(spline, point, k, options);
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

// On one span of each axis, the rational basis functions are the components of the spline whose control
// points are the unit vectors.
template <class Number>
TensorBasisValues<Number> tensor_basis(const std::vector<Axis<Number>>& axes,
                                       const std::vector<Number>& weights, const std::vector<Number>& point,
                                       const Options& options) {
  detail::check_variables(axes.size());
  detail::check_coordinate_count(point.size(), axes.size());
  const MultiIndex orders = detail::checked_orders(options, axes.size(), !weights.empty());
  std::vector<BasisValues<Number>> factors;
  for (std::size_t v = 0; v < axes.size(); ++v)
    factors.push_back(basis(axes[v], point[v], orders[v], options.side));
  TensorBasisValues<Number> result;
  detail::for_each_term(axes, factors, [&](std::size_t i, const Number& product) {
    result.indices.push_back(i);
    result.values.push_back(product);
  });
  if (weights.empty()) return result;

  std::size_t control_points = 1;
  std::vector<Axis<Number>> spans;
  std::vector<Number> x;
  for (std::size_t v = 0; v < axes.size(); ++v) {
    control_points *= axes[v].size();
    const Number* t = &axes[v].spelt_out().knots()[factors[v].first];
    spans.emplace_back(axes[v].degree(), std::vector<Number>(t, t + 2 * factors[v].values.size()));
    x.push_back(axes[v].periodic() ? axes[v].wrap(point[v], options.side) : point[v]);
  }
  detail::check_weights(weights, control_points);
  const std::size_t count = result.indices.size();
  std::vector<Number> units(count * count, Number(0));
  std::vector<Number> active_weights;
  for (std::size_t j = 0; j < count; ++j) {
    units[j * count + j] = 1;
    active_weights.push_back(weights[result.indices[j]]);
  }
  result.values = evaluate(
      Spline<Number>(std::move(spans), std::move(units), count, std::move(active_weights)), x, {orders});
  return result;
}

template <class Number>
BasisValues<Number> basis(const Axis<Number>& axis, const std::vector<Number>& weights, const Number& x,
                          int derivative, Side side) {
  detail::check_weights(weights, axis.size());
  TensorBasisValues<Number> active = tensor_basis<Number>({axis}, weights, {x}, {{derivative}, side});
  return {active.indices.front(), std::move(active.values)};
}

#define SPLINECERT_INSTANTIATE(Number)                                                                    \
  template BasisValues<Number> basis(const Axis<Number>&, const std::vector<Number>&, const Number&, int, \
                                     Side);                                                               \
  template TensorBasisValues<Number> tensor_basis(const std::vector<Axis<Number>>&,                       \
                                                  const std::vector<Number>&, const std::vector<Number>&, \
                                                  const Options&);
SPLINECERT_INSTANTIATE(Rational)
SPLINECERT_INSTANTIATE(Real)
#undef SPLINECERT_INSTANTIATE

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
