// A tolerance's second duty: a wrong answer does not stay inside it. Right answers are spoilt in every
// family, order and precision, with and without weights. docs/grades.md quotes the shares that this prints.
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <iostream>

#include <splinecert/properties/judge.hpp>

#include "cases/case.hpp"
#include "properties/planting.hpp"
#include "requests/hash.hpp"

namespace splinecert::planting {
namespace {

/// The values, the orders 1 to 3, and the orders 4 to 14.
struct Shares {
  std::array<double, 3> spoilt{};
  std::array<double, 3> hidden{};  ///< these reach `normwise`, and are counted as uninformative

  static std::size_t group(int order) { return order == 0 ? 0 : order <= 3 ? 1 : 2; }
  [[nodiscard]] double percent(std::size_t i) const { return 100 * hidden[i] / spoilt[i]; }
};

/// What is at least 1% off. Against an exact 0 that means 1% of the normwise scale, so that it is no noise.
std::vector<double> spoilings(const Truth& truth, double neighbour, Format format) {
  const long double size = truth.value == 0 ? truth.normwise_scale : std::abs(truth.value);
  std::vector<double> wrong;
  for (const double each : {0.0, format.round(truth.nearest * 1.01), neighbour}) {
    if (each != truth.nearest && truth.normwise_scale > 0 && std::abs(each - truth.value) >= 0.0099L * size)
      wrong.push_back(each);
  }
  return wrong;
}

/// There the other side's value is `backward`, by that grade's definition.
bool is_beside_a_knot(const SplineData& spline, std::span<const double> point, Format format) {
  for (std::size_t v = 0; v < point.size(); ++v) {
    const double reach = std::ldexp(std::max(-spline.lower(v), spline.upper(v)), 3 - format.digits());
    if (std::ranges::any_of(spline.knots[v], [&](double t) { return std::abs(t - point[v]) <= reach; }))
      return true;
  }
  return false;
}

void spoil_each(const Case& drawn, const std::vector<int>& orders, Format format, Shares& shares,
                std::size_t group) {
  const Judge judge(drawn.spline, format.precision);
  const std::size_t variables = orders.size();
  const std::span<const double> points =
      std::span(drawn.points).first(std::min(drawn.points.size(), 2 * variables));
  const std::vector<Truth> truths = judge.truths(points, orders);
  for (std::size_t p = 0; p < truths.size(); ++p) {
    const std::span<const double> point = points.subspan(p * variables, variables);
    for (const double wrong : spoilings(truths[p], truths[(p + 1) % truths.size()].nearest, format)) {
      const Judgement judgement = judge.grade(wrong, truths[p], point, 0, orders);
      ++shares.spoilt[group];
      if (judgement.grade <= Grade::normwise) ++shares.hidden[group];
      const bool is_other_side =
          judgement.grade == Grade::backward && is_beside_a_knot(drawn.spline, point, format);
      EXPECT_TRUE(judgement.grade == Grade::wrong || !judgement.informative || is_other_side)
          << wrong << " is " << to_string(judgement.grade) << " for " << truths[p].value << " in "
          << to_json({.spline = drawn.spline, .derivative = orders, .points = {point.begin(), point.end()}});
    }
  }
}

struct Setting {
  std::string name;
  Precision precision;
  bool weights;
  std::array<double, 3> most_hidden;  ///< percent, outside the family `extreme`
};

class SpoiltAnswers : public testing::TestWithParam<Setting> {};

TEST_P(SpoiltAnswers, NeverPassUnlessCountedAsUninformative) {
  const Setting& setting = GetParam();
  const Scope scope(Capabilities{.max_variables = 3,
                                 .max_components = 1,
                                 .degenerate = true,
                                 .rational = true,
                                 .precision = setting.precision});
  Shares ordinary;
  Shares extreme;
  for (std::uint64_t seed = 1; seed <= last_seed(); ++seed) {
    for (const Family& family : all_families()) {
      Draw draw(Draw::Key{seed, hash(family.name), hash(setting.name), 0});
      for (const int order : {0, 0, 0, 0, 1, 1, 2, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14}) {
        // Without weights, orders above the degree are zero. With them, high ones are dear in exact
        // arithmetic.
        const Shape shape{.min_degree = setting.weights ? 0 : std::min(order, family.max_degree),
                          .max_degree = setting.weights ? (order > 3 ? 3 : 5) : std::max(order, 8),
                          .max_variables = order > 3 ? 1 : 3,
                          .weights = setting.weights ? Shape::Weights::always : Shape::Weights::never,
                          .max_spans = 150};
        const Case drawn = draw_case(draw, 1, shape, family, scope);
        std::vector<int> orders(drawn.spline.variables());
        for (int step = 0; step < order; ++step) ++orders[draw.below(orders.size())];
        spoil_each(drawn, orders, scope.format, family.kind == Family::Kind::extreme ? extreme : ordinary,
                   Shares::group(order));
      }
    }
  }
  for (std::size_t i = 0; i < 3; ++i) {
    std::cout << setting.name << ", orders " << std::array{"0", "1 to 3", "4 to 14"}[i] << ": "
              << ordinary.percent(i) << "% of " << ordinary.spoilt[i]
              << " pass as uninformative; in `extreme` " << extreme.percent(i) << "% of " << extreme.spoilt[i]
              << '\n';
    EXPECT_GT(ordinary.spoilt[i], 100);
    EXPECT_LE(ordinary.percent(i), setting.most_hidden[i]);
  }
}

INSTANTIATE_TEST_SUITE_P(Judge, SpoiltAnswers,
                         testing::Values(Setting{"float64", Precision::float64, false, {5, 8, 8}},
                                         Setting{"float64_weights", Precision::float64, true, {5, 10, 22}},
                                         Setting{"float32", Precision::float32, false, {6, 10, 16}},
                                         Setting{"float32_weights", Precision::float32, true, {5, 32, 93}}),
                         [](const auto& test) { return test.param.name; });

}  // namespace
}  // namespace splinecert::planting
