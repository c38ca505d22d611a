// In exact arithmetic each textbook algorithm equals the reference, so what a study measures is rounding
// alone.
#include "../../reports/src/studies/algorithms.hpp"

#include <gtest/gtest.h>

#include <splinecert/properties/exact.hpp>
#include <splinecert/reference/transform.hpp>

namespace splinecert::reports {
namespace {

using reference::Rational;

const SplineData quartic{{4},
                         {{-1, 0, 0, 0, 0, 1, 1, 2.5, 3, 3, 3, 3, 3, 4, 4, 4, 5, 7}},
                         1,
                         {2, -1, 3, 0.5, 5, -7, 1, 4, -2, 6, 0.25, 9, -3}};

Curve<Rational> exact_quartic() {
  return {4, reference::to_rationals(quartic.knots[0]), reference::to_rationals(quartic.coefficients)};
}

TEST(Algorithms, EachGivesEveryDerivativeExactly) {
  const ExactSpline spline = to_exact(quartic);
  for (int algorithm = 0; algorithm <= static_cast<int>(Algorithm::divided_differences); ++algorithm) {
    for (int r = 0; r <= 4; ++r) {
      for (int thirds = 0; thirds <= 12; ++thirds) {
        const Rational x(thirds, 3);
        EXPECT_EQ(evaluate_by(static_cast<Algorithm>(algorithm), exact_quartic(), x, r),
                  reference::evaluate(spline, {x}, {{r}})[0])
            << "algorithm " << algorithm << ", derivative " << r << " at " << x;
      }
    }
  }
}

TEST(Algorithms, EachStepInsertsAKnotExactly) {
  for (const Algorithm form : {Algorithm::knot_differences, Algorithm::one_minus_w, Algorithm::increment}) {
    for (const Rational& x : {Rational(1, 3), Rational(1), Rational(7, 2)}) {
      const Curve<Rational> got = insert_by(form, exact_quartic(), x);
      const ExactSpline expected = reference::insert_knot(to_exact(quartic), x);
      EXPECT_EQ(got.t, expected.axes()[0].knots());
      EXPECT_EQ(got.c, expected.coefficients());
    }
  }
}

}  // namespace
}  // namespace splinecert::reports
