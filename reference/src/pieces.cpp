#include <splinecert/reference/pieces.hpp>

#include "recurrence.hpp"
#include "slices.hpp"

namespace splinecert::reference {

template <class Number>
std::vector<Polynomial<Number>> basis_pieces(const Axis<Number>& axis, std::size_t span, int derivative) {
  if (axis.periodic()) return basis_pieces(axis.spelt_out(), span + axis.degree(), derivative);
  if (span < static_cast<std::size_t>(axis.degree()) || span >= axis.size() ||
      axis.knots()[span] == axis.knots()[span + 1]) {
    throw std::invalid_argument("span " + std::to_string(span) + " is empty or outside the domain");
  }
  if (derivative < 0) throw std::invalid_argument("a derivative's order must not be negative");
  return detail::recurrence(axis.knots(), axis.degree(), static_cast<detail::Index>(span),
                            Polynomial<Number>::identity(), derivative);
}

template <class Number>
std::vector<Polynomial<Number>> pieces(const Spline<Number>& spline, std::size_t span, std::size_t axis) {
  detail::check_no_weights(spline, "a polynomial piece");
  const std::vector<Polynomial<Number>> b = basis_pieces(detail::checked_axis(spline, axis), span);
  const std::vector<detail::Slice<Number>> c = detail::slices(spline, axis);
  const std::size_t first = spline.axes()[axis].periodic() ? span : span + 1 - b.size();
  std::vector<Polynomial<Number>> result(c.front().size());
  for (std::size_t j = 0; j < b.size(); ++j) {
    for (std::size_t e = 0; e < result.size(); ++e)
      result[e] = result[e] + b[j] * c[(first + j) % c.size()][e];
  }
  return result;
}

template <class Number>
Polynomial<Number> marsden_coefficient(const Axis<Number>& axis, std::size_t index) {
  if (index >= axis.size()) throw std::invalid_argument("there is no B-spline " + std::to_string(index));
  Polynomial<Number> psi(Number(1));
  for (int j = 1; j <= axis.degree(); ++j) {
    psi = psi * Polynomial<Number>(std::vector<Number>{axis.spelt_out().knots()[index + j], Number(-1)});
  }
  return psi;
}

template <class Number>
Number dual_functional(const Axis<Number>& axis, std::size_t index, const Number& tau,
                       const std::vector<Number>& derivatives_at_tau) {
  const int n = axis.degree();
  if (std::ssize(derivatives_at_tau) != n + 1) {
    throw std::invalid_argument("a dual functional takes the derivatives of orders 0 to the degree");
  }
  Polynomial<Number> psi = marsden_coefficient(axis, index);
  Number sum(0);
  for (int r = n; r >= 0; --r) {
    sum += psi(tau) * derivatives_at_tau[r];
    psi = psi.derivative() / Number(-1);
  }
  for (int k = 2; k <= n; ++k) sum /= k;
  return sum;
}

template <class Number>
std::vector<Number> polynomial_coefficients(const Axis<Number>& axis, const Polynomial<Number>& polynomial) {
  if (axis.periodic() && polynomial.coefficients().size() > 1) {
    throw std::invalid_argument("the only polynomials on a periodic axis are the constants");
  }
  if (std::ssize(polynomial.coefficients()) > axis.degree() + 1) {
    throw std::invalid_argument("the polynomial's degree is above the spline's");
  }
  std::vector<Number> derivatives;
  for (int r = 0; r <= axis.degree(); ++r) derivatives.push_back(polynomial.derivative(r)(axis.lower()));
  std::vector<Number> coefficients;
  for (std::size_t i = 0; i < axis.size(); ++i) {
    coefficients.push_back(dual_functional(axis, i, axis.lower(), derivatives));
  }
  return coefficients;
}

template <class Number>
std::vector<Number> truncated_power_coefficients(const Axis<Number>& axis, const Number& knot, int power) {
  const std::vector<Number>& t = axis.knots();
  if (axis.periodic() || power < 0 || power > axis.degree() ||
      std::count(t.begin(), t.end(), knot) <= axis.degree() - power) {
    throw std::invalid_argument("the truncated power " + std::to_string(power) + " at " + detail::text(knot) +
                                " is not in the space");
  }
  // Take tau = t_i: the function is the polynomial from the knot on, and zero before it.
  std::vector<Number> coefficients =
      polynomial_coefficients(axis, (Polynomial<Number>::identity() - knot).power(power));
  for (std::size_t i = 0; i < axis.size() && t[i] < knot; ++i) coefficients[i] = 0;
  return coefficients;
}

#define SPLINECERT_INSTANTIATE(Number)                                                                  \
  template std::vector<Polynomial<Number>> basis_pieces(const Axis<Number>&, std::size_t, int);         \
  template std::vector<Polynomial<Number>> pieces(const Spline<Number>&, std::size_t, std::size_t);     \
  template Polynomial<Number> marsden_coefficient(const Axis<Number>&, std::size_t);                    \
  template Number dual_functional(const Axis<Number>&, std::size_t, const Number&,                      \
                                  const std::vector<Number>&);                                          \
  template std::vector<Number> polynomial_coefficients(const Axis<Number>&, const Polynomial<Number>&); \
  template std::vector<Number> truncated_power_coefficients(const Axis<Number>&, const Number&, int);
SPLINECERT_INSTANTIATE(Rational)
SPLINECERT_INSTANTIATE(Real)
#undef SPLINECERT_INSTANTIATE

}  // namespace splinecert::reference
