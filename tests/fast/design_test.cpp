// The basis functions and the design matrix, with and without weights.
#include <gtest/gtest.h>

#include <cmath>

#include <splinecert/fast/basis.hpp>
#include <splinecert/properties/judge.hpp>

#include "support/samples.hpp"

namespace splinecert::samples {
namespace {

// Column i is the spline whose only coefficient is c_i = 1.
TEST(Design, EveryEntryIsComponentwiseAccurate) {
  std::size_t rational = 0;
  for (const std::size_t variables : {1, 2}) {
    const Shape shape{.max_degree = variables == 1 ? 6 : 3,
                      .min_variables = static_cast<int>(variables),
                      .max_variables = static_cast<int>(variables),
                      .weights = Shape::Weights::sometimes,
                      .max_spans = 3,
                      .points = 5};
    for (const Sample& sample : generated(variables == 1 ? 8 : 2, shape)) {
      SCOPED_TRACE(sample.label);
      SplineData unit = sample.spline;
      const fast::SparseMatrix matrix =
          fast::design_matrix(to_fast(unit).axes(), unit.weights, sample.points, {sample.derivative});
      if (matrix.columns > 40) continue;
      rational += unit.rational() ? 1 : 0;
      unit.components = matrix.columns;
      unit.coefficients.assign(matrix.columns * matrix.columns, 0);
      for (std::size_t i = 0; i < matrix.columns; ++i) unit.coefficients[i * matrix.columns + i] = 1;
      std::vector<double> dense(matrix.rows * matrix.columns);
      for (std::size_t p = 0; p < matrix.rows; ++p) {
        for (std::size_t e = matrix.row_starts[p]; e < matrix.row_starts[p + 1]; ++e)
          dense[p * matrix.columns + matrix.column_indices[e]] = matrix.values[e];
      }
      const std::vector<Truth> truths = Judge(unit).truths(sample.points, sample.derivative);
      for (std::size_t i = 0; i < dense.size(); ++i) {
        if (dense[i] == truths[i].nearest) continue;  // which is an infinity where the value overflows
        EXPECT_LE(std::abs(dense[i] - truths[i].value), truths[i].componentwise_tolerance);
      }
    }
  }
  EXPECT_GT(rational, 10);
}

TEST(Design, RationalBasisOfAQuarterCircle) {
  const SplineData circle = quarter_circle();
  const fast::Axis axis(2, circle.knots[0]);
  // At 1/2 the w_i B_i are 1/4, 1/2 and 1/2, their derivatives -1, 0 and 2, and w = 5/4 and w' = 1.
  EXPECT_EQ(fast::basis(axis, circle.weights, 0.5).values, (std::vector{0.2, 0.4, 0.4}));
  const std::vector<double> slopes = fast::basis(axis, circle.weights, 0.5, 1).values;
  EXPECT_DOUBLE_EQ(slopes[0], -0.96);
  EXPECT_DOUBLE_EQ(slopes[1], -0.32);
  EXPECT_DOUBLE_EQ(slopes[2], 1.28);
  EXPECT_THROW(fast::basis(axis, std::vector{1.0, 1.0}, 0.5), std::invalid_argument);
  EXPECT_THROW(fast::basis(axis, std::vector{1.0, 0.0, 1.0}, 0.5), std::invalid_argument);
}

TEST(Design, RowsInTheCallersArraysAreTheMatrix) {
  const std::vector<fast::Axis> axes = to_fast(bezier_patch()).axes();
  const std::vector<double> points{0.25, 0.5, 1, 0, 1.5, -1, 0.3, std::nan(""), 0.9, 0.1};
  const fast::Options options{{1, 0}, Side::right, fast::Outside::extend};
  const fast::SparseMatrix matrix = fast::design_matrix(axes, points, options);
  std::vector<std::int32_t> narrow(5 * 12);
  std::vector<std::int64_t> wide(narrow.size());
  std::vector<double> values(narrow.size());
  fast::design_rows(axes, {}, points, narrow, values, options);
  EXPECT_EQ(bits(values), bits(matrix.values));
  fast::design_rows(axes, {}, points, wide, values, options);
  EXPECT_EQ(std::vector<std::size_t>(narrow.begin(), narrow.end()), matrix.column_indices);
  EXPECT_EQ(std::vector<std::size_t>(wide.begin(), wide.end()), matrix.column_indices);

  EXPECT_THROW(fast::design_rows(axes, {}, points, wide, values), std::domain_error);
  EXPECT_THROW(fast::design_rows(axes, {}, points, wide, values, {.outside = fast::Outside::sum}),
               std::invalid_argument);
  EXPECT_THROW(fast::design_rows(axes, {}, points, std::span(wide).first(59), values, options),
               std::invalid_argument);
  const std::vector<fast::Axis> many(8,
                                     fast::Axis(0, {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}));
  EXPECT_THROW(fast::design_rows(many, {}, {}, std::span<std::int32_t>(), {}), std::invalid_argument);
}

}  // namespace
}  // namespace splinecert::samples
