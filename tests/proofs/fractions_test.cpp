// The reference and the judge against the definitions that the theorems speak of, run on fractions.
#include <algorithm>
#include <cmath>

#include <splinecert/properties/judge.hpp>
#include <splinecert/reference/batch.hpp>
#include <splinecert/reference/transform.hpp>

#include "proofs/model.hpp"

namespace splinecert::ties {
namespace {

using reference::Rational;
using Fractions = Tie;

/// Each case takes one of its points, one of its components and one side, all in turn.
struct Choice {
  std::vector<double> point;
  std::size_t component;
  bool from_left;

  Choice(const samples::Sample& sample, std::size_t turn)
      : component(turn % sample.spline.components), from_left(turn % 3 == 0) {
    const std::size_t variables = sample.spline.variables();
    const double* first = &sample.points[turn % (sample.points.size() / variables) * variables];
    point.assign(first, first + variables);
  }
  [[nodiscard]] reference::Side side() const {
    return from_left ? reference::Side::left : reference::Side::right;
  }
};

std::vector<samples::Sample> fraction_cases(int max_degree, int max_variables) {
  return samples::generated(130,
                            {.max_degree = max_degree, .max_variables = max_variables, .max_spans = 300});
}

TEST_F(Fractions, ValuesAndDerivativesAreTheReferences) {
  std::size_t turn = 0;
  for (const samples::Sample& sample : fraction_cases(12, 3)) {
    const SplineData& spline = sample.spline;
    const Choice choice(sample, turn++);
    std::vector<int> orders = sample.derivative;
    if (turn % 8 == 0) orders[0] = spline.degree[0] + static_cast<int>(turn / 8 % 2);
    std::string request = "sum " + std::to_string(spline.variables());
    for (std::size_t v = 0; v < spline.variables(); ++v)
      request += axis_text(spline, v, choice.point[v], choice.from_left, orders[v]);
    const Rational expected =
        ask_fractions(request + list_text(component_of(spline, choice.component))).at(0);

    const ExactSpline exact = to_exact(spline);
    const std::vector<Rational> point = reference::to_rationals(choice.point);
    const reference::Options options{orders, choice.side()};
    ASSERT_EQ(reference::evaluate(exact, point, options).at(choice.component), expected) << sample.label;
    ASSERT_EQ(reference::evaluate_batch(exact, point, options).at(choice.component), expected)
        << sample.label;
    count_case(sample, 1);
  }
  conclude("fractions, values and derivatives");
}

TEST_F(Fractions, BSplinesAreTheReferences) {
  std::size_t turn = 0;
  for (const samples::Sample& sample : fraction_cases(10, 1)) {
    const SplineData& spline = sample.spline;
    const Choice choice(sample, turn++);
    const std::string place = axis_text(spline, 0, choice.point[0], choice.from_left);
    const auto span = static_cast<std::ptrdiff_t>(span_of(spline, 0, choice.point[0], choice.from_left));
    const reference::Axis<Rational> axis(spline.degree[0], reference::to_rationals(spline.knots[0]));
    const Rational x = reference::to_rational(choice.point[0]);
    const int n = axis.degree();

    const auto active = reference::basis(axis, x, 0, choice.side());
    ASSERT_EQ(active.first, span - n) << sample.label;
    ASSERT_EQ(active.values, ask_fractions("piece" + place)) << sample.label;

    const std::vector<Rational> whole_line = ask_fractions("B" + place);
    std::size_t compared = active.values.size();
    for (std::ptrdiff_t j = 0, i = span - n - 1; i <= span + 1; ++i, ++j) {
      if (i < 0 || i >= static_cast<std::ptrdiff_t>(axis.size())) continue;
      const std::vector<Rational> knots(axis.knots().begin() + i, axis.knots().begin() + i + n + 2);
      ASSERT_EQ(reference::bspline(knots, x), whole_line.at(j)) << sample.label << ", B-spline " << i;
      ++compared;
    }
    count_case(sample, compared);
  }
  conclude("fractions, B-splines");
}

TEST_F(Fractions, InsertionIsTheReferences) {
  std::size_t turn = 0;
  for (samples::Sample& sample : fraction_cases(20, 1)) {
    const Choice choice(sample, turn++);
    SplineData& spline = sample.spline;
    spline = samples::curve(spline.degree[0], spline.knots[0], component_of(spline, choice.component));
    const ExactSpline refined =
        reference::insert_knot(to_exact(spline), reference::to_rational(choice.point[0]));
    std::vector<Rational> got = refined.axes()[0].knots();
    got.insert(got.end(), refined.coefficients().begin(), refined.coefficients().end());
    ASSERT_EQ(got, ask_fractions("insert" + axis_text(spline, 0, choice.point[0], false) +
                                 list_text(spline.coefficients)))
        << sample.label;
    count_case(sample, got.size());
  }
  conclude("fractions, knot insertion");
}

// The judge works in long doubles, so this one is not an equality. A change of 1 in C is above 2^-8 of it.
TEST_F(Fractions, TheJudgesToleranceIsThatOfTheTheorems) {
  std::size_t turn = 0;
  for (const samples::Sample& sample : fraction_cases(10, 1)) {
    const SplineData& spline = sample.spline;
    const Choice choice(sample, turn++);
    std::vector<double> sizes = component_of(spline, choice.component);
    for (double& size : sizes) size = std::abs(size);
    const double* last = &sizes[span_of(spline, 0, choice.point[0], choice.from_left)];
    const double largest = *std::max_element(last - spline.degree[0], last + 1);
    const Rational scale =
        ask_fractions("sum 1" + axis_text(spline, 0, choice.point[0], choice.from_left) + list_text(sizes))
            .at(0);
    const Constants constants = ask_constants(spline.degree[0]);
    const auto expected = reference::nearest<long double>(
        constants.judge * reference::to_rational(0x1p-53) * scale +
        reference::to_rational(constants.judges_floor) * reference::to_rational(std::max(1.0, largest)));

    const Truth truth = Judge(spline)
                            .truths(choice.point, {}, choice.from_left ? Side::left : Side::right)
                            .at(choice.component);
    ASSERT_LE(std::abs(truth.componentwise_tolerance / expected - 1), 0x1p-40L) << sample.label;
    count_case(sample, 1);
  }
  conclude("fractions, the judge's tolerance");
}

}  // namespace
}  // namespace splinecert::ties
