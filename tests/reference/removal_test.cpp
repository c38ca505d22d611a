// The reference's knot removal, splitting, reversal and rational basis functions.
#include <gtest/gtest.h>

#include <algorithm>

#include <splinecert/reference/transform.hpp>

#include "support/samples.hpp"

namespace splinecert::samples {
namespace {

std::vector<Sample> exact_samples(int variables) {
  return generated(
      8, {.max_degree = 4, .max_variables = variables, .weights = Shape::Weights::sometimes, .points = 4});
}

std::vector<Rational> exact_point(const Sample& sample, std::size_t p) {
  const std::size_t variables = sample.spline.variables();
  return reference::to_rationals(std::span(sample.points).subspan(p * variables, variables));
}

TEST(ExactRemoval, UndoesInsertion) {
  Draw draw(21);
  for (const Sample& sample : exact_samples(2)) {
    SCOPED_TRACE(sample.label);
    const ExactSpline spline = to_exact(sample.spline);
    const std::size_t axis = draw.below(spline.variables());
    const auto& along = spline.axes()[axis];
    for (const Rational& knot : {exact_point(sample, 0)[axis], along.lower(), along.upper()}) {
      const int times = draw.between(1, along.degree() + 2);
      const ExactSpline finer = reference::insert_knot(spline, knot, times, axis);
      EXPECT_EQ(reference::removable(finer, knot, axis), reference::removable(spline, knot, axis) + times);
      const ExactSpline back = reference::remove_knot(finer, knot, times, axis);
      EXPECT_EQ(back.axes()[axis].knots(), along.knots());
      EXPECT_EQ(back.coefficients(), spline.coefficients());
      EXPECT_EQ(back.weights(), spline.weights());
    }
  }
}

// If the r-th derivative is the first to jump, the knot is needed n + 1 - r times.
TEST(ExactRemoval, CountsWhatTheSmoothnessAllows) {
  for (const Sample& sample : generated(8, {.max_degree = 4, .max_variables = 1})) {
    const ExactSpline spline = to_exact(sample.spline);
    const auto& axis = spline.axes()[0];
    for (const Rational& knot : axis.knots()) {
      if (knot <= axis.lower() || knot >= axis.upper()) continue;
      int r = 0;
      while (r <= axis.degree() && reference::evaluate(spline, {knot}, {{r}}) ==
                                       reference::evaluate(spline, {knot}, {{r}, reference::Side::left}))
        ++r;
      const int spare = static_cast<int>(std::count(axis.knots().begin(), axis.knots().end(), knot)) -
                        (axis.degree() + 1 - r);
      EXPECT_EQ(reference::removable(spline, knot), spare) << sample.label;
      EXPECT_THROW(reference::remove_knot(spline, knot, spare + 1), std::invalid_argument);
    }
  }
}

TEST(ExactRemoval, KeepsTheDomainAndPositiveWeights) {
  const ExactSpline spline = to_exact(clamped_quadratic());
  for (const int x : {-1, 0, 2, 4}) EXPECT_EQ(reference::removable(spline, Rational(x)), 0);
  SplineData arc = curve(2, {0, 0, 0, 1, 2, 2, 2}, {0, 0, 0, 0});
  arc.weights = {4, 1, 1, 4};  // from 4, -2, 4
  EXPECT_EQ(reference::removable(to_exact(arc), Rational(1)), 0);
  arc.weights = {4, 3, 3, 4};
  EXPECT_EQ(reference::removable(to_exact(arc), Rational(1)), 1);
}

TEST(ExactRemoval, IgnoresControlPointsThatDoNotAct) {
  // The second B-spline along the second axis is zero, and only its coefficients have a kink.
  const SplineData surface{{1, 0}, {{0, 0, 1, 2, 2}, {0, 1, 1, 2}}, 1, {0, 0, 2, 1, 9, 3, 2, 0, 4}};
  EXPECT_EQ(reference::removable(to_exact(surface), Rational(1)), 1);
}

TEST(ExactSplitAndReverse, KeepTheValues) {
  for (const Sample& sample : exact_samples(2)) {
    SCOPED_TRACE(sample.label);
    const ExactSpline spline = to_exact(sample.spline);
    const std::size_t axis = spline.variables() - 1;
    const auto& along = spline.axes()[axis];
    Rational knot = exact_point(sample, 0)[axis];
    if (knot == along.lower() || knot == along.upper()) {
      EXPECT_THROW(reference::split(spline, knot, axis), std::invalid_argument);
      knot = (along.lower() + 2 * along.upper()) / 3;
    }
    const auto [lower, upper] = reference::split(spline, knot, axis);
    EXPECT_EQ(lower.axes()[axis].upper(), knot);
    EXPECT_EQ(upper.axes()[axis].lower(), knot);
    const ExactSpline mirrored = reference::reverse(spline, axis);
    for (std::size_t p = 0; p < sample.points.size() / spline.variables(); ++p) {
      std::vector<Rational> x = exact_point(sample, p);
      EXPECT_EQ(reference::evaluate(x[axis] < knot ? lower : upper, x), reference::evaluate(spline, x));
      if (spline.variables() > 1) x[0] = spline.axes()[0].lower();  // where the side does not matter
      const std::vector<Rational> value = reference::evaluate(spline, x);
      x[axis] = -x[axis];
      EXPECT_EQ(reference::evaluate(mirrored, x, {.side = reference::Side::left}), value);
    }
  }
}

TEST(RationalBasis, SumsToTheSpline) {
  for (const Sample& sample : exact_samples(1)) {
    if (!sample.spline.rational()) continue;
    const ExactSpline spline = to_exact(sample.spline);
    for (std::size_t p = 0; p < sample.points.size(); ++p) {
      const reference::Options options{{static_cast<int>(p % 3)}, static_cast<reference::Side>(p % 2)};
      const std::vector<Rational> x = exact_point(sample, p);
      const auto r =
          reference::basis(spline.axes()[0], spline.weights(), x[0], options.derivative[0], options.side);
      Rational sum = 0;
      for (std::size_t j = 0; j < r.values.size(); ++j)
        sum += r.values[j] * spline.coefficients()[(r.first + j) * spline.components()];
      EXPECT_EQ(sum, reference::evaluate(spline, x, options)[0]) << sample.label;
    }
  }
  const ExactSpline arc = to_exact(quarter_circle());
  EXPECT_THROW(reference::basis(arc.axes()[0], fractions({"1", "1"}), Rational(0)), std::invalid_argument);
  EXPECT_THROW(reference::basis(arc.axes()[0], fractions({"1", "0", "1"}), Rational(0)),
               std::invalid_argument);
  EXPECT_THROW(reference::basis(arc.axes()[0], arc.weights(), Rational(2)), std::domain_error);
}

}  // namespace
}  // namespace splinecert::samples
