// The judge against the tolerance that the theorems speak of, and against the algorithms that they cover.
#include <algorithm>
#include <cmath>

#include <splinecert/properties/judge.hpp>

#include "proofs/model.hpp"

namespace splinecert::ties {
namespace {

/// One component of a curve, at one point and with one derivative, in one precision.
struct Question {
  SplineData curve;
  Choice choice;
  int order;
  Precision precision = Precision::float64;

  /// Every other case is in single precision, if its numbers can be.
  Question(const samples::Sample& sample, std::size_t turn)
      : choice(sample, turn), order(static_cast<int>(turn / 2 % (sample.spline.degree[0] + 1))) {
    curve = samples::curve(sample.spline.degree[0], sample.spline.knots[0],
                           component_of(sample.spline, choice.component));
    const auto fits = [](double x) { return std::abs(x) < 0x1p127; };
    if (turn % 2 == 0 || !std::ranges::all_of(curve.knots[0], fits) ||
        !std::ranges::all_of(curve.coefficients, fits))
      return;
    const auto narrow = [](double x) { return static_cast<double>(static_cast<float>(x)); };
    if (narrow(curve.knots[0][curve.degree[0]]) == narrow(curve.knots[0][curve.size(0)])) return;
    precision = Precision::float32;
    for (std::vector<double>* numbers : {curve.knots.data(), &curve.coefficients, &choice.point})
      std::ranges::transform(*numbers, numbers->begin(), narrow);
  }

  [[nodiscard]] Side side() const { return choice.from_left ? Side::left : Side::right; }
  [[nodiscard]] std::string format() const { return ' ' + std::string(to_string(precision)); }
  [[nodiscard]] std::string text() const {
    return axis_text(curve, 0, choice.point[0], choice.from_left, order) + list_text(curve.coefficients);
  }
};

/// The unit roundoff and the least normal number of the model's format.
struct Limits {
  long double u;
  long double least_normal;

  explicit Limits(const std::vector<double>& format)
      : u(std::ldexp(1.0L, -static_cast<int>(format.at(0)))),
        least_normal(std::ldexp(1.0L, 2 - static_cast<int>(format.at(1)))) {}
};

/// The hypotheses of Accuracy.v on the range of the inputs.
struct InRange {
  bool basis;
  bool differences;

  InRange(const Question& question, const Truth& truth, const Limits& limits) {
    const std::size_t n = question.curve.degree[0];
    const std::size_t l = span_of(question.curve, 0, question.choice.point[0], question.choice.from_left);
    const std::vector<double>& t = question.curve.knots[0];
    const long double width = std::max(1.0L, static_cast<long double>(t[l + n + 1]) - t[l - n]);
    const long double floor = limits.least_normal * std::max(1.0L, truth.normwise_scale);
    double largest = 0;
    for (std::size_t i = l - n; i <= l; ++i)
      largest = std::max(largest, std::abs(question.curve.coefficients[i]));

    const bool placed = width * limits.least_normal <= 1;
    basis = placed && 8 * std::pow(n + 2, 3) * std::pow(width, question.order + 1) * floor <=
                          floor / limits.u + truth.componentwise_scale;
    differences =
        placed && (question.order == 0 || limits.least_normal * std::pow(width, question.order) <= largest);
  }
};

/// The judge works in long doubles, so this is not an equality. A change of 1 in C is above 2^-8 of it.
testing::AssertionResult agrees(long double got, const reference::Rational& exact) {
  const auto expected = reference::nearest<long double>(exact);
  if (got == expected || std::abs(got / expected - 1) <= 0x1p-40L) return testing::AssertionSuccess();
  return testing::AssertionFailure() << got << " for " << expected;
}

using Tolerance = Tie;

TEST_F(Tolerance, IsThatOfTheTheorems) {
  using reference::Rational;
  std::size_t turn = 0;
  for (const samples::Sample& sample :
       samples::generated(130, {.max_degree = 10, .max_variables = 1, .max_spans = 300})) {
    SCOPED_TRACE(sample.label);
    const Question question(sample, turn++);
    const std::vector<Rational> scales = ask_fractions("scales" + question.text());
    const Limits limits(ask_doubles("format" + question.format()));
    const Constants constants = ask_constants(question.curve.degree[0]);
    const Rational relative = constants.judge * reference::to_rational(static_cast<double>(limits.u));
    const Rational floor = reference::to_rational(static_cast<double>(limits.least_normal)) *
                           std::max(Rational(1), scales.at(1));
    ASSERT_EQ(constants.judges_floor, Limits(ask_doubles("format float64")).least_normal);

    const Truth truth = Judge(question.curve, question.precision)
                            .truths(question.choice.point, {question.order}, question.side())
                            .at(0);
    ASSERT_TRUE(agrees(truth.componentwise_tolerance, relative * scales.at(0) + floor));
    ASSERT_TRUE(agrees(truth.normwise_tolerance, relative * scales.at(1) + floor));
    count_case(sample, 2);
  }
  conclude("the judge's tolerances");
}

// The judge has other scales for a quotient along an axis of degree 0.
TEST_F(Tolerance, HasTheScaleOfTheEnginesBound) {
  std::size_t turn = 0;
  const Shape shape{.min_degree = 1,
                    .max_degree = 3,
                    .max_variables = 2,
                    .weights = Shape::Weights::sometimes,
                    .max_spans = 20};
  for (const samples::Sample& sample : samples::generated(130, shape)) {
    const SplineData& spline = sample.spline;
    const Choice choice(sample, turn++);
    const std::vector<reference::Rational> model =
        ask_fractions("quotient" + axes_text(spline, choice, sample.derivative) +
                      list_text(component_of(spline, choice.component)) + list_text(spline.weights));
    const Truth truth =
        Judge(spline)
            .truths(choice.point, sample.derivative, choice.from_left ? Side::left : Side::right)
            .at(choice.component);
    ASSERT_TRUE(agrees(truth.componentwise_scale, model.at(1))) << sample.label;
    count_case(sample, 1);
  }
  conclude("S of tensor products and with weights");
}

// The whole judge, with its rules for overflow and for the hull, on what the models compute.
TEST_F(Tolerance, AdmitsTheUsualAlgorithms) {
  std::size_t turn = 0;
  std::size_t beyond = 0;
  for (const samples::Sample& sample :
       samples::generated(130, {.max_degree = 10, .max_variables = 1, .max_spans = 300})) {
    const Question question(sample, turn++);
    const Judge judge(question.curve, question.precision);
    const Truth truth = judge.truths(question.choice.point, {question.order}, question.side()).at(0);
    const InRange in_range(question, truth, Limits(ask_doubles("format" + question.format())));
    const auto option = [&](std::size_t step, std::size_t count) {
      return ' ' + std::to_string(turn / step % count);
    };
    std::size_t graded = 0;
    const auto expect = [&](bool covered, const std::string& algorithm, Grade required) {
      const double got = ask_doubles(algorithm + question.text()).at(0);
      if (!covered || !std::isfinite(got)) {
        ++beyond;
        return;
      }
      ++graded;
      EXPECT_LE(judge.grade(got, truth, question.choice.point, 0, {question.order}, question.side()).grade,
                required)
          << sample.label << ", " << algorithm;
    };
    expect(in_range.basis, "basis" + question.format() + option(7, 4) + option(11, 3) + option(13, 2),
           Grade::componentwise);
    expect(in_range.differences, "steps" + question.format() + option(7, 5), Grade::normwise);
    if (HasFailure()) return;
    if (graded > 0) count_case(sample, graded);
  }
  conclude("grades of the usual algorithms",
           "; " + std::to_string(beyond) + " more are beyond the theorems' range");
}

}  // namespace
}  // namespace splinecert::ties
