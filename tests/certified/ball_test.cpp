// A ball holds the exact result, and a cell's balls hold its exact patch.
#include <gtest/gtest.h>

#include "drawing.hpp"
#include "src/patches.hpp"

namespace splinecert::certified::testing {
namespace {

using detail::Ball;

bool ball_holds(const Ball& ball, const Rational& exact) {
  if (!std::isfinite(ball.middle) || !std::isfinite(ball.radius)) {
    return sure_sign(ball) == 0 && upper_end(ball) == detail::infinity &&
           lower_end(ball) == -detail::infinity;
  }
  return abs(to_rational(ball.middle) - exact) <= to_rational(ball.radius) &&
         (upper_end(ball) == detail::infinity || exact <= to_rational(upper_end(ball)));
}

TEST(Ball, EveryOperationHoldsTheResultAtTheEndsOfItsOperands) {
  Drawing draw(1);
  const auto operand = [&] {
    const int exponent = draw.between(0, 2) == 0 ? draw.between(-1070, 1023) : draw.between(-2, 2);
    const double middle = std::ldexp(2 * draw.unit() - 1, exponent);
    const Ball ball(middle, draw.between(0, 1) == 0 ? 0 : std::ldexp(std::abs(middle), -draw.between(0, 60)));
    return std::pair(ball, to_rational(middle) + (2 * draw.between(0, 1) - 1) * to_rational(ball.radius));
  };
  for (int i = 0; i < 4000; ++i) {
    const auto [a, x] = operand();
    const auto [b, y] = operand();
    auto [sum, z] = operand();
    add_product(sum, a, b);
    ASSERT_TRUE(ball_holds(a + b, x + y)) << i;
    ASSERT_TRUE(ball_holds(a - b, x - y)) << i;
    ASSERT_TRUE(ball_holds(a * b, x * y)) << i;
    ASSERT_TRUE(ball_holds(sum, z + x * y)) << i;
    ASSERT_TRUE(x == 0 || ball_holds(reciprocal(a), 1 / x)) << i;
    ASSERT_TRUE(ball_holds(detail::Given(x * y / 3).ball(), x * y / 3)) << i;
  }
}

TEST(Ball, ACellsBallsHoldItsExactPatch) {
  Drawing draw(2);
  const Effort effort;
  for (int i = 0; i < 120; ++i) {
    const Spline spline = draw.spline(1 + i % 2, 2, i % 3 * 10);
    std::vector<int> derivative(spline.variables());
    derivative[0] = i % 5 / 2;
    detail::Meter meter(effort);
    const detail::Cells cells(spline.numbers());
    detail::Patches patches(spline.numbers(), cells, derivative, meter);
    const auto rough = patches.on<Ball>(cells.all().last, {0, 2});
    const auto exact = patches.on<detail::Integer>(cells.all().last, {0, 2});
    ASSERT_EQ(rough.numerator.terms.size(), exact.numerator.terms.size());
    for (std::size_t j = 0; j < exact.numerator.terms.size(); ++j) {
      ASSERT_TRUE(ball_holds(rough.numerator.terms[j] * reciprocal(rough.denominator.terms[0]),
                             Rational(exact.numerator.terms[j], exact.denominator.terms[0])))
          << i;
    }
  }
}

}  // namespace
}  // namespace splinecert::certified::testing
