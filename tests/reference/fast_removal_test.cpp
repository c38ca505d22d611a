// Knot removal, splitting and reversal in doubles, against the reference.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include <splinecert/fast/transform.hpp>
#include <splinecert/reference/batch.hpp>
#include <splinecert/reference/transform.hpp>

#include "support/samples.hpp"

namespace splinecert::samples {
namespace {

using reference::to_rational;

std::vector<Sample> removal_samples() {
  return generated(12,
                   {.max_degree = 5, .max_variables = 2, .weights = Shape::Weights::sometimes, .points = 6});
}

/// The sample's points, and the same moved along the axis to each knot of the domain and between them.
std::vector<Rational> probes(const Sample& sample, std::size_t axis) {
  const SplineData& data = sample.spline;
  std::vector<Rational> points = reference::to_rationals(sample.points);
  std::vector<Rational> point(points.begin(), points.begin() + std::ssize(data.degree));
  for (std::size_t i = data.degree[axis]; i < data.size(axis); ++i) {
    for (int third = 0; third < 3; ++third) {
      point[axis] =
          (to_rational(data.knots[axis][i]) * (3 - third) + to_rational(data.knots[axis][i + 1]) * third) / 3;
      points.insert(points.end(), point.begin(), point.end());
    }
  }
  return points;
}

Rational distance_at(const SplineData& a, const SplineData& b, const std::vector<Rational>& points) {
  const std::vector<Rational> first = reference::evaluate_batch(to_exact(a), points);
  const std::vector<Rational> second = reference::evaluate_batch(to_exact(b), points);
  Rational most = 0;
  for (std::size_t i = 0; i < first.size(); ++i) most = std::max<Rational>(most, abs(first[i] - second[i]));
  return most;
}

double weight_ratio(const SplineData& data) {
  if (!data.rational()) return 1;
  const auto [least, most] = std::minmax_element(data.weights.begin(), data.weights.end());
  return *most / *least;
}

/// Each coefficient and weight is the exact one, rounded to nearest or to the other neighbour at a near tie.
void expect_rounded_removal(const SplineData& data, double knot, int times) {
  SCOPED_TRACE(to_json(data) + " less " + std::to_string(times));
  const ExactSpline exact = reference::remove_knot(to_exact(data), to_rational(knot), times);
  const SplineData got = to_data(fast::remove_knot(to_fast(data), knot, times).spline);
  ASSERT_EQ(got.knots, to_data(exact).knots);
  const auto expect_rounded = [](const std::vector<double>& values, const std::vector<Rational>& right) {
    for (std::size_t i = 0; i < values.size(); ++i)
      EXPECT_LE(abs(to_rational(values[i]) - right[i]), abs(right[i]) * to_rational(0x1.01p-53)) << i;
  };
  expect_rounded(got.coefficients, exact.coefficients());
  expect_rounded(got.weights, exact.weights());
}

/// The least multiple of the numbers that is whole, if doubles hold it.
std::vector<double> whole_multiple(const std::vector<Rational>& values) {
  reference::Integer above = 0;
  reference::Integer below = 1;
  for (const Rational& value : values) {
    above = gcd(above, numerator(value));
    below = lcm(below, denominator(value));
  }
  std::vector<double> result;
  for (const Rational& value : values) {
    const Rational whole = above == 0 ? value : value * below / above;
    result.push_back(reference::nearest(whole));
    if (std::isinf(result.back()) || to_rational(result.back()) != whole) return {};
  }
  return result;
}

TEST(Removal, AnExactlyRemovableKnotGivesTheRoundedCoefficients) {
  Draw draw(11);
  int tried = 0;
  for (int round = 0; round < 1500; ++round) {
    const int n = draw.between(0, 6);
    const int grading = draw.pick({0, 3, 12, 40});
    const double unit = std::ldexp(1, draw.pick({0, 0, -1060, 950}));
    std::vector<double> knots(draw.between(0, n), 0);
    for (int i = 0; i < 2 * (n + 1); ++i) {
      const double size = draw.between(1, 3);
      knots.push_back((i % 2 == 0 ? unit : -unit) * std::ldexp(size, draw.between(0, grading)));
    }
    std::sort(knots.begin(), knots.end());
    SplineData data = curve(n, knots, {});
    const bool rational = draw.one_in(4);
    for (std::size_t i = 0; i < data.size(0); ++i) {
      data.coefficients.push_back(draw.one_in(2) ? 0 : draw.between(-9, 9));
      if (rational) data.weights.push_back(draw.between(1, 3));
    }
    const int times = draw.between(1, n + 2);
    const ExactSpline finer = reference::insert_knot(to_exact(data), Rational(0), times);
    data.knots = to_data(finer).knots;
    data.coefficients = whole_multiple(finer.coefficients());
    data.weights = whole_multiple(finer.weights());
    if (data.coefficients.empty() || data.rational() != rational) continue;
    ++tried;
    expect_rounded_removal(data, 0, times);
  }
  EXPECT_GT(tried, 600);
}

// The coefficients of x^n are the products t_{i+1} ... t_{i+n}, which are exact for knots that are powers of
// two.
TEST(Removal, ManyCopiesAmongGradedKnotsAtHighDegree) {
  Draw draw(12);
  for (int round = 0; round < 60; ++round) {
    const int n = draw.between(2, 25);
    const int grading = draw.pick({0, 2, 8, 900 / n});
    std::vector<double> knots(draw.between(1, n + 1), 0);
    const int times = draw.between(1, static_cast<int>(knots.size()));
    for (int i = 0; i < 2 * (n + 1); ++i)
      knots.push_back(std::ldexp(i % 2 == 0 ? 1 : -1, draw.between(-grading, grading)));
    std::sort(knots.begin(), knots.end());
    SplineData data = curve(n, knots, {});
    data.coefficients.assign(data.size(0), 1);
    for (std::size_t i = 0; i < data.size(0); ++i) {
      for (int j = 1; j <= n; ++j) data.coefficients[i] *= knots[i + j];
    }
    expect_rounded_removal(data, 0, times);
  }
}

TEST(Removal, UndoesARoundedInsertionWithinAFewRoundings) {
  Draw draw(13);
  for (const Sample& sample : removal_samples()) {
    SCOPED_TRACE(sample.label);
    const std::size_t axis = draw.below(sample.spline.variables());
    const double knot = sample.points[axis];
    const int times = draw.between(1, sample.spline.degree[axis] + 2);
    const fast::Spline finer = fast::insert_knot(to_fast(sample.spline), knot, times, axis);
    try {
      const fast::Removal removal = fast::remove_knot(finer, knot, times, axis);
      const SplineData got = to_data(removal.spline);
      EXPECT_EQ(got.knots, sample.spline.knots);
      EXPECT_LE(distance_at(got, to_data(finer), probes(sample, axis)), to_rational(removal.bound));
      double largest = 0x1p-1000;
      for (const double c : got.coefficients) largest = std::max(largest, std::abs(c));
      EXPECT_LE(removal.bound, 0x1p-44 * largest * weight_ratio(sample.spline));
    } catch (const std::invalid_argument& error) {
      // A small weight may have been lost in the rounding of a large one.
      ASSERT_GT(weight_ratio(sample.spline), 0x1p30) << error.what();
    }
  }
}

TEST(Removal, TheBoundHoldsForAKnotThatIsNeeded) {
  Draw draw(14);
  int moved = 0;
  int close = 0;
  for (const Sample& sample : removal_samples()) {
    SCOPED_TRACE(sample.label);
    const SplineData& data = sample.spline;
    const std::size_t axis = draw.below(data.variables());
    const std::vector<double> spare(data.knots[axis].begin() + data.degree[axis] + 1,
                                    data.knots[axis].end() - data.degree[axis] - 1);
    if (spare.empty()) continue;
    const double knot = spare[draw.below(spare.size())];
    const int times = draw.between(1, static_cast<int>(std::count(spare.begin(), spare.end(), knot)));
    try {
      const fast::Removal removal = fast::remove_knot(to_fast(data), knot, times, axis);
      if (std::isinf(removal.bound)) continue;
      const Rational distance = distance_at(to_data(removal.spline), data, probes(sample, axis));
      EXPECT_LE(distance, to_rational(removal.bound));
      moved += distance > 0 ? 1 : 0;
      close += distance > to_rational(removal.bound) / 10 ? 1 : 0;
    } catch (const std::overflow_error&) {
      EXPECT_TRUE(sample.label.starts_with("extreme"));
    } catch (const std::invalid_argument&) {
      EXPECT_TRUE(data.rational());
    }
  }
  EXPECT_GT(moved, 100);
  EXPECT_GT(close, moved / 2);
}

TEST(Removal, ANeededKnotMovesTheFunctionLittleAndKeepsTheEnds) {
  // The equation for 4 is left out: from the other side the curve would move by 1023.
  const fast::Removal removal =
      fast::remove_knot(to_fast(curve(2, {0, 0, 0, 1, 1024, 1024, 1024}, {0, 0, 1, 0})), 1);
  EXPECT_LE(removal.bound, 1.0 / 1023 * 1.001);
  EXPECT_EQ(removal.spline(0), 0);
  EXPECT_EQ(removal.spline(1024), 0);
}

TEST(Removal, RefusalsNameTheirCause) {
  const auto refusal = [](const SplineData& data, double knot, int times,
                          double tolerance = 1e300) -> std::string {
    try {
      fast::remove_knot(to_fast(data), knot, times, 0, tolerance);
    } catch (const std::exception& error) {
      return error.what();
    }
    return "none";
  };
  SplineData hat = curve(1, {0, 0, 1, 2, 2}, {0, 1, 0});
  EXPECT_EQ(refusal(hat, 1, 1, 1.001), "none");
  EXPECT_TRUE(refusal(hat, 1, 1, 0.999).ends_with("more than the tolerance 0.999"));
  EXPECT_TRUE(refusal(hat, 1, 1, std::nan("")).starts_with("the tolerance must"));
  EXPECT_EQ(refusal(hat, 0.5, 1), "0.5 is not a knot");
  EXPECT_TRUE(refusal(hat, 1, 2).starts_with("the knot 1 has multiplicity 1"));
  EXPECT_TRUE(refusal(hat, 2, 1).ends_with("with the domain unchanged"));
  EXPECT_TRUE(refusal(hat, 3, 1).starts_with("the knot 3 is outside"));
  EXPECT_TRUE(refusal(hat, 1, -1).ends_with("not -1"));
  SplineData arc = curve(2, {0, 0, 0, 1, 2, 2, 2}, {0, 0, 0, 0});
  arc.weights = {4, 1, 1, 4};
  EXPECT_TRUE(refusal(arc, 1, 1).ends_with("weights must be positive"));
  EXPECT_TRUE(refusal(curve(2, {0, 0, 0, 1, 2, 2, 2}, {0, 1e308, 1e308, 0}), 1, 1)
                  .ends_with("too large for a double"));
}

TEST(SplitAndReverse, AgreeWithTheReference) {
  Draw draw(15);
  for (const Sample& sample : removal_samples()) {
    SCOPED_TRACE(sample.label);
    const SplineData& data = sample.spline;
    const std::size_t axis = draw.below(data.variables());
    EXPECT_EQ(to_data(fast::reverse(to_fast(data), axis)), to_data(reference::reverse(to_exact(data), axis)));
    const double knot = sample.points[axis];
    if (knot == data.lower(axis) || knot == data.upper(axis)) {
      EXPECT_THROW(fast::split(to_fast(data), knot, axis), std::invalid_argument);
      continue;
    }
    const auto got = fast::split(to_fast(data), knot, axis);
    const auto exact = reference::split(to_exact(data), to_rational(knot), axis);
    SplineData absolute = data;
    for (double& c : absolute.coefficients) c = std::abs(c);
    const auto scales = reference::split(to_exact(absolute), to_rational(knot), axis);
    const auto expect_part = [&](const SplineData& part, const SplineData& right, const SplineData& scale) {
      ASSERT_EQ(part.knots, right.knots);
      const double tolerance = 8 * (data.degree[axis] + 1) * 0x1p-53;
      const std::size_t inner = axis + 1 < data.variables() ? part.size(1) : 1;
      for (std::size_t i = 0; i < part.coefficients.size(); ++i) {
        const std::size_t point = i / part.components;
        const double* t = &part.knots[axis][point / inner % part.size(axis)];
        if (t[0] == t[part.degree[axis] + 1]) continue;  // a B-spline that is zero may have any coefficient
        EXPECT_NEAR(part.coefficients[i], right.coefficients[i],
                    tolerance * scale.coefficients[i] + 0x1p-1022);
        if (!part.rational()) continue;
        EXPECT_NEAR(part.weights[point], right.weights[point], tolerance * right.weights[point] + 0x1p-1022);
      }
    };
    expect_part(to_data(got.first), to_data(exact.first), to_data(scales.first));
    expect_part(to_data(got.second), to_data(exact.second), to_data(scales.second));
  }
}

}  // namespace
}  // namespace splinecert::samples
