// Values that came by other routes: divided differences in exact rationals, and R's bs().
#include <gtest/gtest.h>

#include <fstream>
#include <nlohmann/json.hpp>

#include <splinecert/fast/basis.hpp>
#include <splinecert/properties/judge.hpp>
#include <splinecert/reference/batch.hpp>
#include <splinecert/reference/scales.hpp>

#include "support/samples.hpp"

namespace splinecert::samples {
namespace {

TEST(Vectors, ValuesAndScalesAreReproducedExactly) {
  std::ifstream file(SPLINECERT_SOURCE_DIR "/tests/data/exact.jsonl");
  int cases = 0;
  for (std::string line; std::getline(file, line); ++cases) {
    SCOPED_TRACE(cases);
    const auto vector = nlohmann::json::parse(line);
    const auto& s = vector["spline"];
    const SplineData data{s["degree"], s["knots"], s["components"], s["coefficients"]};
    const ExactSpline spline = to_exact(data);
    const reference::Options options{vector["derivative"]};
    for (std::size_t p = 0; p < vector["points"].size(); ++p) {
      const std::vector<double> coordinates = vector["points"][p];
      const std::vector<Rational> point = reference::to_rationals(coordinates);
      const std::vector<Rational> values = reference::evaluate(spline, point, options);
      EXPECT_EQ(reference::evaluate_batch(spline, point, options), values);
      const auto scales = reference::scales(spline, point, options);
      const std::vector<Truth> truths = Judge(data).truths(coordinates, options.derivative);
      for (std::size_t c = 0; c < values.size(); ++c) {
        EXPECT_EQ(values[c], Rational(vector["exact"][p][c].get<std::string>()));
        EXPECT_EQ(reference::nearest(scales[c].componentwise), vector["S"][p][c].get<double>());
        EXPECT_EQ(reference::nearest(scales[c].normwise), vector["M"][p][c].get<double>());
        EXPECT_DOUBLE_EQ(truths[c].componentwise_scale, vector["S"][p][c].get<double>());
        EXPECT_DOUBLE_EQ(truths[c].normwise_scale, vector["M"][p][c].get<double>());
      }
    }
  }
  EXPECT_EQ(cases, 64);
}

TEST(PublishedValues, R) {
  std::ifstream file(SPLINECERT_SOURCE_DIR "/../shared/data/tables/r_bs_basis.json");
  if (!file) GTEST_SKIP() << "needs the real files in ../shared";
  const auto table = nlohmann::json::parse(file);
  const std::vector<double> x = table["x"];
  ASSERT_EQ(table["cases"].size(), 24);
  for (const auto& entry : table["cases"]) {
    const int degree = entry["degree"];
    const std::vector<double> knots = entry["knots"];
    const reference::Axis<Rational> exact_axis(degree, reference::to_rationals(knots));
    const double tolerance = 9 * (degree + 1) * 0x1p-53;  // R's values are rounded too
    for (std::size_t p = 0; p < x.size(); ++p) {
      const auto exact = reference::basis(exact_axis, reference::to_rational(x[p]));
      const fast::BasisValues rounded = fast::basis(fast::Axis(degree, knots), x[p]);
      ASSERT_EQ(rounded.first, exact.first);
      const std::vector<double> printed = entry["basis"][p];
      for (std::size_t i = 0; i < printed.size(); ++i) {
        const bool active = i >= exact.first && i - exact.first < exact.values.size();
        EXPECT_NEAR(active ? reference::nearest(exact.values[i - exact.first]) : 0, printed[i],
                    tolerance * printed[i]);
        EXPECT_NEAR(active ? rounded.values[i - exact.first] : 0, printed[i], 2 * tolerance * printed[i]);
      }
    }
  }
}

}  // namespace
}  // namespace splinecert::samples
