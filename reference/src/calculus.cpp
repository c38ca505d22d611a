// The derivative spline, d_i = n (c_i - c_{i-1}) / (t_{i+n} - t_i), and the same formula solved for c_i.
#include <splinecert/reference/transform.hpp>

#include "slices.hpp"

namespace splinecert::reference {
namespace {

using detail::combine;
using detail::Slice;

/// The d_i for i = margin .. m - margin, with c_{-1} = c_m = 0.
template <class Number>
Spline<Number> derivative_spline(const Spline<Number>& spline, std::size_t axis, int margin) {
  detail::check_no_weights(spline, "the derivative spline");
  const std::vector<Slice<Number>> c = detail::slices(spline, axis);
  const Axis<Number>& old = spline.axes()[axis];
  const std::vector<Number>& t = old.knots();
  const int n = old.degree();
  const Slice<Number> zero(c.front().size(), Number(0));
  if (n == 0) return detail::from_slices(spline, axis, old, std::vector(c.size(), zero));
  if (old.periodic()) {
    return detail::rearranged(derivative_spline(spell_out(spline, axis), axis, 1), axis,
                              Axis<Number>(n - 1, t, true), [](std::size_t i) { return i; });
  }

  std::vector<Slice<Number>> d;
  for (std::size_t i = margin; i <= c.size() - margin; ++i) {
    const Number alpha = t[i] < t[i + n] ? Number(n / (t[i + n] - t[i])) : Number(0);
    d.push_back(combine(alpha, i < c.size() ? c[i] : zero, Number(-alpha), i > 0 ? c[i - 1] : zero));
  }
  return detail::from_slices(spline, axis, Axis<Number>(n - 1, {t.begin() + margin, t.end() - margin}), d);
}

}  // namespace

template <class Number>
Spline<Number> differentiate(const Spline<Number>& spline, std::size_t axis) {
  return derivative_spline(spline, axis, 1);
}

template <class Number>
Spline<Number> differentiate_whole_line(const Spline<Number>& spline, std::size_t axis) {
  return derivative_spline(spline, axis, 0);
}

template <class Number>
Spline<Number> antiderivative(const Spline<Number>& spline, std::size_t axis) {
  detail::check_no_weights(spline, "the antiderivative spline");
  const std::vector<Slice<Number>> d = detail::slices(spline, axis);
  const Axis<Number>& old = spline.axes()[axis];
  std::vector<Number> t = old.spelt_out().knots();
  const int n = old.degree();
  const Number one(1);

  std::vector<Slice<Number>> c{Slice<Number>(d.front().size(), Number(0))};
  for (std::size_t i = 0; i < d.size(); ++i) {
    c.push_back(combine(one, c.back(), Number((t[i + n + 1] - t[i]) / (n + 1)), d[i]));
  }
  if (old.periodic()) {
    if (c.back() != c.front()) {
      throw std::invalid_argument(
          "the antiderivative is not periodic, since the integral over a period is not zero; open the spline "
          "at "
          "its seam first");
    }
    c.pop_back();
    t = old.knots();
  } else {
    t.insert(t.begin(), Number(t.front()));
    t.push_back(Number(t.back()));
  }
  Axis<Number> raised(n + 1, std::move(t), old.periodic());

  const BasisValues<Number> b = basis(raised, raised.lower());
  Slice<Number> at_lower = c.front();
  for (std::size_t j = 0; j < b.values.size(); ++j)
    at_lower = combine(one, at_lower, b.values[j], c[(b.first + j) % c.size()]);
  for (Slice<Number>& slice : c) slice = combine(one, slice, Number(-1), at_lower);
  return detail::from_slices(spline, axis, std::move(raised), c);
}

#define SPLINECERT_INSTANTIATE(Number)                                                  \
  template Spline<Number> differentiate(const Spline<Number>&, std::size_t);            \
  template Spline<Number> differentiate_whole_line(const Spline<Number>&, std::size_t); \
  template Spline<Number> antiderivative(const Spline<Number>&, std::size_t);
SPLINECERT_INSTANTIATE(Rational)
SPLINECERT_INSTANTIATE(Real)
#undef SPLINECERT_INSTANTIATE

}  // namespace splinecert::reference
