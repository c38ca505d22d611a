// Certifies an evaluator of your own in one GoogleTest assertion.
#include <algorithm>
#include <span>
#include <vector>

#include <splinecert/properties/gtest.hpp>

namespace {

double de_boor(int n, const std::vector<double>& t, const std::vector<double>& c, double x) {
  const auto next =
      x < t[c.size()] ? std::upper_bound(t.begin(), t.end(), x) : std::lower_bound(t.begin(), t.end(), x);
  const auto span = next - t.begin() - 1;
  std::vector<double> a(c.begin() + span - n, c.begin() + span + 1);
  for (int q = n; q > 0; --q) {
    for (int j = 0; j < q; ++j) {
      const double left = t[span + 1 + j - q];
      const double right = t[span + 1 + j];
      a[j] = (right - x) / (right - left) * a[j] + (x - left) / (right - left) * a[j + 1];
    }
  }
  return a[0];
}

TEST(DeBoor, IsCertified) {
  const auto evaluator = [](const splinecert::SplineData& spline, std::span<const double> points,
                            std::span<const int> /*derivative*/) {
    std::vector<double> values;
    for (const double x : points)
      values.push_back(de_boor(spline.degree[0], spline.knots[0], spline.coefficients, x));
    return values;
  };
  EXPECT_TRUE(splinecert::is_certified(evaluator, {.max_components = 1, .max_derivative = 0},
                                       {.effort = splinecert::Effort::quick}));
}

}  // namespace
