// The reference against the definitions that the theorems speak of, run on fractions.
#include <algorithm>

#include <splinecert/reference/batch.hpp>
#include <splinecert/reference/transform.hpp>

#include "proofs/model.hpp"

namespace splinecert::ties {
namespace {

using reference::Rational;
using Fractions = Tie;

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
    const std::string request = "sum" + axes_text(spline, choice, orders);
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

TEST_F(Fractions, QuotientsAreTheReferences) {
  std::size_t turn = 0;
  const Shape shape{.max_degree = 3, .max_variables = 2, .weights = Shape::Weights::always, .max_spans = 20};
  for (const samples::Sample& sample : samples::generated(130, shape)) {
    const SplineData& spline = sample.spline;
    const Choice choice(sample, turn++);
    std::vector<int> orders = sample.derivative;
    if (turn % 8 == 0) orders[0] = 2 + static_cast<int>(turn / 8 % 2);
    const std::vector<Rational> model =
        ask_fractions("quotient" + axes_text(spline, choice, orders) +
                      list_text(component_of(spline, choice.component)) + list_text(spline.weights));
    const std::vector<Rational> values =
        reference::evaluate(to_exact(spline), reference::to_rationals(choice.point), {orders, choice.side()});
    ASSERT_EQ(values.at(choice.component), model.at(0)) << sample.label;
    count_case(sample, 1);
  }
  conclude("fractions, splines with weights");
}

TEST_F(Fractions, ElevationIsTheReferences) {
  std::size_t turn = 0;
  for (samples::Sample& sample : fraction_cases(4, 1)) {
    const Choice choice(sample, turn++);
    SplineData& spline = sample.spline;
    spline = samples::curve(spline.degree[0], spline.knots[0], component_of(spline, choice.component));
    const ExactSpline elevated = reference::elevate_degree(to_exact(spline));
    SplineData higher = samples::curve(spline.degree[0] + 1, {}, {});
    for (const Rational& knot : elevated.axes()[0].knots())
      higher.knots[0].push_back(reference::nearest(knot));

    const double x = choice.point[0];
    const Rational* last = &elevated.coefficients()[span_of(higher, 0, x, choice.from_left)];
    ASSERT_EQ(std::vector(last - higher.degree[0], last + 1),
              ask_fractions("elevate" + axis_text(spline, 0, x, choice.from_left) +
                            axis_text(higher, 0, x, choice.from_left) + list_text(spline.coefficients)))
        << sample.label;
    count_case(sample, higher.degree[0] + 1);
  }
  conclude("fractions, degree elevation");
}

TEST_F(Fractions, IntegralsAreTheReferences) {
  std::size_t turn = 0;
  for (samples::Sample& sample : fraction_cases(5, 1)) {
    const Choice from(sample, turn++);
    const Choice to(sample, turn);
    SplineData& spline = sample.spline;
    spline = samples::curve(spline.degree[0], spline.knots[0], component_of(spline, from.component));
    const auto antiderivative = [&](const Choice& at) {
      return ask_fractions("integral" + axis_text(spline, 0, at.point[0], at.from_left) +
                           list_text(spline.coefficients))
          .at(0);
    };
    const std::vector<Rational> integral = reference::integrate(
        to_exact(spline), reference::to_rationals(from.point), reference::to_rationals(to.point));
    ASSERT_EQ(integral.at(0), Rational(antiderivative(to) - antiderivative(from))) << sample.label;
    count_case(sample, 1);
  }
  conclude("fractions, integrals");
}

}  // namespace
}  // namespace splinecert::ties
