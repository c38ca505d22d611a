// Splines and helpers that many tests use.
#pragma once

#include <bit>
#include <cstdint>
#include <string>
#include <vector>

#include <splinecert/properties/exact.hpp>
#include <splinecert/properties/fast.hpp>

#include "cases/case.hpp"

namespace splinecert::samples {

using reference::Rational;

inline SplineData curve(int degree, std::vector<double> knots, std::vector<double> coefficients) {
  return {{degree}, {std::move(knots)}, 1, std::move(coefficients)};
}

inline SplineData clamped_quadratic() {
  return curve(2, {0, 0, 0, 1, 3, 4, 4, 4}, {2, -1, 3, 0, 5});
}

inline SplineData unclamped_quadratic() {
  return curve(2, {1, 2, 4, 5, 7, 8, 10}, {3, -1, 4, 2});
}

inline SplineData periodic_quadratic() {
  return curve(2, {-2, -1, 0, 1, 2, 3, 4, 5}, {1, 4, -2, 1, 4});
}

inline SplineData quarter_circle() {
  return {{2}, {{0, 0, 0, 1, 1, 1}}, 2, {1, 0, 1, 1, 0, 1}, {1, 1, 2}};
}

/// Degrees (3, 2) on the unit square, with c[i][j] = i^2 (j + 1) + j^2.
inline SplineData bezier_patch() {
  SplineData patch{{3, 2}, {{0, 0, 0, 0, 1, 1, 1, 1}, {0, 0, 0, 1, 1, 1}}, 1, {}};
  for (int i = 0; i < 4; ++i) {
    for (int j = 0; j < 3; ++j) patch.coefficients.push_back(i * i * (j + 1) + j * j);
  }
  return patch;
}

/// Rationals from texts such as "8/3".
inline std::vector<Rational> fractions(std::initializer_list<const char*> texts) {
  return {texts.begin(), texts.end()};
}

inline std::vector<std::uint64_t> bits(const std::vector<double>& values) {
  std::vector<std::uint64_t> result;
  for (const double value : values) result.push_back(std::bit_cast<std::uint64_t>(value));
  return result;
}

inline reference::Options for_reference(const fast::Options& options) {
  return {options.derivative, static_cast<reference::Side>(options.side),
          static_cast<reference::Outside>(options.outside)};
}

struct Sample : Case {
  std::string label;
  std::vector<int> derivative;
};

/// Seeded cases of every family, with a derivative for every other one.
inline std::vector<Sample> generated(std::size_t for_each_family, const Shape& shape,
                                     bool with_extreme = true) {
  std::vector<Sample> samples;
  Draw draw(20240229);
  for (const Family& family : all_families()) {
    const Scope everything = fast_subject()()->capabilities();
    if (!has_cases(shape, family, everything) || (family.kind == Family::Kind::extreme && !with_extreme))
      continue;
    for (std::size_t i = 0; i < for_each_family; ++i) {
      Sample sample{draw_case(draw, i, shape, family, everything),
                    std::string(family.name) + " " + std::to_string(i),
                    {}};
      for (const int degree : sample.spline.degree) {
        sample.derivative.push_back(
            i % 2 == 0 ? 0 : draw.between(0, sample.spline.rational() ? 1 : std::min(degree, 3)));
      }
      samples.push_back(std::move(sample));
    }
  }
  return samples;
}

}  // namespace splinecert::samples
