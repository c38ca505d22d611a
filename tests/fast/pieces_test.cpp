// Curves of degree 3 and more, which are evaluated on their Bezier pieces.
#include <gtest/gtest.h>

#include <cmath>

#include <splinecert/fast/simd.hpp>
#include <splinecert/properties/judge.hpp>
#include <splinecert/rounded/evaluate.hpp>

#include "kernels/roundings.hpp"
#include "support/samples.hpp"

namespace splinecert::samples {
namespace {

/// Unclamped, with gaps and coefficients that each spread over this many octaves.
SplineData spread_curve(Draw& draw, int degree, std::size_t components, int gaps, int coefficients) {
  SplineData spline{{degree}, {{-0.3}}, components, {}};
  const std::size_t size = degree + 6;
  for (std::vector<double>& t = spline.knots[0]; t.size() < size + degree + 1;)
    t.push_back(t.back() + std::ldexp(draw.uniform(0.5, 1), -draw.between(0, gaps)));
  while (spline.coefficients.size() < size * components)
    spline.coefficients.push_back(std::ldexp(draw.uniform(-1, 1), -draw.between(0, coefficients)));
  return spline;
}

std::vector<double> inside_spans(Draw& draw, const SplineData& spline) {
  const std::vector<double>& t = spline.knots[0];
  std::vector<double> points;
  for (std::size_t l = spline.degree[0]; l < spline.size(0); ++l) {
    for (const double part : {0x1p-12, draw.uniform(0.1, 0.9), 1 - 0x1p-12})
      points.push_back(t[l] + part * (t[l + 1] - t[l]));
  }
  return points;
}

TEST(Pieces, StayWithinTheirOwnBound) {
  Draw draw(3);
  for (const int degree : {3, 4, 5, 7, 8, 13, 25}) {
    for (const std::size_t components : {1, 3}) {
      const SplineData spline = spread_curve(draw, degree, components, 30, 60);
      const std::vector<double> points = inside_spans(draw, spline);
      const std::vector<Truth> truths = Judge(spline).truths(points);
      const std::vector<double> values = fast::evaluate(to_fast(spline), points);
      for (std::size_t i = 0; i < values.size(); ++i) {
        EXPECT_LE(std::abs(values[i] - truths[i].value),
                  fast::detail::piece_roundings.count({&degree, 1}) * 0x1p-53 * truths[i].componentwise_scale)
            << "degree " << degree;
      }
    }
  }
}

TEST(Pieces, UnderflowAlikeOnEveryTarget) {
  Draw draw(4);
  const std::vector<std::string> targets = fast::simd_targets();
  for (int round = 0; round < 200; ++round) {
    SplineData spline = spread_curve(draw, 3 + round % 4, 1, 3, 3);
    for (double& c : spline.coefficients) c = std::ldexp(c, -990 - round % 50);
    const std::vector<double> points = inside_spans(draw, spline);
    const std::vector<double> expected = fast::evaluate(to_fast(spline), points);
    for (const std::string& target : targets) {
      fast::set_simd_target(target);
      EXPECT_EQ(bits(fast::evaluate(to_fast(spline), points)), bits(expected)) << target;
    }
    fast::set_simd_target(targets.front());
  }
}

// In Bezier form, a short end span would magnify the roundings by the power of its shortness.
TEST(Pieces, AreNotUsedToExtend) {
  const SplineData spline =
      curve(4, {-4, -3, -2, -1, 0, 0x1p-20, 1, 2, 3, 4, 5}, {0.3, -0.7, 0.2, 0.9, -0.4, 0.6});
  const std::vector<double> points(16, -1.5);
  const fast::Options extend{.outside = fast::Outside::extend};
  const double exact = rounded::evaluate(to_fast(spline), points, extend)[0];
  for (const double value : fast::evaluate(to_fast(spline), points, extend))
    EXPECT_NEAR(value, exact, 1e-13 * std::abs(exact));
}

}  // namespace
}  // namespace splinecert::samples
