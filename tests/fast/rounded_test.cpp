#include <gtest/gtest.h>

#include <cmath>
#include <limits>
#include <numeric>

#include <splinecert/reference/batch.hpp>
#include <splinecert/rounded/evaluate.hpp>

#include "support/samples.hpp"

namespace splinecert::samples {
namespace {

/// Checks every value, and returns how many points went to the reference.
std::size_t check_rounding(const SplineData& spline, const std::vector<double>& points,
                           const std::vector<int>& derivative = {}) {
  const auto exact =
      reference::evaluate_unreduced(to_exact(spline), reference::to_rationals(points), {derivative});
  std::vector<double> values(exact.size());
  const std::size_t fallbacks = rounded::evaluate(to_fast(spline), points, values, {derivative});
  for (std::size_t i = 0; i < values.size(); ++i) {
    EXPECT_EQ(values[i], reference::nearest(exact[i]))
        << "value " << i << " of " << to_json(spline).substr(0, 300);
  }
  return fallbacks;
}

/// Clamped, on the knots 0, 1, ..., 40.
template <class Coefficient>
SplineData on_integers(int degree, Coefficient coefficient) {
  SplineData spline = curve(degree, {}, {});
  for (int i = -degree; i <= 40 + degree; ++i) spline.knots[0].push_back(std::clamp(i, 0, 40));
  for (int i = 0; i < 40 + degree; ++i) spline.coefficients.push_back(coefficient(i));
  return spline;
}

std::vector<double> steps(double from, double step, std::size_t count) {
  std::vector<double> points;
  for (std::size_t i = 0; i < count; ++i) points.push_back(from + step * static_cast<double>(i));
  return points;
}

TEST(Rounded, TiesGoToEvenWithoutTheReference) {
  const SplineData neighbours = on_integers(1, [](int i) { return 1 + i * 0x1p-52; });
  EXPECT_EQ(check_rounding(neighbours, steps(0.5, 1, 40)), 0);
  EXPECT_EQ(rounded::evaluate(to_fast(neighbours), std::vector{0.5, 1.5}), (std::vector{1.0, 1 + 0x1p-51}));
}

TEST(Rounded, NearTiesAreNotTakenForTies) {
  for (const double nudge : {0x1p-104, -0x1p-104, 0x1p-150, -0x1p-150, 0x1p-900}) {
    // At 1/2 the value is 1 + 2^-53 + nudge / 4, or that with 3 2^-53.
    for (const double odd : {0x1p-52, 3 * 0x1p-52})
      check_rounding(curve(2, {0, 0, 0, 1, 1, 1}, {4, odd, nudge}), {0.5});
    check_rounding(curve(2, {0, 0, 0, 1, 1, 1}, {2, -1, nudge}), {0.5});  // and here it is nudge / 4
  }
}

TEST(Rounded, NearTiesOnATableOfPieces) {
  const std::vector<double> middles(8, 0.5);  // enough points to pay for the table
  for (const double nudge : {0x1p-98, -0x1p-98, 0x1p-104, -0x1p-104, 0x1p-150, 0.0}) {
    // At 1/2 the value is 1 + 3 odd / 8 + nudge / 8.
    for (const double odd : {0x1p-50, 3 * 0x1p-50})
      check_rounding(curve(3, {0, 0, 0, 0, 1, 1, 1, 1}, {8, odd, 0, nudge}), middles);
  }
}

TEST(Rounded, OrdinaryDataDoesNotGoToTheReference) {
  Draw draw(6);
  const std::vector<double> lattice = steps(0, 0.25, 161);
  const std::vector<double> anywhere = steps(0.0123, 0.0997, 400);
  for (const int degree : {1, 2, 3, 5}) {
    for (const SplineData& spline :
         {on_integers(degree, [](int) { return 0.0; }), on_integers(degree, [](int) { return 0.3; }),
          on_integers(degree, [](int i) { return i == 20 ? 1.0 : 0.0; }),
          on_integers(degree, [&](int) { return draw.between(-3, 3); })}) {
      for (const int order : {0, 1, 2, 9}) {
        EXPECT_EQ(check_rounding(spline, lattice, {order}), 0) << degree << " " << order;
        EXPECT_EQ(check_rounding(spline, anywhere, {order}), 0) << degree << " " << order;
      }
    }
    EXPECT_EQ(check_rounding(on_integers(degree, [&](int) { return draw.uniform(-1, 1); }), anywhere), 0);
  }
  SplineData flat_circle = quarter_circle();
  flat_circle.components = 3;
  flat_circle.coefficients = {1, 0, 2.5, 1, 1, 2.5, 0, 1, 2.5};
  EXPECT_EQ(check_rounding(flat_circle, steps(0.013, 0.0123, 80), {1}), 0);
}

// A third of the values of 3 x are ties. Three times the Greville abscissae are whole numbers.
TEST(Rounded, TiesOnAStraightLineDoNotGoToTheReference) {
  const auto line = [](int i) {
    return std::clamp(i - 2, 0, 40) + std::clamp(i - 1, 0, 40) + std::min(i, 40);
  };
  const std::vector<double> points = steps(0.0123, 0.0997, 400);
  EXPECT_EQ(check_rounding(on_integers(3, line), points), 0);
  // Beside the first knot, a bend moves the value off a tie by less than the enclosure can see.
  const SplineData bent = curve(3, {0, 0, 0, 0, 1, 1, 1, 1}, {0, 1, 2, 4});
  check_rounding(bent, steps(0x1.0000000000001p-60, 0x1p-112, 64));
}

// Where a derivative is linear, or the patch is a plane, a large share of all its values are ties.
TEST(Rounded, WholeNumberPatchesDoNotGoToTheReference) {
  Draw draw(7);
  std::vector<double> points(400);
  for (double& x : points) x = draw.uniform(0, 1) * draw.uniform(0, 1);
  SplineData plane = bezier_patch();
  for (int i = 0; i < 4; ++i) {
    for (int j = 0; j < 3; ++j) plane.coefficients[3 * i + j] = i - 3 * j;
  }
  for (const SplineData& patch : {bezier_patch(), plane}) {
    for (int i = 0; i <= 3; ++i) {
      for (int j = 0; j <= 2; ++j) EXPECT_EQ(check_rounding(patch, points, {i, j}), 0) << i << " " << j;
    }
  }
}

// The last coefficient moves a tie by far less than an enclosure can see.
TEST(Rounded, TheSideOfANearTieIsFoundWithoutTheReference) {
  for (const double end : {1.0, 3.0, 0.1}) {
    for (const double nudge : {0x1p-110, -0x1p-110, 0x1p-300, -0x1p-300}) {
      const SplineData tie = curve(2, {0, 0, 0, end, end, end}, {4, 3 * 0x1p-52, nudge});
      EXPECT_EQ(check_rounding(tie, {end / 2}), 0) << end << " " << nudge;
    }
  }
}

TEST(Rounded, AnyNumberOfComponents) {
  Draw draw(8);
  for (std::size_t width = 1; width <= 9; ++width) {
    SplineData patch = bezier_patch();
    patch.components = width;
    patch.coefficients.resize(12 * width);
    for (double& c : patch.coefficients) c = draw.uniform(-1, 1);
    EXPECT_EQ(check_rounding(patch, steps(0.01, 0.037, 22), {1, 0}), 0);
    patch.weights = steps(1, 0.3, 12);
    EXPECT_EQ(check_rounding(patch, steps(0.01, 0.037, 22), {1, 1}), 0);
  }
}

TEST(Rounded, BesideAMultipleRoot) {
  const SplineData power = curve(5, {0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1}, {1, -1, 1, -1, 1, -1});
  std::vector<double> points{0.5};
  for (int exponent = 2; exponent <= 53; ++exponent) points.push_back(0.5 + std::ldexp(1.3, -exponent));
  EXPECT_GT(check_rounding(power, points), 0);
  check_rounding(power, points, {2});
}

TEST(Rounded, SubnormalsAndNearOverflow) {
  constexpr double largest = std::numeric_limits<double>::max();
  const std::vector<double> points = steps(0, 1.0 / 48, 49);
  for (const std::vector<double>& c : {std::vector{0x1p-1074, 0x1p-1072, -0x1p-1070},
                                       {0x1p-1022, 0, 0x1.8p-1021},
                                       {largest, largest, largest},
                                       {largest, -largest, largest / 2},
                                       {1e300, 1e-300, 0}}) {
    for (const int order : {0, 1}) {
      check_rounding(curve(2, {0, 0, 0, 1, 1, 1}, c), points, {order});
      check_rounding({{2}, {{0, 0, 0, 1, 1, 1}}, 1, c, {1e-100, 3, 0.5}}, points, {order});
    }
  }
}

}  // namespace
}  // namespace splinecert::samples
