// The intervals of compare() and range() hold the truth: against the reference, and where it is known.
#include <gtest/gtest.h>

#include <cfenv>

#include <splinecert/certified/compare.hpp>
#include <splinecert/certified/range.hpp>
#include <splinecert/reference/transform.hpp>

#include "drawing.hpp"

namespace splinecert::certified::testing {
namespace {

using reference::Side;

/// The reference takes one side for all variables, so the variables with a limit from the left are reversed.
Numbers value_at(Exact spline, Location at, const std::vector<int>& derivative) {
  int sign = 1;
  for (std::size_t v = 0; v < at.side.size(); ++v) {
    if (at.side[v] == Side::right) continue;
    spline = reverse(spline, v);
    at.point[v] = -at.point[v];
    sign *= derivative[v] % 2 == 0 ? 1 : -1;
  }
  Numbers value = evaluate(spline, at.point, {derivative});
  for (Rational& component : value) component *= sign;
  return value;
}

Rational squared_distance(const Numbers& a, const Numbers& b) {
  Rational sum;
  for (std::size_t c = 0; c < a.size(); ++c) sum += (a[c] - b[c]) * (a[c] - b[c]);
  return sum;
}

Rational square(double x) {
  return to_rational(x) * to_rational(x);
}

void expect_narrow(const Interval& interval) {
  EXPECT_LE(interval.upper - interval.lower, 1e-9 * std::abs(interval.lower) + 1e-322);
}

void expect_around(const Interval& interval, const Rational& truth) {
  EXPECT_LE(to_rational(interval.lower), truth);
  EXPECT_GE(to_rational(interval.upper), truth);
  expect_narrow(interval);
}

Exact zero_like(const Exact& spline) {
  return {spline.axes(), Numbers(spline.coefficients().size()), spline.components()};
}

std::vector<int> some_derivative(Drawing& draw, int variables) {
  std::vector<int> orders(variables);
  if (draw.between(0, 1) == 0)
    orders[draw.between(0, variables - 1)] = draw.between(1, variables == 1 ? 3 : 1);
  return orders;
}

TEST(Compare, TheLowerEndIsReachedAndNoPointIsAboveTheUpper) {
  Drawing draw(3);
  for (int i = 0; i < 90; ++i) {
    SCOPED_TRACE(i);
    const int variables = i % 9 == 0 ? 3 : i % 3 == 0 ? 2 : 1;
    const std::size_t components = draw.between(1, 3);
    const Exact a = draw.spline(variables, components, i % 4 == 0 ? (variables == 1 ? 40 : 3) : 0);
    const Exact b = draw.spline(variables, components, i % 5 == 0 ? 3 : 0);
    const std::vector<int> derivative = some_derivative(draw, variables);
    const Distance distance = compare(a, b, {derivative});
    ASSERT_TRUE(distance.settled);
    expect_narrow(distance.interval);
    const Rational reached =
        squared_distance(value_at(a, distance.at, derivative), value_at(b, distance.at, derivative));
    EXPECT_GE(reached, square(distance.interval.lower));
    EXPECT_LE(reached, square(distance.interval.upper));
    for (int p = 0; p < 12; ++p) {
      Numbers x = draw.point(p % 2 == 0 ? a : b);
      if (p % 3 == 0) {  // close to the top, where an upper end that is a little too low shows
        for (std::size_t v = 0; v < x.size(); ++v) {
          x[v] = distance.at.point[v] + (x[v] - distance.at.point[v]) * two_to(-9 - p);
        }
      }
      const reference::Options options{derivative, p % 4 < 2 ? Side::left : Side::right};
      EXPECT_LE(squared_distance(evaluate(a, x, options), evaluate(b, x, options)),
                square(distance.interval.upper));
    }
  }
}

TEST(Range, BothEndsAreReachedAndNoValueIsOutside) {
  Drawing draw(4);
  for (int i = 0; i < 60; ++i) {
    SCOPED_TRACE(i);
    const int variables = i % 9 == 0 ? 3 : i % 3 == 0 ? 2 : 1;
    const Exact spline = draw.spline(variables, 2, i % 4 == 0 ? (variables == 1 ? 40 : 3) : 0);
    const std::vector<int> derivative = some_derivative(draw, variables);
    const std::vector<Range> ranges = range(spline, derivative);
    for (std::size_t c = 0; c < 2; ++c) {
      ASSERT_TRUE(ranges[c].settled);
      expect_around(ranges[c].min, value_at(spline, ranges[c].argmin, derivative)[c]);
      expect_around(ranges[c].max, value_at(spline, ranges[c].argmax, derivative)[c]);
      for (int p = 0; p < 8; ++p) {
        const Rational value = evaluate(spline, draw.point(spline), {derivative})[c];
        EXPECT_TRUE(to_rational(ranges[c].min.lower) <= value && value <= to_rational(ranges[c].max.upper));
      }
    }
  }
}

TEST(Compare, TheSameFunctionOnOtherKnotsIsAtDistanceZero) {
  Drawing draw(5);
  for (int i = 0; i < 30; ++i) {
    const Exact a = draw.spline(1 + i % 2, 2, i % 3 * 5);
    const Exact b = refine(i % 4 == 0 ? elevate_degree(a) : a, {Rational(1, 3), to_rational(draw.unit())});
    const Distance distance = compare(a, b, {some_derivative(draw, 1 + i % 2), 0.0});
    EXPECT_EQ(distance.interval, Interval{}) << i;
    EXPECT_EQ(distance.verdict, Verdict::within) << i;
  }
}

TEST(Compare, APeriodicSplineEqualsItsOpenedForm) {
  Drawing draw(13);
  for (int i = 0; i < 30; ++i) {
    const Exact loop = draw.loop();
    EXPECT_EQ(compare(loop, open_at_seam(loop), {{i % 3}}).interval, Interval{}) << i;
    const Range found = range(loop, {i % 3})[0];
    expect_around(found.max, evaluate(loop, found.argmax.point, {{i % 3}, found.argmax.side[0]})[0]);
  }
}

TEST(Compare, FindsASpikeThatIsNarrowerAndLowerThanAnyRounding) {
  const Exact smooth = curve(2, {0, 0, 0, 1, 1, 1}, {1, 5, -2});
  const Rational x(1, 3);
  const Rational gap = two_to(-200);
  const Exact fine = refine(smooth, {x, x + gap, x + 2 * gap, x + 3 * gap});
  Numbers coefficients = fine.coefficients();
  coefficients[3] += two_to(-300);
  const Distance distance = compare(smooth, {Exact(fine.axes(), coefficients)}, {{}, 0.0});
  expect_around(distance.interval, two_to(-300) * 3 / 4);
  EXPECT_EQ(distance.at.point[0], x + gap * 3 / 2);
  EXPECT_EQ(distance.verdict, Verdict::beyond);
}

TEST(Range, FindsTheSpikeOfUnevenWeights) {
  // With the weights 1, w, k^2 w^2 the middle basis function peaks at 1 / (1 + k), near x = 1 / (k w).
  for (const int bits : {10, 100, 2000}) {
    const Rational w = two_to(bits);
    expect_around(range(curve(2, {0, 0, 0, 1, 1, 1}, {0, 1, 0}, {1, w, 4 * w * w}))[0].max, Rational(1, 3));
    expect_around(range(curve(2, {0, 0, 0, 1, 1, 1}, {0, 1, 0}, {4 * w * w, w, 1}))[0].max, Rational(1, 3));
  }
}

TEST(Range, ATangencyToZeroEndsAtTheLeastDoubles) {
  const Range found = range(curve(2, {0, 0, 0, 1, 1, 1}, {1, -2, 4}))[0];  // (3x - 1)^2
  EXPECT_TRUE(found.settled);
  expect_around(found.min, 0);
  EXPECT_EQ(found.max, (Interval{4, 4}));
  EXPECT_EQ(found.argmin.rounded[0], 1.0 / 3);
}

TEST(Range, HoldsNumbersOfAnySize) {
  for (const int bits : {-1060, -700, 700, 1020}) {
    const Rational h = two_to(bits / 2);
    const Exact spline = curve(2, {0, 0, 0, h, h, h}, {0, 2 * two_to(bits), -two_to(bits)});
    expect_around(range(spline)[0].max, two_to(bits) * 4 / 5);
    expect_around(compare(spline, zero_like(spline)).interval, two_to(bits));
  }
  EXPECT_EQ(range(curve(1, {0, 0, two_to(-600), two_to(-600)}, {0, two_to(600)}), {1})[0].max,
            (Interval{std::numeric_limits<double>::max(), std::numeric_limits<double>::infinity()}));
}

TEST(Range, AValueThatIsOnlyALimitIsSaidToBeOne) {
  const Range found = range(curve(1, {0, 0, 1, 1, 2, 2}, {0, 3, 1, 2}))[0];
  EXPECT_EQ(found.max, (Interval{3, 3}));
  EXPECT_EQ(found.argmax.side[0], Side::left);
  EXPECT_EQ(found.argmax.rounded[0], std::nextafter(1.0, 0.0));
}

TEST(Compare, ATolerancePutsTheIntervalOnOneSide) {
  const Exact hump = curve(2, {0, 0, 0, 1, 1, 1}, {0, 2, 1});  // 4/3 at 2/3
  const double below = 4.0 / 3;
  EXPECT_EQ(compare(hump, zero_like(hump), {{}, below}).verdict, Verdict::beyond);
  EXPECT_EQ(compare(hump, zero_like(hump), {{}, std::nextafter(below, 2.0)}).verdict, Verdict::within);
  const Exact tie = curve(2, {0, 0, 0, 1, 1, 1}, {0, 6, 3});
  EXPECT_EQ(compare(tie, zero_like(tie), {{}, 4.0}).verdict, Verdict::not_shown);
  EXPECT_EQ(compare(hump, curve(2, {0, 0, 0, 1, 1, 1}, {1, 3, 2}), {{}, 1.0}).verdict, Verdict::within);
}

TEST(Compare, ADistanceThatIsTheSameEverywhereTakesLittleWork) {
  const Numbers x{1, 1, 0};  // of a quarter circle, which is turned into an eighth of the unit sphere
  const Numbers y{0, 1, 1};
  const Numbers w{1, 1, 2};
  Numbers points;
  Numbers weights;
  for (int i = 0; i < 9; ++i) {
    points.insert(points.end(), {x[i / 3] * x[i % 3], x[i / 3] * y[i % 3], y[i / 3]});
    weights.push_back(w[i / 3] * w[i % 3]);
  }
  const Exact sphere({bezier_axis(2), bezier_axis(2)}, points, 3, weights);
  const Distance distance = compare(sphere, zero_like(sphere), {}, {.work_limit = 0.01});
  EXPECT_TRUE(distance.settled);
  EXPECT_EQ(distance.interval, (Interval{1, 1}));
}

TEST(Compare, EveryWorkLimitLeavesTheTruthInside) {
  // 1 - (x - y / 3 - 1/7)^2 is 1 along a slanted ridge.
  const auto blossom = [](int i, int j) {
    const Rational x(i, 2);
    const Rational y(j, 6);
    const Rational c(1, 7);
    return 1 - (Rational(i / 2) + Rational(j / 2, 9) + c * c - 2 * x * y - 2 * c * x + 2 * c * y);
  };
  Numbers coefficients;
  for (int i = 0; i < 9; ++i) coefficients.push_back(blossom(i / 3, i % 3));
  const Exact ridge({bezier_axis(2), bezier_axis(2)}, coefficients);
  Distance distance;
  for (int bits = -25; bits < -7; ++bits) {
    distance = compare(ridge, zero_like(ridge), {{}, 1.0}, {.work_limit = std::ldexp(1.0, bits)});
    EXPECT_TRUE(distance.interval.lower <= 1 && distance.interval.upper >= 1) << bits;
    EXPECT_FALSE(distance.settled);
    EXPECT_EQ(distance.verdict, Verdict::not_shown);
  }
  EXPECT_LT(distance.interval.upper - distance.interval.lower, 1e-3);
}

TEST(Compare, AProfileShowsASpikeInItsOwnStrip) {
  const Rational x(3, 5);
  const Exact spike = curve(1, {0, 0, x, x + two_to(-80), x + two_to(-79), 1, 1}, {0, 0, 7, 0, 0});
  const std::vector<Strip> strips = distance_profile(spike, zero_like(spike), 4);
  ASSERT_EQ(strips.size(), 4U);
  for (int i = 0; i < 4; ++i) {
    EXPECT_EQ(strips[i].along, (Interval{i / 4.0, (i + 1) / 4.0}));
    EXPECT_EQ(strips[i].distance, (i == 2 ? Interval{7, 7} : Interval{}));
  }
}

TEST(Compare, DomainsMustAgreeOrBeMapped) {
  const Spline a({1}, {{0, 0, 1, 3, 3}}, std::vector<double>{0, 1, 0});
  const Spline b({1}, {{5, 5, 7, 11, 11}}, std::vector<double>{0, 1, 0});
  EXPECT_THROW(compare(a, b), DomainsDiffer);
  EXPECT_EQ(compare(a, b.on_domain_of(a)).interval, Interval{});
  EXPECT_THROW(Spline({1}, {{0, 2, 1, 3}}, std::vector<double>{0, 1}), std::invalid_argument);
  EXPECT_THROW(Spline({1}, {{0, 0, 1, 1}}, std::vector<double>{0, NAN}), std::invalid_argument);
  EXPECT_THROW(Spline({1}, {{0, 0, 1, 1}}, std::vector<double>{0}), std::invalid_argument);
}

TEST(Range, DoesNotDependOnTheRoundingMode) {
  const Spline spline({2}, {{0, 0, 0, 1, 1, 1}}, std::vector<double>{0.1, 1.7e308, -0.3});
  const Interval expected = range(spline)[0].max;
  for (const int mode : {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO}) {
    std::fesetround(mode);
    const Interval got = range(spline)[0].max;
    const int after = std::fegetround();
    std::fesetround(FE_TONEAREST);
    EXPECT_EQ(got, expected);
    EXPECT_EQ(after, mode);
  }
}

}  // namespace
}  // namespace splinecert::certified::testing
