// Periodic splines in all three engines: worked examples, the reference against the definition, and the
// others against the reference.
#include <gtest/gtest.h>

#include <limits>
#include <numbers>

#include <splinecert/fast/basis.hpp>
#include <splinecert/fast/simd.hpp>
#include <splinecert/fast/transform.hpp>
#include <splinecert/reference/batch.hpp>
#include <splinecert/reference/scales.hpp>
#include <splinecert/reference/transform.hpp>
#include <splinecert/rounded/evaluate.hpp>

#include "fast/engine_pairs.hpp"

namespace splinecert::pairs {
namespace {

using Doubles = std::vector<double>;

Doubles listed(std::span<const double> values) {
  return {values.begin(), values.end()};
}

fast::Spline ring() {
  return {{fast::Axis(2, {0, 1, 2, 4}, true)}, Doubles{0, 6, 12}};
}

std::size_t periodic_axis(const fast::Spline& spline) {
  return spline.axes()[0].periodic() ? 0 : 1;
}

Doubles draw_points(Source& source, const fast::Spline& spline, int count, double reach) {
  Doubles points;
  for (int p = 0; p < count; ++p) {
    for (const fast::Axis& axis : spline.axes())
      points.push_back(source.coordinate(axis, axis.periodic() ? reach : 0));
  }
  return points;
}

template <class Call>
std::string refusal(const Call& call) {
  try {
    call();
  } catch (const std::invalid_argument& error) {
    return error.what();
  }
  return "";
}

#define EXPECT_REFUSAL(call, words) \
  EXPECT_PRED_FORMAT2(testing::IsSubstring, words, refusal([&] { (void)(call); }))

TEST(Periodic, TheWorkedCurve) {
  const Doubles x{0, 0.5, 3, 4, -3.5, 4e15 + 3};
  const Doubles values{4, 6.25, 3, 4, 6.25, 3};
  EXPECT_EQ(reference::evaluate_batch(exactly(ring()), to_rationals(x)), to_rationals(values));
  EXPECT_EQ(rounded::evaluate(ring(), x), values);
  for (std::size_t i = 0; i < x.size(); ++i) EXPECT_DOUBLE_EQ(ring()(x[i]), values[i]);

  EXPECT_EQ(reference::evaluate(exactly(ring()), {0}, {{1}}), Rationals{4});
  EXPECT_EQ(rounded::evaluate(ring(), Doubles{0}, {{1}}), Doubles{4});
  EXPECT_EQ(fast::evaluate(ring(), Doubles{0}, {{1}}), Doubles{4});

  EXPECT_EQ(reference::insert_knot(exactly(ring()), Rational(3)).coefficients(), (Rationals{2, 6, 12, 4}));
  EXPECT_EQ(listed(fast::insert_knot(ring(), 3).coefficients()), (Doubles{2, 6, 12, 4}));
  EXPECT_EQ(listed(fast::spell_out(ring()).axes()[0].knots()), (Doubles{-3, -2, 0, 1, 2, 4, 5, 6}));
  EXPECT_EQ(listed(fast::spell_out(ring()).coefficients()), (Doubles{0, 6, 12, 0, 6}));
}

TEST(Periodic, ACylinderStaysClosedWhenItIsElevated) {
  const fast::Spline cylinder({fast::Axis(1, {0, 1, 2}, true), fast::Axis(1, {0, 0, 1, 1})},
                              Doubles{0, 2, 4, 8});
  const Doubles expected{0, 1, 2, 4, 6, 8};
  const fast::Spline raised = fast::elevate_degree(cylinder, 1);
  EXPECT_EQ(listed(raised.coefficients()), expected);
  EXPECT_TRUE(raised.axes()[0].periodic());
  const Exact exact = reference::elevate_degree(exactly(cylinder), 1);
  EXPECT_EQ(exact.coefficients(), to_rationals(expected));
  EXPECT_TRUE(exact.axes()[0].periodic());
}

// The sum over all i of c_i times the B-spline on t_{i-n} .. t_{i+1}, with no wrap and no spelt-out form.
TEST(Periodic, TheReferenceIsTheSumOnTheWholeLine) {
  Source source(1);
  for (int trial = 0; trial < 60; ++trial) {
    const fast::Spline spline = source.spline(12 * trial);
    const Exact exact = exactly(spline);
    const Rationals& t = exact.axes()[0].knots();
    const int n = exact.axes()[0].degree();
    const int m = static_cast<int>(t.size()) - 1;
    const int far = 20 * m;
    const auto knot = [&](int i) { return t[(i + far) % m] + ((i + far) / m - 20) * (t[m] - t[0]); };
    const reference::Options options = exactly(source.options(spline));
    for (const Rational& x : to_rationals(draw_points(source, spline, 4, 2))) {
      Rational sum;
      for (int i = -3 * m; i <= 4 * m + n; ++i) {
        Rationals support;
        for (int j = i - n; j <= i + 1; ++j) support.push_back(knot(j));
        sum += exact.coefficients()[(i + far) % m * exact.components()] *
               reference::bspline(support, x, options.derivative[0], options.side);
      }
      ASSERT_EQ(reference::evaluate(exact, {x}, options)[0], sum) << trial;
    }
  }
}

TEST(Periodic, TheEnginesAgreeWithTheReference) {
  Source source(2);
  for (int trial = 0; trial < 400; ++trial) {
    SCOPED_TRACE(trial);
    const fast::Spline spline = source.spline(trial);
    const Exact exact = exactly(spline);
    const fast::Options options = source.options(spline);
    const Doubles points =
        draw_points(source, spline, 12, std::array{2.0, 1e3, 1e11, 1e30, 1e290}[trial % 5]);
    const Rationals expected = reference::evaluate_batch(exact, to_rationals(points), exactly(options));
    const Doubles correct = rounded::evaluate(spline, points, options);
    Doubles values(expected.size());
    Doubles bounds(expected.size());
    fast::evaluate_with_bound(spline, points, values, bounds, options);
    EXPECT_EQ(values, fast::evaluate(spline, points, options));
    for (std::size_t i = 0; i < expected.size(); ++i) {
      const Rationals point = to_rationals(
          std::span(points).subspan(i / spline.components() * spline.variables(), spline.variables()));
      ASSERT_EQ(expected[i], reference::evaluate(exact, point, exactly(options))[i % spline.components()]);
      ASSERT_EQ(correct[i], reference::nearest(expected[i]));
      ASSERT_LE(abs(to_rational(values[i]) - expected[i]), to_rational(bounds[i]));
    }
  }
}

// A piece of the derivative in question has at most this slope, so the error of the wrap has at most this
// effect.
TEST(Periodic, AWrappedPointMovesByAtMostTwoRoundingsAndCrossesNoJump) {
  Source source(3);
  for (int trial = 0; trial < 300; ++trial) {
    const fast::Spline spline = source.spline(12 * trial);
    const fast::Axis& axis = spline.axes()[0];
    fast::Options options = source.options(spline);
    const Doubles points = draw_points(source, spline, 16, trial % 2 == 0 ? 3 : 1e12);
    const Doubles values = fast::evaluate(spline, points, options);
    const Rationals expected =
        reference::evaluate_batch(exactly(spline), to_rationals(points), exactly(options));
    const auto largest = [](const Exact& each) {
      double most = 0;
      for (const Rational& c : each.coefficients()) most = std::max(most, std::abs(reference::nearest(c)));
      return most;
    };
    Exact derivative = exactly(spline);
    for (int r = 0; r < options.derivative[0]; ++r) derivative = reference::differentiate(derivative);
    const double moved =
        0x1p-52 * std::max(-axis.lower(), axis.upper()) * largest(reference::differentiate(derivative));
    for (std::size_t i = 0; i < values.size(); ++i) {
      const Rational size = reference::scales(exactly(spline), {to_rational(points[i / spline.components()])},
                                              exactly(options))[i % spline.components()]
                                .normwise;
      ASSERT_NEAR(values[i], reference::nearest(expected[i]), moved + 1e-14 * reference::nearest(size))
          << trial;
    }
  }
}

TEST(Periodic, APointThatWrapsToBesideAJumpStaysOnItsSide) {
  const fast::Spline steps({fast::Axis(0, {0, 3, 4}, true)}, Doubles{10, 20});
  const Doubles points{-1 - 0x1p-52, -1 + 0x1p-53};  // the nearest double to each, a period later, is 3
  for (const fast::Side side : {fast::Side::right, fast::Side::left}) {
    EXPECT_EQ(fast::evaluate(steps, points, {.side = side}), (Doubles{10, 20}));
    EXPECT_EQ(rounded::evaluate(steps, points, {.side = side}), (Doubles{10, 20}));
    EXPECT_EQ(fast::design_matrix(steps.axes(), points, {.side = side}).column_indices,
              (std::vector<std::size_t>{0, 1}));
  }
}

TEST(Periodic, TheBoundIsSmallFarAway) {
  const fast::Spline circle({fast::Axis(3, {0, 1, 2.5, 4.1, 2 * std::numbers::pi}, true)},
                            Doubles{1, -2, 3, 0.5});
  const Doubles points{0.3, -0.1, 1e9, -1e300, std::numeric_limits<double>::infinity()};
  Doubles values(points.size());
  Doubles bounds(points.size());
  fast::evaluate_with_bound(circle, points, values, bounds);
  EXPECT_LT(*std::max_element(bounds.begin(), bounds.end() - 1), 2e-14);
  EXPECT_TRUE(std::isnan(values.back()) && std::isinf(bounds.back()));
  EXPECT_TRUE(std::isnan(rounded::evaluate(circle, points).back()));
}

TEST(Periodic, APeriodMayBeLongerThanTheLargestDouble) {
  const fast::Spline wide({fast::Axis(2, {-1.5e308, 0, 1e308, 1.5e308}, true)}, Doubles{1, 2, 4});
  const Doubles points{-1.7e308, 1, 1.6e308};
  const Rationals expected = reference::evaluate_batch(exactly(wide), to_rationals(points));
  for (std::size_t i = 0; i < points.size(); ++i) {
    EXPECT_NEAR(wide(points[i]), reference::nearest(expected[i]), 1e-14);
    EXPECT_EQ(rounded::evaluate(wide, points)[i], reference::nearest(expected[i]));
  }
  EXPECT_THROW(fast::spell_out(wide), std::overflow_error);
}

TEST(Periodic, TheBitsDependOnNeitherTheBatchNorTheTarget) {
  Source source(4);
  const std::string best = fast::simd_target();
  for (int trial = 0; trial < 40; ++trial) {
    const fast::Spline spline = source.spline(trial);
    const fast::Options options = source.options(spline);
    const Doubles points = draw_points(source, spline, trial == 0 ? 5000 : 75, trial % 2 == 0 ? 50 : 1e13);
    Doubles singly;
    for (std::size_t i = 0; i < points.size(); i += spline.variables()) {
      for (const double value :
           fast::evaluate(spline, std::span(points).subspan(i, spline.variables()), options))
        singly.push_back(value);
    }
    for (const std::string& target : fast::simd_targets()) {
      fast::set_simd_target(target);
      EXPECT_EQ(fast::evaluate(spline, points, options), singly) << trial << " " << target;
    }
    fast::set_simd_target(best);
  }
}

TEST(Periodic, GridsJetsAndBasesGiveTheSameValues) {
  Source source(5);
  for (int trial = 0; trial < 120; ++trial) {
    SCOPED_TRACE(trial);
    const fast::Spline spline = source.spline(trial % 2 == 0 ? trial : 4 * trial + 3);
    const Exact exact = exactly(spline);
    const fast::Options options = source.options(spline);
    for (int p = 0; p < 4; ++p) {
      const Doubles point = draw_points(source, spline, 1, 3);
      const Rationals x = to_rationals(point);
      const Rational expected = reference::evaluate(exact, x, exactly(options))[0];
      Doubles value(spline.components());
      Doubles bound(spline.components());
      fast::evaluate_with_bound(spline, point, value, bound, options);
      std::vector<std::span<const double>> ticks;
      for (const double& coordinate : point) ticks.emplace_back(&coordinate, 1);
      EXPECT_NEAR(fast::evaluate_grid(spline, ticks, options)[0], reference::nearest(expected), 2 * bound[0]);
      EXPECT_NEAR(fast::derivatives(spline, point, options).end()[-std::ssize(value)],
                  reference::nearest(expected), 2 * bound[0]);

      const auto row = fast::tensor_basis(spline.axes(), spline.weights(), point, options);
      const auto exact_row = reference::tensor_basis(exact.axes(), exact.weights(), x, exactly(options));
      ASSERT_EQ(row.indices, exact_row.indices);
      Rational sum;
      Rational near_sum;
      for (std::size_t j = 0; j < row.indices.size(); ++j) {
        sum += exact_row.values[j] * exact.coefficients()[row.indices[j] * spline.components()];
        near_sum += to_rational(row.values[j]) * exact.coefficients()[row.indices[j] * spline.components()];
      }
      EXPECT_EQ(sum, expected);
      EXPECT_LE(abs(near_sum - expected), to_rational(2 * bound[0]));
    }
  }
}

/// The reference's result is the given function, and the fast engine's is the reference's but for rounding.
void expect_same_function(Source& source, const fast::Spline& given, const Exact& exact,
                          const fast::Spline& quick) {
  const Doubles drawn = draw_points(source, quick, 6, 3);
  for (std::size_t i = 0; i < drawn.size(); i += given.variables()) {
    const Rationals x = to_rationals(std::span(drawn).subspan(i, given.variables()));
    reference::Options options;
    bool inside = true;
    for (std::size_t v = 0; v < x.size(); ++v)
      inside = inside && (exact.axes()[v].periodic() || x[v] < exact.axes()[v].upper());
    if (inside) {
      ASSERT_EQ(reference::evaluate(exact, x, options), reference::evaluate(exactly(given), x, options));
    }
  }
  for (std::size_t v = 0; v < given.variables(); ++v) {
    ASSERT_EQ(quick.axes()[v].periodic(), exact.axes()[v].periodic());
    ASSERT_EQ(quick.axes()[v].knots().size(), exact.axes()[v].knots().size());
    for (std::size_t i = 0; i < exact.axes()[v].knots().size(); ++i)
      ASSERT_EQ(quick.axes()[v].knots()[i], reference::nearest(exact.axes()[v].knots()[i]));
  }
  for (std::size_t i = 0; i < exact.coefficients().size(); ++i)
    ASSERT_NEAR(quick.coefficients()[i], reference::nearest(exact.coefficients()[i]), 1e-14);
  for (std::size_t i = 0; i < exact.weights().size(); ++i)
    ASSERT_NEAR(quick.weights()[i], reference::nearest(exact.weights()[i]), 1e-14);
}

TEST(Periodic, OperationsKeepTheFunction) {
  Source source(6);
  for (int trial = 0; trial < 96; ++trial) {
    SCOPED_TRACE(trial);
    const fast::Spline s = source.spline(trial);
    const Exact e = exactly(s);
    const std::size_t v = periodic_axis(s);
    const double z = source.coordinate(s.axes()[v], 0);
    const Doubles knots{z, source.coordinate(s.axes()[v], 0), z};
    const auto check = [&](const char* name, const Exact& exact, const fast::Spline& quick, bool periodic) {
      SCOPED_TRACE(name);
      EXPECT_EQ(exact.axes()[v].periodic(), periodic);
      expect_same_function(source, s, exact, quick);
    };
    check("refine", refine(e, to_rationals(knots), v), refine(s, knots, v), true);
    check("elevate", elevate_degree_by(e, 1 + trial % 2, v), elevate_degree_by(s, 1 + trial % 2, v), true);
    check("bezier", extract_bezier(e, v), extract_bezier(s, v), true);
    check("move", move_seam(e, to_rational(z), v), move_seam(s, z, v), true);
    check("open", open_at_seam(e, v), open_at_seam(s, v), false);
    check("spell", spell_out(e, v), spell_out(s, v), false);
    check("back", make_periodic(spell_out(e, v), v), make_periodic(spell_out(s, v), v), true);
    check("reverse", reverse(reverse(e, v), v), reverse(reverse(s, v), v), true);
    if (s.axes()[v].lower() < z && z < s.axes()[v].upper()) {
      check("split", split(e, to_rational(z), v).second, split(s, z, v).second, false);
      check("trim", trim(e, e.axes()[v].lower(), to_rational(z), v), trim(s, s.axes()[v].lower(), z, v),
            false);
    }
    Rationals x = to_rationals(draw_points(source, s, 1, 2));
    const Rationals value = evaluate(e, x, {.side = reference::Side::left});
    x[v] = -x[v];
    if (s.variables() == 1) {
      EXPECT_EQ(evaluate(reverse(e, v), x), value);
    }
    EXPECT_EQ(exactly(reverse(s, v)).coefficients(), reverse(e, v).coefficients());
  }
}

TEST(Periodic, DerivativesAndIntegrals) {
  Source source(7);
  for (int trial = 0; trial < 90; ++trial) {
    SCOPED_TRACE(trial);
    const fast::Spline s = source.spline(3 * trial);
    const Exact e = exactly(s);
    const std::size_t v = periodic_axis(s);
    const Exact slope = differentiate(e, v);
    const fast::Spline quick_slope = differentiate(s, v);
    for (std::size_t i = 0; i < slope.coefficients().size(); ++i)
      EXPECT_DOUBLE_EQ(quick_slope.coefficients()[i], reference::nearest(slope.coefficients()[i]));
    const Doubles a = draw_points(source, s, 1, 4);
    const Doubles b = draw_points(source, s, 1, 4);
    reference::Options first{std::vector<int>(s.variables())};
    first.derivative[v] = 1;
    EXPECT_EQ(evaluate(slope, to_rationals(a)), evaluate(e, to_rationals(a), first));
    EXPECT_NEAR(integrate(s, a, b)[0], reference::nearest(integrate(e, to_rationals(a), to_rationals(b))[0]),
                1e-13);

    const Rationals& t = e.axes()[v].spelt_out().knots();
    const int n = e.axes()[v].degree();
    bool continuous = n > 0;
    for (std::size_t i = 0; i + n < t.size(); ++i) continuous = continuous && t[i] < t[i + n];
    if (!continuous || s.variables() > 1) continue;
    const auto at = [&](const Exact& each, const Doubles& x) { return evaluate(each, to_rationals(x))[0]; };
    EXPECT_EQ(integrate(slope, to_rationals(a), to_rationals(b))[0], at(e, b) - at(e, a));
    EXPECT_EQ(at(antiderivative(slope), a), at(e, a) - at(e, {s.axes()[0].lower()}));
    EXPECT_NEAR(reference::nearest(at(exactly(antiderivative(quick_slope)), a)),
                reference::nearest(at(antiderivative(slope), a)), 1e-14);
  }
}

TEST(Periodic, RemovalUndoesInsertionAndBoundsAnyOther) {
  Source source(8);
  int forced = 0;
  for (int trial = 0; trial < 96; ++trial) {
    SCOPED_TRACE(trial);
    const fast::Spline s = source.spline(trial);
    const Exact e = exactly(s);
    const std::size_t v = periodic_axis(s);
    const double z = source.coordinate(s.axes()[v], 0);
    const int times = 1 + trial % 2;
    const Exact finer = insert_knot(e, to_rational(z), times, v);
    EXPECT_EQ(removable(finer, to_rational(z), v), times + removable(e, to_rational(z), v));
    // Refining by no knots settles the coefficients of the B-splines that are zero everywhere.
    expect_same_function(source, s, remove_knot(finer, to_rational(z), times, v), refine(s, {}, v));

    if (s.axes()[v].size() < 2 || s.rational()) continue;
    const double knot = s.axes()[v].knots()[source.between(1, static_cast<int>(s.axes()[v].size()) - 1)];
    const fast::Removal removal = remove_knot(s, knot, 1, v);
    forced += removal.bound > 1e-3 ? 1 : 0;
    const Rationals x = to_rationals(draw_points(source, s, 30, 0));
    const Rationals before = evaluate_batch(e, x);
    const Rationals after = evaluate_batch(exactly(removal.spline), x);
    for (std::size_t i = 0; i < before.size(); ++i)
      ASSERT_LE(abs(after[i] - before[i]), to_rational(removal.bound));
  }
  EXPECT_GT(forced, 20);

  for (const Doubles& weights : {Doubles{}, Doubles{1, 2, 0.5}}) {
    const fast::Spline few({fast::Axis(5, {0.1, 1, 2.3, 4.7}, true)}, Doubles{1, -2, 3}, 1, weights);
    for (const double z : {0.1, 0.2, 2.3, 4.6, 4.7}) {
      const fast::Removal removal = remove_knot(insert_knot(few, z, 2), z, 2);
      EXPECT_LT(removal.bound, 1e-12);
      EXPECT_EQ(listed(removal.spline.axes()[0].knots()), listed(few.axes()[0].knots()));
      for (std::size_t i = 0; i < 3; ++i)
        EXPECT_NEAR(removal.spline.coefficients()[i], few.coefficients()[i], 1e-12);
    }
  }
}

template <class Spline, class Number>
void expect_refusals(const Spline& ring, const Spline& open, Number one) {
  EXPECT_REFUSAL(antiderivative(ring), "integral over a period is not zero");
  EXPECT_REFUSAL(remove_knot(ring, 4 * one), "to remove the seam, move it first");
  EXPECT_REFUSAL(remove_knot(ring, 3 * one), "3 is not a knot");
  EXPECT_REFUSAL(trim(ring, 3 * one, 5 * one), "to cross the seam, move it first");
  EXPECT_REFUSAL(move_seam(open, one), "only a periodic axis");
  EXPECT_REFUSAL(make_periodic(open_at_seam(ring)),
                 "the knots do not repeat: knots[1] is 0, but the period calls for -2");
  EXPECT_REFUSAL(make_periodic(open), "number 3 differs from number 0");
  EXPECT_REFUSAL(elevate_degree_by(ring, 1000), "0 to 256");
}

TEST(Periodic, RefusalsNameTheCause) {
  const fast::Spline open(spell_out(ring()).axes(), Doubles{0, 6, 12, 1, 6});
  expect_refusals(ring(), open, 1.0);
  expect_refusals(exactly(ring()), exactly(open), Rational(1));
  EXPECT_REFUSAL(fast::Axis(2, {1, 1, 1}, true), "the period is zero");
  EXPECT_REFUSAL(reference::Axis<Rational>(2, {1, 1, 1}, true), "the period is zero");
  EXPECT_REFUSAL(fast::Axis(2, {1}, true), "at least 2 knots");
  EXPECT_REFUSAL(reference::Axis<Rational>(2, {1}, true), "at least 2 knots");
  EXPECT_REFUSAL(fast::Axis(1 << 30, {0, 1}, true), "at most 4096");
  EXPECT_REFUSAL(reference::Axis<Rational>(1 << 30, {0, 1}, true), "at most 4096");
  EXPECT_REFUSAL(fast::Spline(ring().axes(), Doubles{0, 6, 12, 0}), "call for 3 coefficients");
}

TEST(Trim, GivesTheSameFunctionOnAnOrdinaryAxis) {
  Source source(9);
  for (int trial = 0; trial < 48; ++trial) {
    const fast::Spline s = source.spline(trial, false);
    const std::size_t v = s.variables() - 1;
    const auto [a, b] = std::minmax({source.coordinate(s.axes()[v], 0), source.coordinate(s.axes()[v], 0)});
    if (a == b) continue;
    const fast::Spline part = trim(s, a, b, v);
    EXPECT_EQ(part.axes()[v].knots().front(), a);
    EXPECT_EQ(part.axes()[v].knots().back(), b);
    expect_same_function(source, s, trim(exactly(s), to_rational(a), to_rational(b), v), part);
  }
}

}  // namespace
}  // namespace splinecert::pairs
