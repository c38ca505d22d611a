// The rules `linear`, `mirror` and `hold`, in all three engines.
#include <gtest/gtest.h>

#include <limits>

#include <splinecert/fast/basis.hpp>
#include <splinecert/rounded/evaluate.hpp>

#include "fast/engine_pairs.hpp"

namespace splinecert::pairs {
namespace {

using fast::Outside;
using fast::Side;

void expect_everywhere(const fast::Spline& spline, double x, const fast::Options& options, double expected) {
  SCOPED_TRACE(x);
  EXPECT_EQ(reference::evaluate(exactly(spline), {to_rational(x)}, exactly(options)),
            Rationals{to_rational(expected)});
  EXPECT_EQ(rounded::evaluate(spline, {&x, 1}, options)[0], expected);
  EXPECT_DOUBLE_EQ(fast::evaluate(spline, {&x, 1}, options)[0], expected);
}

TEST(OutsideRules, OnAParabola) {
  const fast::Spline square({fast::Axis(2, {1, 1, 1, 3, 3, 3})},
                            std::vector<double>{1, 3, 9});  // x^2 on [1, 3]
  const auto expect = [&](Outside rule, double x, std::array<double, 3> derivatives,
                          Side side = Side::right) {
    for (int r = 0; r < 3; ++r) expect_everywhere(square, x, {{r}, side, rule}, derivatives[r]);
  };
  expect(Outside::linear, 5, {21, 6, 0});
  expect(Outside::linear, -1, {-3, 2, 0});
  expect(Outside::hold, 5, {9, 6, 2});
  expect(Outside::hold, -1, {1, 2, 2});
  expect(Outside::mirror, 3.5, {6.25, -5, 2});
  expect(Outside::mirror, 0.5, {2.25, -3, 2});
  expect(Outside::mirror, 4e15 + 2, {4, 4, 2});
  expect(Outside::mirror, 5, {1, 2, 2});
  expect(Outside::mirror, 5, {1, -2, 2}, Side::left);
  expect(Outside::mirror, -1, {9, -6, 2});

  const auto expect_integral = [&](Outside rule, double to, const Rational& expected) {
    EXPECT_EQ(
        reference::integrate(exactly(square), {3}, {to_rational(to)}, static_cast<reference::Outside>(rule)),
        Rationals{expected});
    EXPECT_DOUBLE_EQ(fast::integrate(square, std::vector{3.0}, {&to, 1}, rule)[0],
                     reference::nearest(expected));
  };
  expect_integral(Outside::linear, 5, 30);
  expect_integral(Outside::hold, 5, 18);
  expect_integral(Outside::mirror, 4, Rational(19, 3));
  expect_integral(Outside::mirror, 8, Rational(71, 3));

  const std::vector far{std::numeric_limits<double>::infinity()};
  using Engine = std::vector<double> (*)(const fast::Spline&, std::span<const double>, const fast::Options&);
  for (const Engine engine : std::array<Engine, 2>{fast::evaluate, rounded::evaluate}) {
    EXPECT_EQ(engine(square, far, {{1}, Side::right, Outside::hold})[0], 6);
    EXPECT_TRUE(std::isnan(engine(square, far, {.outside = Outside::linear})[0]));
    EXPECT_TRUE(std::isnan(engine(square, far, {.outside = Outside::mirror})[0]));
  }
}

TEST(OutsideRules, TheTangentOfANurbsIsThatOfTheQuotient) {
  // 2 x / (1 + x), which has the value 1 and the slope 1/2 at 1
  const fast::Spline arc({fast::Axis(1, {0, 0, 1, 1})}, std::vector<double>{0, 1}, 1,
                         std::vector<double>{1, 2});
  expect_everywhere(arc, 5, {.outside = Outside::linear}, 3);
  expect_everywhere(arc, 5, {{2}, Side::right, Outside::linear}, 0);
  expect_everywhere(arc, 5, {{2}, Side::right, Outside::hold}, -0.5);
}

TEST(OutsideRules, TheEnginesAgreeWithTheReference) {
  Source source(11);
  for (int trial = 0; trial < 300; ++trial) {
    SCOPED_TRACE(trial);
    const fast::Spline spline = source.spline(trial, trial % 8 == 7);
    const Exact exact = exactly(spline);
    fast::Options options = source.options(spline);
    options.outside = std::array{Outside::linear, Outside::mirror, Outside::hold}[source.between(0, 2)];
    std::vector<double> a;
    std::vector<double> b;
    for (const fast::Axis& axis : spline.axes()) {
      a.push_back(source.coordinate(axis, 5));
      b.push_back(source.coordinate(axis, 5));
    }
    const Rationals all = reference::derivatives(exact, to_rationals(a), exactly(options));
    const Rational& expected = all[all.size() - spline.components()];
    ASSERT_EQ(reference::evaluate(exact, to_rationals(a), exactly(options))[0], expected);
    EXPECT_EQ(rounded::evaluate(spline, a, options)[0], reference::nearest(expected));

    const fast::TensorBasisValues row = fast::tensor_basis(spline.axes(), spline.weights(), a, options);
    double sum = 0;
    double size = 0;
    for (std::size_t j = 0; j < row.indices.size(); ++j) {
      sum += row.values[j] * spline.coefficients()[row.indices[j] * spline.components()];
      size += std::abs(row.values[j]);
    }
    EXPECT_NEAR(sum, reference::nearest(expected), 1e-13 * size);
    if (trial % 8 != 7) {
      EXPECT_NEAR(fast::evaluate(spline, a, options)[0], reference::nearest(expected), 1e-13 * size);
    }
    if (spline.rational()) continue;
    const double integral = reference::nearest(
        reference::integrate(exact, to_rationals(a), to_rationals(b), exactly(options).outside)[0]);
    EXPECT_NEAR(fast::integrate(spline, a, b, options.outside)[0], integral,
                1e-12 * (1 + std::abs(integral)));
  }
}

}  // namespace
}  // namespace splinecert::pairs
