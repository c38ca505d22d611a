// Between the B-spline form and polynomials: pieces one way, the dual functionals the other.
//
// On a periodic axis, a span is one of the period, as Axis::span() gives it, and a B-spline is that of the
// spelt-out form with the same index. Polynomials and truncated powers do not lie in a periodic space.
#pragma once

#include <cstddef>
#include <vector>

#include <splinecert/reference/polynomial.hpp>
#include <splinecert/reference/spline.hpp>

namespace splinecert::reference {

/// A derivative of B_{span-n} .. B_span on [t_span, t_{span+1}], which must be a non-empty span of the
/// domain.
template <class Number>
std::vector<Polynomial<Number>> basis_pieces(const Axis<Number>& axis, std::size_t span, int derivative = 0);

/// The spline on that span of one axis, as polynomials in that variable: one for each component and, in a
/// tensor product, for each coefficient index of the other axes, row-major. Not for splines with weights.
template <class Number>
std::vector<Polynomial<Number>> pieces(const Spline<Number>& spline, std::size_t span, std::size_t axis = 0);

/// Marsden's coefficient psi_i(tau) = (t_{i+1} - tau) ... (t_{i+n} - tau), as a polynomial in tau.
template <class Number>
Polynomial<Number> marsden_coefficient(const Axis<Number>& axis, std::size_t index);

/// The dual functional lambda_i f = sum over r of (-D)^{n-r} psi_i(tau) D^r f(tau) / n!, given
/// f(tau), Df(tau), ..., D^n f(tau). For a spline f and any tau in [t_i, t_{i+n+1}) it is the coefficient
/// c_i.
template <class Number>
Number dual_functional(const Axis<Number>& axis, std::size_t index, const Number& tau,
                       const std::vector<Number>& derivatives_at_tau);

/// The B-spline coefficients of a polynomial of degree at most n.
template <class Number>
std::vector<Number> polynomial_coefficients(const Axis<Number>& axis, const Polynomial<Number>& polynomial);

/// The B-spline coefficients of (x - knot)_+^power. It lies in the space if the knot's multiplicity is more
/// than n - power; otherwise std::invalid_argument is thrown.
template <class Number>
std::vector<Number> truncated_power_coefficients(const Axis<Number>& axis, const Number& knot, int power);

}  // namespace splinecert::reference
