// Roots against those that were planted, and against the signs of the reference.
#include <gtest/gtest.h>

#include <map>
#include <sstream>

#include <splinecert/certified/roots.hpp>
#include <splinecert/reference/pieces.hpp>

#include "drawing.hpp"

namespace splinecert::certified::testing {
namespace {

/// Such as "1*2 3..4": roots with their multiplicities, and stretches.
std::string summary(const std::vector<Root>& found) {
  std::ostringstream text;
  for (const Root& root : found) {
    text << (&root == found.data() ? "" : " ") << root.interval.lower;
    if (root.kind == Root::Kind::point) {
      text << "*" << root.multiplicity;
    } else {
      text << (root.kind == Root::Kind::stretch ? ".." : "?") << root.interval.upper;
    }
  }
  return text.str();
}

void expect_two_doubles_wide(const Interval& interval) {
  EXPECT_LE(interval.upper, std::nextafter(std::nextafter(interval.lower, INFINITY), INFINITY));
}

TEST(Roots, ThoseThatWerePlantedComeBackWithTheirMultiplicities) {
  using Polynomial = reference::Polynomial<Rational>;
  Drawing draw(6);
  for (int i = 0; i < 300; ++i) {
    SCOPED_TRACE(i);
    const Exact shape = draw.spline(1, 1, 0);
    const ExactAxis& axis = shape.axes()[0];
    std::map<Rational, int> planted;
    Polynomial polynomial(two_to(i % 7 == 0 ? draw.between(-1200, 1200) : 0));
    Rational x = draw.point(shape)[0];
    for (int k = 0; k < axis.degree(); ++k) {
      const int kind = draw.between(0, 4);  // the same root again, one very near it, or another
      if (kind == 1) x -= x * two_to(-draw.between(20, 120)) / 3;
      if (kind > 1) x = draw.point(shape)[0];
      ++planted[x];
      polynomial = polynomial * (Polynomial::identity() - x);
    }
    const Rational level = i % 2 == 0 ? Rational(0) : draw.number();
    const auto found = roots(Exact({axis}, polynomial_coefficients(axis, polynomial + level)), {level});
    ASSERT_EQ(found.size(), planted.size()) << summary(found);
    auto root = found.begin();
    for (const auto& [where, multiplicity] : planted) {
      EXPECT_TRUE(to_rational(root->interval.lower) <= where && where <= to_rational(root->interval.upper));
      EXPECT_EQ(root->multiplicity, multiplicity);
      expect_two_doubles_wide(root++->interval);
    }
  }
}

// With digits, exact arithmetic finds every root; without them, balls find most.
TEST(Roots, BallsAgreeWithExactArithmeticAndWithTheReferencesSigns) {
  Drawing draw(7);
  int checked = 0;
  for (int i = 0; i < 200; ++i) {
    SCOPED_TRACE(i);
    const Exact spline = draw.spline(1, 2, i % 3 * 8);
    RootOptions options{i % 2 == 0 ? Rational(0) : Rational(1, 10), i % 5 / 3, 1};
    const std::vector<Root> quick = roots(spline, options);
    options.digits = 20;
    const std::vector<Root> exact = roots(spline, options);
    ASSERT_EQ(summary(quick), summary(exact));
    for (std::size_t r = 0; r < quick.size(); ++r) {
      const auto [lower, upper] = quick[r].interval;
      EXPECT_TRUE(lower <= exact[r].interval.lower && exact[r].interval.upper <= upper);
      if (quick[r].kind != Root::Kind::point) continue;
      expect_two_doubles_wide(quick[r].interval);
      const auto value = [&](double x) {
        return evaluate(spline, {to_rational(x)}, {{options.derivative}})[1];
      };
      const ExactAxis& axis = spline.axes()[0];
      const bool alone = (r == 0 || quick[r - 1].interval.upper < lower) &&
                         (r + 1 == quick.size() || upper < quick[r + 1].interval.lower);
      if (!alone || axis.span(to_rational(lower)) != axis.span(to_rational(upper))) continue;
      if (quick[r].multiplicity % 2 == 0) continue;
      EXPECT_LE((value(lower) - options.level) * (value(upper) - options.level), 0);
      ++checked;
    }
  }
  EXPECT_GT(checked, 200);
}

TEST(Roots, KnotsJumpsAndStretches) {
  EXPECT_EQ(summary(roots(curve(3, {0, 0, 0, 0, 1, 2, 2, 2, 2}, {-3, -2, 0, 2, 3}))), "1*1");
  EXPECT_EQ(summary(roots(curve(0, {0, 1, 2}, {-1, 1}))), "");
  EXPECT_EQ(summary(roots(curve(1, {0, 0, 1, 1, 2, 2}, {1, 0, 1, 0}))), "2*1");
  EXPECT_EQ(summary(roots(curve(2, {0, 0, 0, 1, 1, 1, 2, 2, 2}, {0, 1, 1, 0, 0, 1}))), "0*1 1*2");
  EXPECT_EQ(summary(roots(curve(2, {0, 0, 0, 1, 1, 2, 2, 2}, {1, 1, 0, 0, 1}))), "1*1");
  EXPECT_EQ(summary(roots(curve(1, {0, 0, 1, 2, 3, 4, 5, 6, 6}, {1, 0, 0, 0, 1, 0, 0}))), "1..3 5..6");
  EXPECT_EQ(summary(roots(Exact({bezier_axis(8)}, {1, -1, 1, -1, 1, -1, 1, -1, 1}))), "0.5*8");
  EXPECT_EQ(summary(roots(curve(1, {-1, -1, 2, 2}, {-1, 2}), {.digits = 5})), "0*1");
  EXPECT_EQ(roots(curve(1, {0, 0, 1, 1}, {-3, 5}))[0].interval, (Interval{0.375, 0.375}));
}

TEST(Roots, TheSeamOfAPeriodicCurveIsOnePoint) {
  const auto loop = [](int degree, Numbers knots, Numbers coefficients) {
    return summary(roots(Exact({ExactAxis(degree, std::move(knots), true)}, std::move(coefficients))));
  };
  EXPECT_EQ(loop(1, {0, 1, 2, 3}, {0, 1, -1}), "0*1 1.5*1");
  EXPECT_EQ(loop(1, {0, 1, 2, 3}, {0, 1, 0}), "2..3");
  EXPECT_EQ(loop(2, {0, 0, 1}, {1, 0}), "0*1");
}

TEST(Roots, DigitsAreRoundedOutward) {
  const Exact parabola = curve(2, {0, 0, 0, 2, 2, 2}, {-2, -2, 2});  // x^2 - 2
  EXPECT_EQ(
      roots(parabola, {.digits = 30})[0].decimals,
      (std::array<std::string, 2>{"1.41421356237309504880168872420", "1.41421356237309504880168872421"}));
  EXPECT_EQ(roots(curve(1, {-1, -1, 0, 0}, {-9, 1}), {.digits = 3})[0].decimals,
            (std::array<std::string, 2>{"-0.100", "-0.100"}));
  EXPECT_EQ(roots(parabola, {.digits = 3000}, {.work_limit = 0.2})[0].decimals[0].size(), 3001U);
}

TEST(Roots, PastTheWorkLimitTheRestIsSaidToBeUnsearched) {
  Numbers knots;
  Numbers coefficients;
  for (int i = 0; i < 102; ++i) knots.emplace_back(i - 1);
  for (int i = 0; i < 100; ++i) coefficients.emplace_back(i % 2 == 0 ? 1 : -2);
  const std::vector<Root> found = roots(curve(1, knots, coefficients), {}, {.work_limit = 1e-5});
  ASSERT_GT(found.size(), 1U);
  EXPECT_EQ(found.back().kind, Root::Kind::unsearched);
  EXPECT_EQ(found.back().interval, (Interval{static_cast<double>(found.size() - 1), 99}));
}

}  // namespace
}  // namespace splinecert::certified::testing
