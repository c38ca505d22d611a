// The operations and outside rules that no request of the protocol reaches, against the reference.
#include <gtest/gtest.h>

#include <cmath>
#include <limits>

#include <splinecert/fast/basis.hpp>
#include <splinecert/fast/transform.hpp>
#include <splinecert/reference/transform.hpp>
#include <splinecert/rounded/evaluate.hpp>

#include "support/samples.hpp"

namespace splinecert::samples {
namespace {

using fast::Outside;

/// With small whole numbers, and points on a grid of quarters, one tolerance serves.
std::vector<SplineData> friendly_splines() {
  SplineData mixed{{2, 1}, {unclamped_quadratic().knots[0], {-1, 0, 2, 2, 3, 5}}, 2, {}};
  for (int i = 0; i < 32; ++i) mixed.coefficients.push_back(i * i % 11 - 5);
  return {clamped_quadratic(),          unclamped_quadratic(), periodic_quadratic(),
          curve(0, {1, 2, 4}, {3, -2}), bezier_patch(),        mixed};
}

void expect_matches(std::span<const double> got, const std::vector<Rational>& exact) {
  ASSERT_EQ(got.size(), exact.size());
  for (std::size_t i = 0; i < got.size(); ++i) {
    const double value = reference::nearest(exact[i]);
    EXPECT_NEAR(got[i], value, 1e-12 * (1 + std::abs(value)));
  }
}

std::vector<double> quarters(Draw& draw, std::size_t count) {
  std::vector<double> points(count);
  for (double& x : points) x = draw.one_in(2) ? draw.between(-3, 11) : draw.between(-12, 44) / 4.0;
  return points;
}

TEST(OutsideRules, ValuesAndDerivativesAgreeWithTheReference) {
  std::vector<SplineData> splines = friendly_splines();
  splines.push_back(quarter_circle());
  Draw draw(3);
  for (const SplineData& data : splines) {
    const std::size_t variables = data.variables();
    for (const Outside outside :
         {Outside::nan, Outside::extend, Outside::clamp, Outside::periodic, Outside::sum}) {
      for (int variant = 0; variant < 6; ++variant) {
        fast::Options options{std::vector<int>(variables), variant % 2 == 0 ? Side::right : Side::left,
                              outside};
        options.derivative[draw.below(variables)] = variant / 2;
        SCOPED_TRACE(to_json(data) + " rule " + std::to_string(static_cast<int>(outside)) + " variant " +
                     std::to_string(variant));
        const std::vector<double> points = quarters(draw, 30 * variables);
        const std::vector<double> values = fast::evaluate(to_fast(data), points, options);
        const std::vector<double> rounded = rounded::evaluate(to_fast(data), points, options);
        for (std::size_t p = 0; p < 30; ++p) {
          const auto exact = reference::evaluate(
              to_exact(data), reference::to_rationals(std::span(points).subspan(p * variables, variables)),
              for_reference(options));
          if (exact.empty()) {
            EXPECT_TRUE(std::isnan(values[p * data.components]) && std::isnan(rounded[p * data.components]));
            continue;
          }
          expect_matches(std::span(values).subspan(p * data.components, data.components), exact);
          EXPECT_EQ(rounded[p * data.components], reference::nearest(exact[0]));
        }
      }
    }
  }
}

TEST(OutsideRules, GridsAndDesignMatricesFollowThem) {
  Draw draw(4);
  const SplineData data = friendly_splines().back();
  const fast::Spline spline = to_fast(data);
  for (const Outside outside : {Outside::extend, Outside::clamp, Outside::periodic, Outside::sum}) {
    const fast::Options options{{1, 0}, Side::right, outside};
    const std::vector<double> x = quarters(draw, 9);
    const std::vector<double> y = quarters(draw, 11);
    std::vector<double> points;
    for (const double u : x) {
      for (const double v : y) points.insert(points.end(), {u, v});
    }
    const std::vector<Rational> scattered = reference::to_rationals(fast::evaluate(spline, points, options));
    expect_matches(fast::evaluate_grid(spline, {x, y}, options), scattered);

    const fast::SparseMatrix matrix = fast::design_matrix(spline.axes(), points, options);
    ASSERT_EQ(matrix.columns, 16);
    std::vector<double> product(scattered.size());
    for (std::size_t p = 0; p < matrix.rows; ++p) {
      for (std::size_t e = matrix.row_starts[p]; e < matrix.row_starts[p + 1]; ++e) {
        for (std::size_t c = 0; c < 2; ++c)
          product[2 * p + c] += matrix.values[e] * data.coefficients[2 * matrix.column_indices[e] + c];
      }
    }
    expect_matches(product, scattered);
  }
}

TEST(OutsideRules, IntegralsAgreeWithTheReference) {
  Draw draw(5);
  for (const SplineData& data : friendly_splines()) {
    for (const Outside outside : {Outside::extend, Outside::clamp, Outside::periodic, Outside::sum}) {
      for (int i = 0; i < 20; ++i) {
        const std::vector<double> from = quarters(draw, data.variables());
        const std::vector<double> to = quarters(draw, data.variables());
        expect_matches(
            fast::integrate(to_fast(data), from, to, outside),
            reference::integrate(to_exact(data), reference::to_rationals(from), reference::to_rationals(to),
                                 static_cast<reference::Outside>(outside)));
      }
    }
  }
  EXPECT_THROW(fast::integrate(to_fast(clamped_quadratic()), std::vector{0.0}, std::vector{5.0}),
               std::domain_error);
}

TEST(OutsideRules, APeriodThatIsNoDoubleWrapsExactly) {
  // s(x) = x, so the value is the wrapped point.
  for (const auto& [lower, upper] :
       {std::pair{0.1, 7.3}, {-1e-30, 1.0}, {-1.5e308, 1e308}, {1e-310, 3e-310}}) {
    const SplineData line = curve(1, {lower, lower, upper, upper}, {lower, upper});
    for (const double x : {-0.7, 7.4, 1e18, -3e200, 1.7e308}) {
      const fast::Options options{.outside = Outside::periodic};
      const double exact = reference::nearest(
          reference::evaluate(to_exact(line), {reference::to_rational(x)}, for_reference(options))[0]);
      EXPECT_NEAR(fast::evaluate(to_fast(line), {&x, 1}, options)[0], exact,
                  0x1p-50 * std::max(-lower, upper) + 0x1p-1070)
          << lower << " " << x;
    }
  }
}

TEST(Operations, AgreeWithTheReference) {
  for (const SplineData& data : friendly_splines()) {
    const fast::Spline spline = to_fast(data);
    const ExactSpline exact = to_exact(data);
    std::vector<double> middle;
    for (std::size_t v = 0; v < data.variables(); ++v) {
      const fast::Spline whole_line = fast::differentiate_whole_line(spline, v);
      expect_matches(whole_line.coefficients(), reference::differentiate_whole_line(exact, v).coefficients());
      EXPECT_EQ(to_data(whole_line).knots, data.knots);
      expect_matches(fast::greville(spline.axes()[v]), reference::greville(exact.axes()[v]));
      middle.push_back(0.25 * data.lower(v) + 0.75 * data.upper(v));
    }
    const std::vector<Rational> point = reference::to_rationals(middle);
    const fast::Options options{std::vector<int>(data.variables(), 2)};
    expect_matches(fast::gradient(spline, middle), reference::gradient(exact, point));
    expect_matches(fast::derivatives(spline, middle, options),
                   reference::derivatives(exact, point, for_reference(options)));
  }
}

TEST(Operations, ASingleBSplineOnItsOwnKnots) {
  const std::vector<double> knots{0, 1, 1, 3, 4};
  EXPECT_DOUBLE_EQ(fast::bspline(std::vector<double>{0, 1, 2, 3, 4}, 2), 2.0 / 3);
  for (int quarter = -2; quarter <= 18; ++quarter) {
    for (int variant = 0; variant < 10; ++variant) {
      const Side side = variant % 2 == 0 ? Side::right : Side::left;
      expect_matches(std::vector{fast::bspline(knots, quarter / 4.0, variant / 2, side)},
                     {reference::bspline(reference::to_rationals(knots), Rational(Rational(quarter) / 4),
                                         variant / 2, static_cast<reference::Side>(side))});
    }
  }
}

TEST(Operations, RefusalsAreClear) {
  EXPECT_THROW(fast::differentiate(to_fast(curve(1, {0, 0, 1e-300, 1e-300}, {0, 1e300}))),
               std::overflow_error);
  EXPECT_THROW(fast::differentiate(to_fast(quarter_circle())), std::invalid_argument);
  EXPECT_THROW(fast::insert_knot(to_fast(clamped_quadratic()), std::numeric_limits<double>::quiet_NaN()),
               std::invalid_argument);
  EXPECT_THROW(fast::elevate_degree(to_fast(clamped_quadratic()), 1), std::invalid_argument);
}

}  // namespace
}  // namespace splinecert::samples
