// Small inputs of the kinds that users of spline libraries have reported, in every engine.
#include <gtest/gtest.h>

#include <cmath>
#include <numeric>

#include <splinecert/fast/basis.hpp>
#include <splinecert/fast/transform.hpp>
#include <splinecert/reference/transform.hpp>
#include <splinecert/rounded/evaluate.hpp>

#include "support/samples.hpp"

namespace splinecert::samples {
namespace {

using fast::Outside;

/// These cases are well conditioned: a few ULPs of the largest number in them is all that rounding can do.
void expect_close(std::span<const double> got, const std::vector<Rational>& expected) {
  ASSERT_EQ(got.size(), expected.size());
  for (std::size_t i = 0; i < got.size(); ++i) {
    const double value = reference::nearest(expected[i]);
    EXPECT_NEAR(got[i], value, 0x1p-49 * std::abs(value)) << "entry " << i;
  }
}

void expect_value(const SplineData& spline, const std::vector<double>& point, const fast::Options& options,
                  std::initializer_list<const char*> answer) {
  const std::vector<Rational> expected = fractions(answer);
  EXPECT_EQ(reference::evaluate(to_exact(spline), reference::to_rationals(point), for_reference(options)),
            expected);
  expect_close(fast::evaluate(to_fast(spline), point, options), expected);
  const std::vector<double> rounded = rounded::evaluate(to_fast(spline), point, options);
  for (std::size_t c = 0; c < expected.size(); ++c) EXPECT_EQ(rounded[c], reference::nearest(expected[c]));
}

void expect_basis(int degree, const std::vector<double>& knots, double x, std::size_t first,
                  const std::vector<double>& values) {
  const auto exact = reference::basis(reference::Axis<Rational>(degree, reference::to_rationals(knots)),
                                      reference::to_rational(x));
  EXPECT_EQ(exact.first, first);
  EXPECT_EQ(exact.values, reference::to_rationals(values));
  const fast::BasisValues rounded = fast::basis(fast::Axis(degree, knots), x);
  EXPECT_EQ(rounded.first, first);
  EXPECT_EQ(rounded.values, values);
}

void expect_insertion(const SplineData& spline, double knot, const std::vector<double>& knots,
                      std::initializer_list<const char*> coefficients) {
  const ExactSpline exact = reference::insert_knot(to_exact(spline), reference::to_rational(knot));
  EXPECT_EQ(exact.axes()[0].knots(), reference::to_rationals(knots));
  EXPECT_EQ(exact.coefficients(), fractions(coefficients));
  const SplineData rounded = to_data(fast::insert_knot(to_fast(spline), knot));
  EXPECT_EQ(rounded.knots[0], knots);
  expect_close(rounded.coefficients, fractions(coefficients));
}

TEST(HardCases, BasisAtTheRightEnd) {
  expect_basis(2, clamped_quadratic().knots[0], 4, 2, {0, 0, 1});
}

TEST(HardCases, InteriorKnotOnTheBoundary) {
  expect_basis(2, {0, 0, 0, 1, 3, 3, 3, 3}, 3, 1, {0, 0, 1});
}

TEST(HardCases, UnclampedEnd) {
  expect_value(unclamped_quadratic(), {7}, {}, {"8/3"});
  expect_value(unclamped_quadratic(), {7}, {{1}}, {"-4/3"});
}

TEST(HardCases, JustOutside) {
  expect_value(clamped_quadratic(), {-0x1p-15}, {.outside = Outside::extend}, {"6443040781/3221225472"});
}

TEST(HardCases, DerivativeFollowsTheOutsideRule) {
  expect_value(clamped_quadratic(), {6}, {.outside = Outside::clamp}, {"5"});
  expect_value(clamped_quadratic(), {6}, {.derivative = {1}, .outside = Outside::clamp}, {"0"});
  expect_value(clamped_quadratic(), {6}, {.outside = Outside::extend}, {"49"});
  expect_value(clamped_quadratic(), {6}, {.derivative = {1}, .outside = Outside::extend}, {"34"});
}

TEST(HardCases, IntegralClipsBothLimits) {
  for (const auto& [from, to, answer] :
       {std::tuple{6.0, 9.0, "0"}, {-1.0, 9.0, "16/3"}, {4.0, 0.0, "-16/3"}}) {
    EXPECT_EQ(reference::integrate(to_exact(clamped_quadratic()), {reference::to_rational(from)},
                                   {reference::to_rational(to)}, reference::Outside::sum),
              fractions({answer}));
    expect_close(fast::integrate(to_fast(clamped_quadratic()), {&from, 1}, {&to, 1}, Outside::sum),
                 fractions({answer}));
  }
}

TEST(HardCases, PeriodicFarAway) {
  expect_value(periodic_quadratic(), {0x1p60}, {.outside = Outside::periodic}, {"1"});
}

TEST(HardCases, DerivativeFarAboveTheDegree) {
  expect_value(bezier_patch(), {0.5, 0.25}, {{1000, 0}}, {"0"});
}

TEST(HardCases, EachOrderAgainstItsOwnDegree) {
  expect_value(bezier_patch(), {0.5, 0.25}, {{2, 0}}, {"18"});
  expect_value(bezier_patch(), {0.5, 0.25}, {{0, 2}}, {"4"});
}

TEST(HardCases, SideAtAKnot) {
  expect_value(clamped_quadratic(), {1}, {{2}, Side::right}, {"-7/3"});
  expect_value(clamped_quadratic(), {1}, {{2}, Side::left}, {"26/3"});
}

TEST(HardCases, NoFixedBuffer) {
  for (const int degree : {24, 100}) {
    SplineData bezier = curve(degree, std::vector<double>(degree + 1, 0), std::vector<double>(degree + 1));
    bezier.knots[0].resize(2 * (degree + 1), 1);
    std::iota(bezier.coefficients.begin(), bezier.coefficients.end(), 0);
    expect_value(bezier, {0.25}, {}, {degree == 24 ? "6" : "25"});
  }
}

TEST(HardCases, InsertionAtAnUnclampedEnd) {
  expect_insertion(unclamped_quadratic(), 7, {1, 2, 4, 5, 7, 7, 8, 10}, {"3", "-1", "4", "8/3", "2"});
}

TEST(HardCases, Insertion) {
  expect_insertion(clamped_quadratic(), 2, {0, 0, 0, 1, 2, 3, 4, 4, 4}, {"2", "-1", "5/3", "2", "0", "5"});
}

TEST(HardCases, RemovalOfADoubleKnot) {
  const SplineData spline = curve(3, {0, 0, 0, 0, 0.5, 0.5, 1, 1, 1, 1}, {0, 4, 3, 1, 2, 8});
  EXPECT_EQ(reference::removable(to_exact(spline), Rational("1/2")), 0);
  const SplineData smooth = curve(3, spline.knots[0], {0, 4, 3, 2, 2, 8});
  const SplineData bezier = curve(3, {0, 0, 0, 0, 1, 1, 1, 1}, {0, 8, -4, 8});
  EXPECT_EQ(reference::removable(to_exact(smooth), Rational("1/2")), 2);
  EXPECT_EQ(to_data(reference::remove_knot(to_exact(smooth), Rational("1/2"), 2)), bezier);
  EXPECT_EQ(to_data(fast::remove_knot(to_fast(smooth), 0.5, 2, 0, 1e-20).spline), bezier);
}

TEST(HardCases, SplitJustBesideAKnot) {
  const SplineData spline = curve(2, {0, 0, 0, 0.5, 0.5, 1, 1, 1}, {0, 4, 1, 3, 2});
  const double x = 0.5 - 0x1p-27;
  const std::vector<Rational> meeting = fractions({"4503600030023673/4503599627370496"});
  const auto exact = reference::split(to_exact(spline), reference::to_rational(x));
  EXPECT_EQ(exact.first.coefficients().back(), meeting[0]);
  EXPECT_EQ(exact.second.coefficients().front(), meeting[0]);
  const auto [lower, upper] = fast::split(to_fast(spline), x);
  expect_close(std::vector{lower(x)}, meeting);
  EXPECT_EQ(lower(x), upper(x));
}

TEST(HardCases, ElevationWithWeightsAndADoubleKnot) {
  const SplineData spline{{2}, {{0, 0, 0, 0.5, 0.5, 1, 1, 1}}, 1, {0, 4, 1, 3, 2}, {1, 2, 1, 3, 1}};
  EXPECT_EQ(reference::evaluate(reference::elevate_degree(to_exact(spline)), fractions({"1/4"})),
            fractions({"17/6"}));
  expect_close(std::vector{fast::elevate_degree(to_fast(spline))(0.25)}, fractions({"17/6"}));
}

TEST(HardCases, RationalBasisHasTheWeights) {
  const reference::Axis<Rational> axis(2, reference::to_rationals(quarter_circle().knots[0]));
  EXPECT_EQ(reference::basis(axis, fractions({"1", "3", "1"}), Rational("1/2")).values,
            fractions({"1/8", "3/4", "1/8"}));
}

TEST(HardCases, DifferentiatingAConstant) {
  const SplineData line = curve(1, {0, 0, 2, 2}, {1, 5});
  const SplineData zero = curve(0, {0, 2}, {0});
  EXPECT_EQ(to_data(reference::differentiate(reference::differentiate(to_exact(line)))), zero);
  EXPECT_EQ(to_data(fast::differentiate(fast::differentiate(to_fast(line)))), zero);
}

TEST(HardCases, NoSnappingToAKnot) {
  expect_value(clamped_quadratic(), {1 + 0x1p-15}, {}, {"716002643/2147483648"});
}

TEST(HardCases, WeightsInTheNumeratorAndTheDerivative) {
  expect_value(quarter_circle(), {0.5}, {}, {"3/5", "4/5"});
  expect_value(quarter_circle(), {0.5}, {{1}}, {"-32/25", "24/25"});
}

TEST(HardCases, BothZerosAreOneKnot) {
  expect_value(curve(1, {-1, -1, -0.0, 0, 1, 1}, {0, 1, 2, 3}), {-0.0}, {}, {"2"});
}

// The reference has no grids, and takes the corner that a 32-bit index would miss as a point.
TEST(HardCases, HugeGridIsRefusedClearly) {
  const std::vector<double> axis(47000, 1);
  EXPECT_THROW(fast::evaluate_grid(to_fast(bezier_patch()), {axis, axis}), std::length_error);
  std::vector<double> wrapped(static_cast<std::uint16_t>(47000U * 47000U));
  EXPECT_THROW(fast::evaluate_grid(to_fast(bezier_patch()), {axis, axis}, wrapped), std::invalid_argument);
  expect_value(bezier_patch(), {1, 1}, {}, {"31"});
}

// The example in NAG's documentation of e02bc, which prints four decimals.
TEST(PublishedValues, Nag) {
  const SplineData spline =
      curve(3, {0, 0, 0, 0, 1, 3, 3, 3, 4, 4, 6, 6, 6, 6}, {10, 12, 13, 15, 22, 26, 24, 18, 14, 12});
  const std::vector<std::tuple<double, Side, std::vector<double>>> table{
      {0, Side::right, {10, 6, -10, 10.6667}},
      {1, Side::left, {12.7778, 1.3333, 0.6667, 10.6667}},
      {1, Side::right, {12.7778, 1.3333, 0.6667, 3.9167}},
      {3, Side::left, {22, 10.5, 8.5, 3.9167}},
      {3, Side::right, {22, 12, -36, 36}},
      {6, Side::left, {12, -3, 3, 1.5}}};
  for (const auto& [x, side, printed] : table) {
    const fast::Options options{{3}, side};
    const std::vector<double> rounded = fast::derivatives(to_fast(spline), {&x, 1}, options);
    const std::vector<Rational> exact =
        reference::derivatives(to_exact(spline), {reference::to_rational(x)}, for_reference(options));
    for (std::size_t r = 0; r < 4; ++r) {
      EXPECT_NEAR(rounded[r], printed[r], 5e-5);
      EXPECT_NEAR(reference::nearest(exact[r]), printed[r], 5e-5);
    }
  }
}

}  // namespace
}  // namespace splinecert::samples
