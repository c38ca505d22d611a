// Every name in the headers of fast/ and rounded/ that release 1.0.0 installed, used as it was then.
#include <gtest/gtest.h>

#include <cmath>
#include <stdexcept>

#include <splinecert/fast/basis.hpp>
#include <splinecert/fast/simd.hpp>
#include <splinecert/fast/spline.hpp>
#include <splinecert/fast/transform.hpp>
#include <splinecert/rounded/evaluate.hpp>

namespace splinecert::fast {
namespace {

using Doubles = std::vector<double>;

/// x^2 on [0, 4]
Spline parabola() {
  return {{Axis(2, {0, 0, 0, 2, 4, 4, 4})}, Doubles{0, 0, 8, 16}};
}

testing::AssertionResult near(std::span<const double> got, const Doubles& expected) {
  const auto close = [](double a, double b) { return std::abs(a - b) < 1e-13; };
  return testing::AssertionResult(std::equal(got.begin(), got.end(), expected.begin(), expected.end(), close))
         << testing::PrintToString(Doubles(got.begin(), got.end()));
}

TEST(ReleasedFast, Accessors) {
  const Doubles knots{0, 0, 1, 3, 3};
  const Axis axis(1, knots);
  EXPECT_EQ(axis.degree(), 1);
  EXPECT_TRUE(near(axis.knots(), knots));
  EXPECT_EQ(axis.size(), 3U);
  EXPECT_EQ(axis.upper() - axis.lower(), 3);
  EXPECT_EQ(axis.span(1), 2U);
  EXPECT_EQ(axis.span(1, Side::left), 1U);
  const Spline curve({axis}, Doubles{1, 2, 3, 4, 5, 6}, 2, Doubles{1, 2, 1});
  EXPECT_EQ(curve.axes().size(), curve.variables());
  EXPECT_EQ(curve.components(), 2U);
  EXPECT_TRUE(curve.rational());
  EXPECT_TRUE(near(curve.coefficients(), {1, 2, 3, 4, 5, 6}));
  EXPECT_TRUE(near(curve.weights(), {1, 2, 1}));
  EXPECT_GE(max_variables, 8U);
  EXPECT_THROW(Axis(1, {0, 1, 0, 1}), std::invalid_argument);
}

TEST(ReleasedFast, Evaluation) {
  const Spline s = parabola();
  const Doubles x{1, 3};
  Doubles values(2);
  Doubles bounds(2);
  EXPECT_DOUBLE_EQ(s(3), 9);
  EXPECT_TRUE(near(evaluate(s, x), {1, 9}));
  EXPECT_TRUE(near(evaluate(s, x, {{1}, Side::left, Outside::error, 2}), {2, 6}));
  evaluate(s, x, values, {.derivative = {2}, .side = Side::right, .outside = Outside::nan, .threads = 0});
  EXPECT_TRUE(near(values, {2, 2}));
  evaluate(s, x, values);
  EXPECT_TRUE(near(values, {1, 9}));
  EXPECT_TRUE(near(evaluate_grid(s, {x}), {1, 9}));
  evaluate_grid(s, {x}, values, {.derivative = {1}});
  EXPECT_TRUE(near(values, {2, 6}));
  evaluate_with_bound(s, x, values, bounds);
  EXPECT_LE(std::abs(values[1] - 9), bounds[1]);
  EXPECT_TRUE(near(derivatives(s, x, {.derivative = {1}}), {1, 2, 9, 6}));
  EXPECT_TRUE(near(derivatives(s, x, {}), {1, 9}));
  EXPECT_TRUE(near(gradient(s, x), {2, 6}));
  EXPECT_TRUE(near(gradient(s, x, {}), {2, 6}));
  EXPECT_TRUE(near(integrate(s, Doubles{0}, Doubles{3}), {9}));
  EXPECT_TRUE(near(integrate(s, Doubles{-3}, Doubles{0}, Outside::extend), {9}));
  EXPECT_EQ(rounded::evaluate(s, x), (Doubles{1, 9}));
  EXPECT_LE(rounded::evaluate(s, x, values, {.derivative = {1}}), x.size());
  EXPECT_EQ(values, (Doubles{2, 6}));
}

TEST(ReleasedFast, OutsideTheDomain) {
  const auto at_five = [](Outside rule) { return evaluate(parabola(), Doubles{5}, {.outside = rule}); };
  EXPECT_THROW(at_five(Outside::error), std::domain_error);
  EXPECT_TRUE(std::isnan(at_five(Outside::nan)[0]));
  EXPECT_TRUE(near(at_five(Outside::extend), {25}));
  EXPECT_TRUE(near(at_five(Outside::clamp), {16}));
  EXPECT_TRUE(near(at_five(Outside::periodic), {1}));
  EXPECT_TRUE(near(at_five(Outside::sum), {0}));
}

TEST(ReleasedFast, Basis) {
  const Axis axis = parabola().axes()[0];
  const auto [first, values] = basis(axis, 3);
  EXPECT_EQ(first, 1U);
  EXPECT_TRUE(near(values, {0.125, 0.625, 0.25}));
  const BasisValues slopes = basis(axis, 2, 1, Side::left);
  EXPECT_TRUE(near(slopes.values, {0, -0.5, 0.5}));
  EXPECT_DOUBLE_EQ(bspline(Doubles{0, 1, 2}, 0.5), 0.5);
  EXPECT_DOUBLE_EQ(bspline(Doubles{0, 1, 2}, 1, 1, Side::left), 1);
  EXPECT_TRUE(near(greville(axis), {0, 1, 3, 4}));
  const SparseMatrix matrix = design_matrix({axis}, Doubles{3}, {});
  EXPECT_EQ(matrix.rows * matrix.columns, 4U);
  EXPECT_EQ(matrix.row_starts, (std::vector<std::size_t>{0, 3}));
  EXPECT_EQ(matrix.column_indices, (std::vector<std::size_t>{1, 2, 3}));
  EXPECT_TRUE(near(matrix.values, values));
}

TEST(ReleasedFast, Transforms) {
  const Spline s = parabola();
  EXPECT_TRUE(near(differentiate(s).coefficients(), {0, 4, 8}));
  EXPECT_TRUE(near(differentiate_whole_line(s, 0).coefficients(), {0, 0, 4, 8, 0}));
  EXPECT_DOUBLE_EQ(antiderivative(s, 0)(3), 9);
  EXPECT_TRUE(near(insert_knot(s, 1).coefficients(), {0, 0, 2, 8, 16}));
  EXPECT_TRUE(near(insert_knot(s, 1, 2, 0).coefficients(), {0, 0, 1, 2, 8, 16}));
  EXPECT_TRUE(near(refine(s, Doubles{3, 1}).coefficients(), {0, 0, 2, 6, 12, 16}));
  EXPECT_TRUE(near(extract_bezier(s).coefficients(), {0, 0, 4, 4, 8, 16}));
  EXPECT_TRUE(near(elevate_degree(s).axes()[0].knots(), {0, 0, 0, 0, 2, 2, 4, 4, 4, 4}));
}

TEST(ReleasedFast, Targets) {
  const std::string found = simd_target();
  set_simd_target(simd_targets().back());
  EXPECT_EQ(simd_target(), simd_targets().back());
  set_simd_target(found);
}

}  // namespace
}  // namespace splinecert::fast
