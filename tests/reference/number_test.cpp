#include <gtest/gtest.h>

#include <cmath>
#include <limits>
#include <thread>

#include <splinecert/reference/digits.hpp>
#include <splinecert/reference/pieces.hpp>
#include <splinecert/reference/scales.hpp>
#include <splinecert/reference/transform.hpp>

#include "support/samples.hpp"

namespace splinecert::samples {
namespace {

using reference::nearest;
using reference::Real;
using reference::to_rational;

TEST(Nearest, TiesGoToEvenAtEveryMagnitude) {
  const Rational nudge = to_rational(0x1p-1074) * to_rational(0x1p-200);
  for (const double even :
       {0.0, 0x1p-1073, 0x1p-1022, 0x1.ffffffffffffcp-1023, 1.0, 0x1.ffffffffffffep0, 0x1p1023, -3.0}) {
    const double odd = std::nextafter(even, std::numeric_limits<double>::infinity());
    const double next = std::nextafter(odd, std::numeric_limits<double>::infinity());
    const Rational tie = (to_rational(even) + to_rational(odd)) / 2;
    EXPECT_EQ(nearest(tie), even);
    EXPECT_EQ(nearest(Rational(tie + nudge)), odd);
    EXPECT_EQ(nearest(Rational((to_rational(odd) + to_rational(next)) / 2)), next);
    EXPECT_EQ(nearest(Rational((to_rational(odd) + to_rational(next)) / 2 - nudge)), odd);
  }
}

TEST(Nearest, OverflowsAtHalfAnUlpAboveTheLargest) {
  constexpr double largest = std::numeric_limits<double>::max();
  const Rational threshold = to_rational(largest) + to_rational(0x1p970);
  EXPECT_EQ(nearest(Rational(threshold - 1)), largest);
  EXPECT_EQ(nearest(Rational(-threshold)), -std::numeric_limits<double>::infinity());
}

TEST(Nearest, AgreesWithTheHardwaresDivision) {
  Draw draw(1);
  for (int i = 0; i < 2000; ++i) {
    const double significand = draw.uniform(-1, 1);
    const double a = std::ldexp(significand, draw.between(-1070, 20));
    const double b = draw.uniform(1, 1000);
    EXPECT_EQ(nearest(Rational(to_rational(a) / to_rational(b))), a / b);
    const auto single = static_cast<float>(significand);
    EXPECT_EQ(nearest<float>(Rational(to_rational(single) / 7)), single / 7);
  }
}

TEST(Decimal, RoundsAndLaysOut) {
  for (const auto& [value, digits, text] : {std::tuple{"2/3", 5, "0.66667"},
                                            {"-1/8", 2, "-0.12"},
                                            {"999/100", 2, "10"},
                                            {"12345", 3, "1.23e+04"},
                                            {"1/30000", 1, "3e-05"},
                                            {"1/4000", 3, "0.000250"},
                                            {"0", 9, "0"},
                                            {"100", 4, "100.0"}}) {
    EXPECT_EQ(reference::to_decimal(Rational(value), digits), text);
  }
}

TEST(Mpfr, ConvergesToTheExactValue) {
  for (const Sample& sample : generated(2, {.max_variables = 2, .weights = Shape::Weights::sometimes})) {
    SCOPED_TRACE(sample.label);
    const ExactSpline spline = to_exact(sample.spline);
    const std::vector<Rational> point =
        reference::to_rationals(std::span(sample.points).first(spline.variables()));
    const Rational exact = reference::evaluate(spline, point, {sample.derivative})[0];
    const Rational scale = reference::scales(spline, point, {sample.derivative})[0].componentwise;
    for (const unsigned digits : {20U, 60U, 300U}) {
      const reference::WorkingPrecision precision(digits);
      std::vector<Real> x;
      for (const Rational& coordinate : point) x.push_back(reference::to_real(coordinate));
      const Rational error = abs(
          to_rational(reference::evaluate(reference::to_real(spline), x, {sample.derivative})[0]) - exact);
      EXPECT_LE(error * Rational(reference::Integer(1) << precision.bits()), 1000 * scale);
    }
  }
}

TEST(Mpfr, TransformsConvergeToo) {
  const ExactSpline spline = to_exact(unclamped_quadratic());
  const reference::WorkingPrecision precision(50);
  const auto change = [](const auto& s, const auto& knot) {
    return reference::extract_bezier(reference::differentiate(
        reference::antiderivative(reference::elevate_degree(reference::insert_knot(s, knot)))));
  };
  const ExactSpline exact = change(spline, Rational("13/3"));
  const auto rounded = change(reference::to_real(spline), reference::to_real(Rational("13/3")));
  ASSERT_EQ(rounded.coefficients().size(), exact.coefficients().size());
  for (std::size_t i = 0; i < exact.coefficients().size(); ++i) {
    EXPECT_LT(abs(to_rational(rounded.coefficients()[i]) - exact.coefficients()[i]), to_rational(1e-45));
  }
}

TEST(Mpfr, DigitsAreRightUnderHeavyCancellation) {
  // (1 - 2x)^20, one ULP from its root, is 10^-313 times its terms.
  SplineData power = curve(20, std::vector<double>(21, 0), {});
  power.knots[0].resize(42, 1);
  for (int i = 0; i <= 20; ++i) power.coefficients.push_back(i % 2 == 0 ? 1 : -1);
  const ExactSpline spline = to_exact(power);
  for (const Rational& x :
       {to_rational(0.5 + 0x1p-53), to_rational(0.51), to_rational(0.5), Rational("1/3")}) {
    const Rational exact = reference::Polynomial<Rational>(1 - 2 * x).power(20).coefficient(0);
    for (const int digits : {1, 17, 100}) {
      EXPECT_EQ(reference::evaluate_digits(spline, {x}, digits),
                std::vector{reference::to_decimal(exact, digits)});
    }
  }
}

TEST(Mpfr, ThreadsKeepTheirOwnPrecision) {
  const ExactSpline spline = to_exact(clamped_quadratic());
  const auto work = [&](int digits) {
    for (int i = 0; i < 100; ++i) {
      EXPECT_EQ(reference::evaluate_digits(spline, {Rational("1/2")}, digits)[0],
                reference::to_decimal(Rational("1/12"), digits));
    }
  };
  std::thread other(work, 5);
  work(500);
  other.join();
}

TEST(Reference, RefusesBadInput) {
  using Axis = reference::Axis<Rational>;
  EXPECT_THROW(Axis(1, {0, 0, 2, 1}), std::invalid_argument);
  EXPECT_THROW(Axis(1, {0, 1, 1, 2}), std::invalid_argument);
  EXPECT_THROW(Axis(-1, {0, 1}), std::invalid_argument);
  const Axis axis(1, {0, 0, 1, 1});
  EXPECT_THROW(ExactSpline({axis}, {1, 2, 3}), std::invalid_argument);
  EXPECT_THROW(ExactSpline({axis}, {1, 2}, 1, {1, 0}), std::invalid_argument);
  const ExactSpline line({axis}, {1, 2});
  EXPECT_THROW(reference::evaluate(line, {Rational(2)}), std::domain_error);
  EXPECT_THROW(reference::evaluate(line, {Rational(0)}, {{-1}}), std::invalid_argument);
  EXPECT_THROW(reference::insert_knot(line, Rational(2)), std::invalid_argument);
  EXPECT_THROW(reference::differentiate(line, 1), std::invalid_argument);
  EXPECT_THROW(reference::truncated_power_coefficients(axis, Rational("1/2"), 1), std::invalid_argument);
  EXPECT_TRUE(reference::evaluate(line, {Rational(2)}, {.outside = reference::Outside::nan}).empty());
}

}  // namespace
}  // namespace splinecert::samples
