// A host program's rounding mode or flush-to-zero changes no bit of a transform or of an exact conversion.
#include <gtest/gtest.h>

#include <array>
#include <functional>
#include <limits>

#include <splinecert/fast/transform.hpp>

#include "support/environments.hpp"

namespace splinecert::samples {
namespace {

std::vector<double> numbers_of(const fast::Spline& spline) {
  std::vector<double> all;
  for (const std::span<const double> part :
       {spline.axes().front().knots(), spline.axes().back().knots(), spline.coefficients(), spline.weights()})
    all.insert(all.end(), part.begin(), part.end());
  return all;
}

TEST(Environment, ChangesNoTransform) {
  std::vector<Sample> cases =
      generated(4, {.max_degree = 5, .max_variables = 2, .weights = Shape::Weights::sometimes, .points = 4});
  Sample subnormal = cases.front();
  subnormal.spline =
      curve(2, {0, 0, 0, 1e-320, 3e-320, 4e-320, 4e-320, 4e-320}, {2e-310, -1e-310, 3e-310, 0, 5e-310});
  subnormal.points = {2e-320, 3.5e-320};
  subnormal.label = "subnormal";
  cases.push_back(subnormal);
  for (const Sample& sample : cases) {
    SCOPED_TRACE(sample.label);
    const fast::Spline s = to_fast(sample.spline);
    const std::span<const double> points = sample.points;
    const double x = points[0];
    const std::array knots{points[points.size() - s.variables()], x};
    const std::vector<std::function<std::vector<double>()>> operations{
        [&] { return numbers_of(fast::differentiate(s)); },
        [&] { return numbers_of(fast::differentiate_whole_line(s)); },
        [&] { return numbers_of(fast::antiderivative(s)); },
        [&] { return numbers_of(fast::refine(s, knots)); },
        [&] { return numbers_of(fast::extract_bezier(s)); },
        [&] { return numbers_of(fast::elevate_degree(s)); },
        [&] { return numbers_of(fast::split(s, x).second); },
        [&] { return numbers_of(fast::reverse(s)); },
        [&] { return numbers_of(fast::remove_knot(fast::insert_knot(s, x, 2), x).spline); },
        [&] { return std::vector{fast::remove_knot(fast::insert_knot(s, x), x).bound}; },
        [&] { return fast::integrate(s, points.first(s.variables()), points.last(s.variables())); }};
    for (std::size_t i = 0; i < operations.size(); ++i) {
      SCOPED_TRACE(i);
      expect_unaffected([&]() -> std::pair<std::vector<std::uint64_t>, std::string> {
        try {
          return {bits(operations[i]()), ""};
        } catch (const std::exception& refusal) {
          return {{}, refusal.what()};
        }
      });
    }
  }
}

TEST(Environment, ChangesNoExactConversion) {
  const Rational largest = reference::to_rational(std::numeric_limits<double>::max());
  for (const double value : {0.1, -0x1p-1074, 0x1.8p-1030, 0x1p-140, -0x1p-1022}) {
    const Rational third = reference::to_rational(value) * 7 / 3;
    expect_unaffected([&] { return reference::to_rational(value); });
    expect_unaffected([&] { return bits({reference::nearest(third)}); });
    expect_unaffected([&] { return std::bit_cast<std::uint32_t>(reference::nearest<float>(third)); });
  }
  expect_unaffected([&] { return bits({reference::nearest(largest + reference::to_rational(0x1p970))}); });
}

}  // namespace
}  // namespace splinecert::samples
