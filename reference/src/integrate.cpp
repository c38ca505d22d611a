// On the whole line, the integral of B_{i,n} up to x is
//
//   (t_{i+n+1} - t_i) / (n + 1)  times the sum over j >= i of B_{j,n+1}(x),
//
// and the integral over a box is the spline's sum with these in place of the B-splines.
#include <splinecert/reference/spline.hpp>

#include "recurrence.hpp"

namespace splinecert::reference {
namespace {

/// For each B-spline, its integral up to x, from the pieces on the given span. A span of -1 lies below all
/// knots, and the last knot's index above them.
template <class Number>
std::vector<Number> integrals_up_to(const Axis<Number>& axis, const Number& x, detail::Index span) {
  const std::vector<Number>& t = axis.knots();
  const int n = axis.degree();
  const bool among_knots = span >= 0 && span + 1 < std::ssize(t);
  const std::vector<Number> higher =
      among_knots ? detail::recurrence(t, n + 1, span, x, 0) : std::vector<Number>{};
  std::vector<Number> integrals(axis.size(), Number(0));
  for (detail::Index i = 0; i <= span && i < std::ssize(integrals); ++i) {
    Number tail(1);
    if (among_knots && i >= span - n) {
      tail = 0;
      for (detail::Index j = i; j <= span; ++j) tail += higher[j - (span - n - 1)];
    }
    integrals[i] = tail * (t[i + n + 1] - t[i]) / (n + 1);
  }
  return integrals;
}

template <class Number>
void add_multiple(std::vector<Number>& sum, const Number& factor, const std::vector<Number>& terms,
                  std::size_t first = 0) {
  for (std::size_t i = 0; i < terms.size(); ++i) sum[first + i] += factor * terms[i];
}

bool is_even(const Rational& whole) {
  return !bit_test(numerator(whole), 0);
}

bool is_even(const Real& whole) {
  return fmod(whole, 2) == 0;
}

/// For each B-spline as the outside rule continues it, the value of one antiderivative at x.
template <class Number>
std::vector<Number> antiderivatives(const Axis<Number>& axis, const Number& x, Outside outside) {
  if (axis.periodic()) return antiderivatives(axis.spelt_out(), x, Outside::periodic);
  const auto extended = [&](const Number& y) {
    return integrals_up_to(axis, y, static_cast<detail::Index>(axis.span(y)));
  };
  const Number& end = std::clamp(x, axis.lower(), axis.upper());
  if (end == x || outside == Outside::extend) return extended(x);
  if (outside == Outside::sum) {
    const std::vector<Number>& t = axis.knots();
    return integrals_up_to(axis, x, std::upper_bound(t.begin(), t.end(), x) - t.begin() - 1);
  }
  if (outside == Outside::clamp || outside == Outside::hold || outside == Outside::linear) {
    std::vector<Number> result = extended(end);
    const BasisValues<Number> at_end = basis(axis, end);
    add_multiple(result, Number(x - end), at_end.values, at_end.first);
    if (outside == Outside::linear)
      add_multiple(result, Number((x - end) * (x - end) / 2), basis(axis, end, 1).values, at_end.first);
    return result;
  }
  if (outside != Outside::periodic && outside != Outside::mirror) detail::check_inside(axis, x);
  const Number periods = detail::periods(axis, x);
  const Number inside = x - periods * (axis.upper() - axis.lower());
  std::vector<Number> result;
  if (outside == Outside::mirror && !is_even(periods)) {  // this copy runs backward from the upper end
    result = extended(axis.lower());
    add_multiple(result, Number(1), extended(axis.upper()));
    add_multiple(result, Number(-1), extended(axis.lower() + axis.upper() - inside));
  } else {
    result = extended(inside);
  }
  add_multiple(result, periods, extended(axis.upper()));
  add_multiple(result, Number(-periods), extended(axis.lower()));
  return result;
}

}  // namespace

template <class Number>
std::vector<Number> integrate(const Spline<Number>& spline, const std::vector<Number>& from,
                              const std::vector<Number>& to, Outside outside) {
  detail::check_no_weights(spline, "the integral in closed form");
  detail::check_coordinate_count(from.size(), spline.variables());
  detail::check_coordinate_count(to.size(), spline.variables());
  std::vector<BasisValues<Number>> factors;
  for (std::size_t v = 0; v < spline.variables(); ++v) {
    const Axis<Number>& axis = spline.axes()[v];
    const auto [low, high] = std::minmax(from[v], to[v]);
    if (outside == Outside::nan && !(axis.contains(low) && axis.contains(high))) return {};
    factors.push_back({0, antiderivatives(axis, to[v], outside)});
    add_multiple(factors.back().values, Number(-1), antiderivatives(axis, from[v], outside));
  }
  return detail::homogeneous_sum(spline, factors);
}

template std::vector<Rational> integrate(const Spline<Rational>&, const std::vector<Rational>&,
                                         const std::vector<Rational>&, Outside);
template std::vector<Real> integrate(const Spline<Real>&, const std::vector<Real>&, const std::vector<Real>&,
                                     Outside);

}  // namespace splinecert::reference
