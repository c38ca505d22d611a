// Every name in the headers of reference/ that release 1.0.0 installed, used as it was then.
#include <gtest/gtest.h>

#include <splinecert/reference/axis.hpp>
#include <splinecert/reference/batch.hpp>
#include <splinecert/reference/digits.hpp>
#include <splinecert/reference/number.hpp>
#include <splinecert/reference/pieces.hpp>
#include <splinecert/reference/polynomial.hpp>
#include <splinecert/reference/scales.hpp>
#include <splinecert/reference/spline.hpp>
#include <splinecert/reference/transform.hpp>

namespace splinecert::reference {
namespace {

/// x^2 on [0, 4]
template <class Number>
Spline<Number> parabola() {
  return {{Axis<Number>(2, {0, 0, 0, 2, 4, 4, 4})}, {0, 0, 8, 16}};
}

// All that is computed below is exact in binary.
template <class Number>
void use_evaluation() {
  using Numbers = std::vector<Number>;
  const Spline<Number> s = parabola<Number>();
  const Axis<Number>& axis = s.axes()[0];
  EXPECT_EQ(axis.knots().size(), axis.size() + axis.degree() + 1);
  EXPECT_TRUE(axis.upper() - axis.lower() == 4);
  EXPECT_EQ(axis.span(2) - axis.span(2, Side::left), 1U);
  EXPECT_TRUE(s.variables() == 1 && s.components() == 1 && s.weights().empty() && !s.rational());
  EXPECT_TRUE(evaluate(s, {3}) == Numbers{9});
  EXPECT_TRUE(evaluate(s, {5}, {{1}, Side::left, Outside::extend}) == Numbers{10});
  EXPECT_TRUE(evaluate(s, {5}, {.outside = Outside::nan}).empty());
  for (const auto& [rule, value] : {std::pair(Outside::clamp, 16), {Outside::periodic, 1}, {Outside::sum, 0}})
    EXPECT_TRUE(evaluate(s, {5}, {.outside = rule})[0] == value);
  EXPECT_TRUE(derivatives(s, {3}, {.derivative = {2}}) == (Numbers{9, 6, 2}));
  EXPECT_TRUE(gradient(s, {3}, Side::right, Outside::error) == Numbers{6});
  const auto [componentwise, normwise] = scales(s, {3})[0];
  EXPECT_TRUE(componentwise == 9 && normwise == 16);
}

template <class Number>
void use_operations() {
  using Numbers = std::vector<Number>;
  const Spline<Number> s = parabola<Number>();
  const Axis<Number>& axis = s.axes()[0];
  const BasisValues<Number> active = basis(axis, Number(2), 1, Side::left);
  EXPECT_TRUE(active.first == 0 && active.values[2] * 2 == 1);
  EXPECT_TRUE(basis(axis, Number(3)).values[2] * 4 == 1);
  EXPECT_TRUE(bspline(Numbers{0, 1, 2}, Number(1), 1, Side::left) == 1);
  EXPECT_TRUE(greville(axis) == (Numbers{0, 1, 3, 4}));
  EXPECT_TRUE(integrate(differentiate(s), {1}, {3}, Outside::error) == Numbers{8});
  EXPECT_TRUE(differentiate_whole_line(s, 0).coefficients() == (Numbers{0, 0, 4, 8, 0}));
  EXPECT_TRUE(antiderivative(differentiate(s, 0)).coefficients() == s.coefficients());
  EXPECT_TRUE(insert_knot(s, Number(1), 2, 0).coefficients() == (Numbers{0, 0, 1, 2, 8, 16}));
  EXPECT_EQ(refine(s, {3, 1}).coefficients().size(), 6U);
  EXPECT_TRUE(extract_bezier(s).coefficients() == (Numbers{0, 0, 4, 4, 8, 16}));
  EXPECT_EQ(elevate_degree(s).axes()[0].degree(), 3);

  const Polynomial<Number> x = Polynomial<Number>::identity();
  EXPECT_TRUE(pieces(s, 2)[0] == x.power(2));
  EXPECT_TRUE(basis_pieces(axis, 2, 1)[2] == x / 4);
  EXPECT_TRUE(marsden_coefficient(axis, 1) == x * x - x - x);
  EXPECT_TRUE(dual_functional(axis, 2, Number(3), {9, 6, 2}) == 8);
  EXPECT_TRUE(polynomial_coefficients(axis, Polynomial<Number>(Numbers{0, 0, 1})) == s.coefficients());
  EXPECT_TRUE(truncated_power_coefficients(axis, Number(2), 2) == (Numbers{0, 0, 0, 4}));
  EXPECT_TRUE((x * x + Number(1)).derivative().coefficients() == (Numbers{0, 2}));
  EXPECT_TRUE(x.coefficient(1) == 1 && x(3) == 3);
}

TEST(ReleasedReference, InEachNumberType) {
  const WorkingPrecision precision(30);
  EXPECT_GE(precision.bits(), 100);
  use_evaluation<Rational>();
  use_evaluation<Real>();
  use_evaluation<long double>();
  use_operations<Rational>();
  use_operations<Real>();
}

TEST(ReleasedReference, Numbers) {
  const WorkingPrecision precision(30);
  const Spline<Rational> s = parabola<Rational>();
  const std::vector<Rational> points = to_rationals(std::vector{0.5, 3.0});
  EXPECT_TRUE(evaluate_batch(s, points)[0] == to_rational(0.25));
  const Unreduced nine = evaluate_unreduced(s, points)[1];
  EXPECT_TRUE(nine.numerator == nine.denominator * Integer(9) && to_rational(nine) == 9);
  EXPECT_EQ(nearest(nine), 9);
  EXPECT_EQ(nearest<float>(Rational(1, 3)), 1.0F / 3);
  EXPECT_EQ(nearest<long double>(Rational(1, 3)), 1.0L / 3);
  EXPECT_EQ(to_decimal(Rational(2, 3), 3), "0.667");
  EXPECT_EQ(evaluate_digits(s, {Rational(1, 3)}, 4)[0], "0.1111");
  EXPECT_TRUE(to_rational(evaluate(to_real(s), {to_real(Rational(3))})[0]) == 9);
  EXPECT_GE(max_variables, 8U);
}

}  // namespace
}  // namespace splinecert::reference
