// Exact splines for the tests of answers for a whole domain.
#pragma once

#include <algorithm>
#include <cmath>
#include <random>
#include <string>
#include <vector>

#include <splinecert/reference/spline.hpp>

namespace splinecert::certified::testing {

using reference::Rational;
using reference::to_rational;
using Exact = reference::Spline<Rational>;
using ExactAxis = reference::Axis<Rational>;
using Numbers = std::vector<Rational>;

inline Exact curve(int degree, Numbers knots, Numbers coefficients, Numbers weights = {}) {
  return {{ExactAxis(degree, std::move(knots))}, std::move(coefficients), 1, std::move(weights)};
}

inline ExactAxis bezier_axis(int degree) {
  Numbers knots(degree + 1, Rational(0));
  knots.insert(knots.end(), degree + 1, Rational(1));
  return {degree, knots};
}

inline Rational two_to(int exponent) {
  const Rational power(reference::Integer(1) << std::abs(exponent));
  return exponent < 0 ? 1 / power : power;
}

class Drawing {
 public:
  explicit Drawing(unsigned seed) : random_(seed) {}

  int between(int least, int most) { return least + static_cast<int>(random_() % (most - least + 1)); }
  double unit() { return std::ldexp(static_cast<double>(random_() >> 11), -53); }

  /// A double, a small whole number or a fraction that no double holds.
  Rational number() {
    const int kind = between(0, 3);
    return kind == 0   ? Rational(between(-2, 2))
           : kind == 1 ? Rational(between(-9, 9), 7)
                       : to_rational(2 * unit() - 1);
  }

  /// On [0, 1], with knots that may be repeated up to a jump, nearly repeated, or unclamped.
  ExactAxis axis(int most_degree, int most_inner) {
    const int degree = between(0, most_degree);
    Numbers knots{0, 1};
    for (int inner = between(0, most_inner); inner > 0; --inner) {
      const Rational knot =
          between(0, 3) == 0 ? Rational(between(1, 5), 6) : to_rational(0.01 + 0.98 * unit());
      knots.insert(knots.end(), between(0, 2) == 0 ? between(1, degree + 2) : 1, knot);
      if (between(0, 5) == 0) knots.push_back(knot + two_to(-50));
    }
    const bool clamped = between(0, 1) == 0;
    for (int i = 0; i < degree; ++i) {
      knots.push_back(clamped ? Rational(0) : -abs(number()));
      knots.push_back(clamped ? Rational(1) : 1 + abs(number()));
    }
    std::sort(knots.begin(), knots.end());
    return {degree, knots};
  }

  /// Weights differ by up to 2^weight_bits; with 0 there are none.
  Exact spline(int variables, std::size_t components, int weight_bits) {
    std::vector<ExactAxis> axes;
    std::size_t points = 1;
    for (int v = 0; v < variables; ++v) {
      axes.push_back(axis(variables == 1 ? 5 : 5 - variables, variables == 1 ? 5 : 1));
      points *= axes.back().size();
    }
    Numbers coefficients(points * components);
    for (Rational& coefficient : coefficients) coefficient = number();
    Numbers weights(weight_bits == 0 ? 0 : points);
    for (Rational& weight : weights) weight = between(1, 3) * two_to(between(0, weight_bits));
    return {axes, coefficients, components, weights};
  }

  /// A periodic curve on [0, 1], whose seam may be a repeated knot. It may have fewer control points than its
  /// degree.
  Exact loop() {
    const ExactAxis open = axis(5, 6);
    Numbers knots(open.knots().begin() + open.degree(), open.knots().end() - open.degree());
    knots.insert(knots.begin(), between(0, 1) * between(0, open.degree()), Rational(0));
    Numbers coefficients(knots.size() - 1);
    for (Rational& coefficient : coefficients) coefficient = number();
    return {{ExactAxis(open.degree(), knots, true)}, coefficients};
  }

  /// A point of the domain, often on a knot or very near one.
  Numbers point(const Exact& spline) {
    Numbers result;
    for (const ExactAxis& along : spline.axes()) {
      const Rational& knot = along.knots()[between(0, static_cast<int>(along.knots().size()) - 1)];
      const Rational x =
          between(0, 1) == 0 ? to_rational(unit()) : knot + between(-1, 1) * two_to(-between(2, 60));
      result.push_back(std::clamp(x, along.lower(), along.upper()));
    }
    return result;
  }

 private:
  std::mt19937_64 random_;
};

}  // namespace splinecert::certified::testing
