// The batch paths for exact values and for digits, against the plain recurrence and to_decimal().
#include <gtest/gtest.h>

#include <future>

#include <splinecert/reference/batch.hpp>
#include <splinecert/reference/digits.hpp>

#include "fast/engine_pairs.hpp"

namespace splinecert::pairs {
namespace {

void expect_plain_results(const Exact& spline, const Rationals& points, int digits,
                          const reference::Options& options) {
  Rationals values;
  std::vector<std::string> texts;
  for (auto x = points.begin(); x != points.end(); x += std::ssize(spline.axes())) {
    for (const Rational& value : reference::evaluate(spline, {x, x + std::ssize(spline.axes())}, options)) {
      values.push_back(value);
      texts.push_back(reference::to_decimal(value, digits));
    }
  }
  EXPECT_EQ(reference::evaluate_digits_batch(spline, points, digits, options), texts);
  if (options.outside == reference::Outside::error) {
    EXPECT_EQ(reference::evaluate_batch(spline, points, options), values);
  }
}

// There are enough points for some spans to get their pieces, and for the search in doubles.
TEST(Digits, EqualThoseOfThePlainRecurrence) {
  Source source(21);
  for (int trial = 0; trial < 100; ++trial) {
    SCOPED_TRACE(trial);
    const fast::Spline spline = source.spline(trial, trial % 5 == 0);
    reference::Options options = exactly(source.options(spline));
    if (trial % 7 == 0) options.outside = reference::Outside::extend;
    Rationals points;
    for (int p = 0; p < (spline.variables() == 1 ? 60 : 10); ++p) {
      const Rational share(source.between(0, 1) * source.between(0, 20), 21);
      for (const fast::Axis& axis : spline.axes()) {
        const Rational x = to_rational(source.coordinate(axis, trial % 7 == 0 || axis.periodic() ? 2 : 0));
        points.push_back(x + share * (to_rational(axis.lower()) - x));
      }
    }
    expect_plain_results(exactly(spline), points,
                         std::array{1, 2, 14, 15, 30, 100, 400}[source.between(0, 6)], options);
  }
}

TEST(Digits, TiesCarriesAndEveryLayout) {
  const reference::Axis<Rational> axis(0, {0, 1});
  for (const char* text :
       {"0", "1", "1/8", "3/8", "-5/2", "7/2", "1/3", "2/3", "19/2", "9995/1000", "99949/100", "1023/1024",
        "1250000000000000000000000000000000000001/10000000000000000000000000000000000000000"}) {
    Rationals values;
    for (int exponent = -45; exponent <= 45; ++exponent) {
      const Rational power(pow(reference::Integer(10), std::abs(exponent)));
      values.push_back(exponent < 0 ? Rational(text) / power : Rational(text) * power);
    }
    for (const int digits : {1, 2, 3, 13, 14, 15, 16, 17, 50})
      expect_plain_results({{axis}, values, values.size()}, {0}, digits, {});
  }
}

// Long knots at a high degree go to the balls. The spline is x - 1/2, so there is a zero, a tie and a near
// zero.
TEST(Digits, BallsDecideOnlyWhatIsSure) {
  Source source(22);
  constexpr int n = 10;
  const Rational tiny(1, pow(reference::Integer(7), 100));
  Rationals t;
  for (int i = 0; i < 2 * n + 2; ++i) t.push_back(i - n + source.between(1, 9) * tiny);
  const reference::Axis<Rational> axis(n, t);
  Rationals line = reference::greville(axis);
  Rationals weights;
  for (Rational& c : line) {
    c -= Rational(1, 2);
    weights.push_back(to_rational(source.real(0.5, 2)));
  }
  const Rationals points{Rational(1, 3), Rational(1, 2),        Rational(1, 2) + tiny,
                         Rational(5, 8), Rational(5, 8) + tiny, Rational(7, 8) - tiny};
  expect_plain_results({{axis}, line}, points, 2, {});
  expect_plain_results({{axis}, line}, {Rational(1, 3)}, 40, {{2}});
  expect_plain_results({{axis}, line, 1, weights}, {Rational(1, 3)}, 40, {{1}});
}

TEST(Digits, NeedNoTurnAtTheWorkingPrecision) {
  const Exact line({reference::Axis<Rational>(1, {0, 0, 1, 1})}, {0, 1});
  std::future<std::vector<std::string>> other;
  const reference::WorkingPrecision held(20);
  other =
      std::async(std::launch::async, [&] { return reference::evaluate_digits(line, {Rational(2, 3)}, 5); });
  ASSERT_EQ(other.wait_for(std::chrono::seconds(60)), std::future_status::ready);
  EXPECT_EQ(other.get(), std::vector<std::string>{"0.66667"});
}

TEST(Digits, AbsurdCountsAreRefused) {
  const Exact line({reference::Axis<Rational>(1, {0, 0, 1, 1})}, {0, 1});
  for (const int digits : {0, reference::max_digits + 1, 1'000'000'000}) {
    EXPECT_THROW(reference::evaluate_digits(line, {1}, digits), std::invalid_argument);
    EXPECT_THROW(reference::to_decimal(1, digits), std::invalid_argument);
    EXPECT_THROW(const reference::WorkingPrecision precision(digits), std::invalid_argument);
  }
  EXPECT_EQ(reference::evaluate_digits_batch(line, Rationals{2, 1}, 2, {.outside = reference::Outside::nan}),
            (std::vector<std::string>{"", "1.0"}));
}

}  // namespace
}  // namespace splinecert::pairs
