// Seeded splines with periodic and ordinary axes, for tests that hold the engines against the reference.
#pragma once

#include <algorithm>
#include <cmath>
#include <random>
#include <vector>

#include <splinecert/fast/spline.hpp>
#include <splinecert/reference/spline.hpp>

namespace splinecert::pairs {

using reference::Rational;
using reference::to_rational;
using reference::to_rationals;
using Exact = reference::Spline<Rational>;
using Rationals = std::vector<Rational>;

inline Exact exactly(const fast::Spline& spline) {
  std::vector<reference::Axis<Rational>> axes;
  for (const fast::Axis& axis : spline.axes())
    axes.emplace_back(axis.degree(), to_rationals(axis.knots()), axis.periodic());
  return {axes, to_rationals(spline.coefficients()), spline.components(), to_rationals(spline.weights())};
}

inline reference::Options exactly(const fast::Options& options) {
  return {options.derivative, static_cast<reference::Side>(options.side),
          static_cast<reference::Outside>(options.outside)};
}

class Source {
 public:
  explicit Source(unsigned seed) : engine_(seed) {}

  int between(int least, int most) { return least + static_cast<int>(engine_() % (most - least + 1)); }
  double real(double low, double high) {
    return low + (high - low) * static_cast<double>(engine_() >> 11) * 0x1p-53;
  }

  /// By turns the knots are eighths, whose shifts are exact; any doubles, from zero or not; and graded. Some
  /// are repeated, at the seam too, and a period may have fewer spans than the degree.
  fast::Axis axis(int highest_degree, bool periodic) {
    const int n = between(0, highest_degree);
    const int kind = between(0, 3);
    std::vector<double> t{kind == 0 ? between(-16, 16) / 8.0 : kind == 1 ? 0 : real(-3, 3)};
    for (int spans = between(1, 6) + (periodic ? 0 : 2 * n); spans > 0; --spans) {
      const double gap =
          kind == 0 ? between(1, 9) / 8.0 : real(0.1, 1) * (kind == 3 ? std::pow(10, -between(0, 12)) : 1);
      t.push_back(t.back() + gap);
    }
    for (int repeats = between(0, 1) * between(0, n + 2); repeats > 0; --repeats) {
      const int place = between(0, static_cast<int>(t.size()) - 1);
      t.insert(t.begin() + place, t[place]);
    }
    return {n, t, periodic};
  }

  /// Curves, cylinders and tori, or with `periodic` false their ordinary kin; every third has weights.
  fast::Spline spline(int index, bool periodic = true) {
    std::vector<fast::Axis> axes{axis(index % 4 == 3 ? 3 : 5, periodic)};
    if (index % 4 == 3) axes.insert(axes.begin() + between(0, 1), axis(3, periodic && between(0, 1) == 1));
    std::size_t control_points = 1;
    for (const fast::Axis& each : axes) control_points *= each.size();
    const std::size_t components = between(1, 2);
    std::vector<double> coefficients(control_points * components);
    std::vector<double> weights(index % 3 == 2 ? control_points : 0);
    for (double& c : coefficients) c = real(-1, 1);
    for (double& w : weights) w = real(0.5, 2);
    return {axes, coefficients, components, weights};
  }

  /// A knot of the domain, a neighbour of one, or any point; by turns moved by up to `reach` domain lengths.
  double coordinate(const fast::Axis& axis, double reach) {
    double x = real(axis.lower(), axis.upper());
    if (between(0, 1) == 0) x = axis.knots()[between(0, static_cast<int>(axis.knots().size()) - 1)];
    if (between(0, 3) == 0) x = std::nextafter(x, real(-100, 100));
    x = std::clamp(x, axis.lower(), axis.upper());
    return x + between(0, 1) * std::round(real(-reach, reach)) * (axis.upper() - axis.lower());
  }

  fast::Options options(const fast::Spline& spline) {
    fast::Options options{{}, between(0, 1) == 0 ? fast::Side::right : fast::Side::left};
    for (const fast::Axis& axis : spline.axes())
      options.derivative.push_back(between(0, 1) * between(0, spline.rational() ? 2 : axis.degree() + 1));
    return options;
  }

 private:
  std::mt19937_64 engine_;
};

}  // namespace splinecert::pairs
