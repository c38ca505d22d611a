// Verdicts come from the integer path of batch.cpp, and the proofs are of recurrence.hpp. These tie the two.
#include <gtest/gtest.h>

#include <splinecert/reference/batch.hpp>

#include "laws/law.hpp"
#include "support/samples.hpp"

namespace splinecert::samples {
namespace {

using Rationals = std::vector<Rational>;

Rationals by_the_recurrence(const ExactSpline& spline, const Rationals& points,
                            const reference::Options& options) {
  Rationals all;
  for (std::size_t i = 0; i < points.size(); i += spline.variables()) {
    const Rationals values =
        reference::evaluate(spline, {&points[i], &points[i] + spline.variables()}, options);
    all.insert(all.end(), values.begin(), values.end());
  }
  return all;
}

/// The pattern's knots in this unit, with n + 1 more beyond each end, so that its span has neighbours.
ExactAxis surrounded(const ExactAxis& pattern, const Rational& unit) {
  Rationals t = pattern.knots();
  for (int i = 0; i <= pattern.degree(); ++i) {
    t.insert(t.begin(), t.front() - 1);
    t.push_back(t.back() + 2);
  }
  for (Rational& knot : t) knot *= unit;
  return {pattern.degree(), t};
}

/// One curve that holds all of an axis's B-splines apart: c_i is the i-th unit vector.
ExactSpline unit_curve(const ExactAxis& axis) {
  Rationals units(axis.size() * axis.size());
  for (std::size_t i = 0; i < axis.size(); ++i) units[i * (axis.size() + 1)] = 1;
  return {{axis}, units, axis.size()};
}

/// Both ends of the span, and between them as many points as make `count`: by turns at a fraction of it whose
/// denominator is a power of two and at one whose is not, since the integer path treats those apart.
Rationals across(const Rational& lower, const Rational& upper, int count) {
  Rationals points{lower, upper};
  for (int i = 2; i < count; ++i)
    points.push_back(lower + (upper - lower) / (i % 2 == 0 ? 1 << i : 2 * i + 1));
  return points;
}

// On a span, each path gives a polynomial of degree n - r for the order r. So n - r + 1 points settle all x.
TEST(Batch, EqualsTheRecurrenceOnEveryKnotPattern) {
  const Rationals units = fractions({"1", "3/16", "5/21"});
  for (int n = 0; n <= 5; ++n) {
    for (std::size_t index = 0; index < pattern_count(n); ++index) {
      const ExactAxis pattern = make_pattern(n, index).axis;
      const Rational& unit = units[index % units.size()];
      const ExactAxis axis = surrounded(pattern, unit);
      Rationals weights;
      for (std::size_t i = 0; i < axis.size(); ++i) weights.push_back(Rational(1 + i * i % 7) / (2 + i % 3));
      const ExactSpline plain = unit_curve(axis);
      const ExactSpline weighted({axis}, Rationals(weights.rbegin(), weights.rend()), 1, weights);
      for (int r = 0; r <= n + 1; ++r) {
        const auto agree = [&](const ExactSpline& spline, int count, reference::Side side) {
          const Rationals points = across(pattern.lower() * unit, pattern.upper() * unit, count);
          return reference::evaluate_batch(spline, points, {{r}, side}) ==
                 by_the_recurrence(spline, points, {{r}, side});
        };
        ASSERT_TRUE(agree(plain, n - r + 1, reference::Side::right) &&
                    agree(plain, 2, reference::Side::left) &&
                    agree(weighted, 2, index % 2 == 0 ? reference::Side::left : reference::Side::right))
            << "degree " << n << ", pattern " << index << ", order " << r;
      }
    }
  }
}

TEST(Batch, EqualsTheRecurrenceOnEveryFamily) {
  for (const Sample& sample : generated(4, {.weights = Shape::Weights::sometimes, .points = 4})) {
    const ExactSpline spline = to_exact(sample.spline);
    const Rationals points = reference::to_rationals(sample.points);
    const reference::Options options{sample.derivative,
                                     sample.salt % 2 == 0 ? reference::Side::left : reference::Side::right};
    EXPECT_EQ(reference::evaluate_batch(spline, points, options), by_the_recurrence(spline, points, options))
        << sample.label;
  }
}

}  // namespace
}  // namespace splinecert::samples
