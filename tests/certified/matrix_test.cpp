// Pieces and matrices against the reference's own operations.
#include <gtest/gtest.h>

#include <splinecert/certified/matrix.hpp>
#include <splinecert/certified/pieces.hpp>
#include <splinecert/reference/pieces.hpp>
#include <splinecert/reference/transform.hpp>

#include "drawing.hpp"

namespace splinecert::certified::testing {
namespace {

Numbers times(const Matrix& matrix, const Numbers& vector) {
  EXPECT_EQ(matrix.columns, vector.size());
  Numbers result;
  for (const auto& row : matrix.rows) {
    EXPECT_TRUE(std::ranges::is_sorted(row, {}, &Matrix::Entry::column));
    result.emplace_back();
    for (const Matrix::Entry& entry : row) result.back() += entry.value * vector.at(entry.column);
  }
  return result;
}

Rational power_of(const Rational& x, std::size_t exponent) {
  return exponent == 0 ? Rational(1) : x * power_of(x, exponent - 1);
}

TEST(Pieces, EachHasTheSplinesValues) {
  Drawing draw(8);
  for (int i = 0; i < 40; ++i) {
    const Exact spline = draw.spline(1 + i % 3, 2, i % 2 * 4);
    for (const Piece& piece : certified::pieces(spline)) {
      Numbers x;
      for (std::size_t v = 0; v < spline.variables(); ++v) {
        x.push_back(piece.lower[v] + (piece.upper[v] - piece.lower[v]) * Rational(draw.between(1, 10), 11));
      }
      Numbers value(2);
      Rational weight = piece.denominator.empty() ? 1 : 0;
      for (std::size_t term = 0; term < piece.coefficients.size() / 2; ++term) {
        Rational monomial = 1;
        for (std::size_t v = x.size(), rest = term; v-- > 0; rest /= spline.axes()[v].degree() + 1) {
          monomial *= power_of(x[v] - piece.lower[v], rest % (spline.axes()[v].degree() + 1));
        }
        for (std::size_t c = 0; c < 2; ++c) value[c] += piece.coefficients[2 * term + c] * monomial;
        if (!piece.denominator.empty()) weight += piece.denominator[term] * monomial;
      }
      ASSERT_EQ((Numbers{value[0] / weight, value[1] / weight}), evaluate(spline, x)) << i;
    }
  }
}

TEST(Matrix, TheGramMatrixGivesTheIntegralOfAProduct) {
  Drawing draw(9);
  for (int i = 0; i < 40; ++i) {
    const Exact f = draw.spline(1, 1, 0);
    const ExactAxis& axis = f.axes()[0];
    Numbers other(axis.size());
    for (Rational& coefficient : other) coefficient = draw.number();
    const int order = draw.between(0, 3);
    Rational expected;
    for (std::size_t l = axis.degree(); l < axis.size(); ++l) {
      if (axis.knots()[l] == axis.knots()[l + 1]) continue;
      const auto product = reference::pieces(f, l)[0].derivative(order) *
                           reference::pieces(Exact({axis}, other), l)[0].derivative(order);
      for (std::size_t p = 1; p <= product.coefficients().size(); ++p) {
        expected += product.coefficient(p - 1) *
                    (power_of(axis.knots()[l + 1], p) - power_of(axis.knots()[l], p)) / p;
      }
    }
    const Numbers applied = times(gram_matrix(f, {order}), f.coefficients());
    ASSERT_EQ(applied.size(), other.size());
    for (std::size_t j = 0; j < other.size(); ++j) expected -= applied[j] * other[j];
    EXPECT_EQ(expected, 0) << i;
  }
}

TEST(Matrix, TheGramMatrixOfASurfaceGivesItsIntegral) {
  Drawing draw(10);
  for (int i = 0; i < 10; ++i) {
    const Exact f = draw.spline(2, 1, 0);
    Rational sum;
    for (const Rational& entry : times(gram_matrix(f), f.coefficients())) sum += entry;
    EXPECT_EQ(sum, integrate(f, {0, 0}, {1, 1})[0]);
  }
}

TEST(Matrix, ExtractionAndInsertionAreTheReferencesOperations) {
  Drawing draw(11);
  for (int i = 0; i < 40; ++i) {
    const Exact surface = draw.spline(2, 1, 0);
    EXPECT_EQ(times(extraction_matrix(surface), surface.coefficients()),
              extract_bezier(extract_bezier(surface, 0), 1).coefficients());
    const Exact f = draw.spline(1, 1, 0);
    EXPECT_EQ(times(extraction_matrix(f), f.coefficients()), extract_bezier(f).coefficients());
    Numbers knots(draw.between(0, 8));
    for (Rational& knot : knots) knot = draw.point(f)[0];
    EXPECT_EQ(times(insertion_matrix(f, knots), f.coefficients()), refine(f, knots).coefficients());
  }
}

TEST(Matrix, APeriodicAxisFoldsItsColumns) {
  Drawing draw(12);
  for (int i = 0; i < 60; ++i) {
    const Exact f = draw.loop();
    const Exact open = spell_out(f);
    EXPECT_EQ(times(extraction_matrix(f), f.coefficients()), extract_bezier(open).coefficients());
    const Numbers knots{draw.point(f)[0], draw.point(f)[0], draw.point(f)[0]};
    EXPECT_EQ(times(insertion_matrix(f, knots), f.coefficients()), refine(f, knots).coefficients());
    const Numbers unfolded = times(gram_matrix(open, {i % 3}), open.coefficients());
    Numbers folded(f.coefficients().size());
    for (std::size_t j = 0; j < unfolded.size(); ++j) folded[j % folded.size()] += unfolded[j];
    EXPECT_EQ(times(gram_matrix(f, {i % 3}), f.coefficients()), folded);
  }
}

TEST(Matrix, WhatHasNoExactAnswerIsRefused) {
  const Exact arc = curve(2, {0, 0, 0, 1, 1, 1}, {1, 1, 0}, {1, 1, 2});
  EXPECT_THROW(gram_matrix(arc), std::invalid_argument);
  EXPECT_THROW(extraction_matrix(arc, 1), std::invalid_argument);
  EXPECT_THROW(certified::pieces(arc, {.work_limit = 1e-7}), WorkLimit);
}

}  // namespace
}  // namespace splinecert::certified::testing
