// A subject's floating-point format. Its numbers are held in doubles.
#pragma once

#include <cmath>
#include <limits>

#include <splinecert/properties/grade.hpp>

#include "requests/wide.hpp"

namespace splinecert {

struct Format {
  Precision precision = Precision::float64;

  [[nodiscard]] bool single() const { return precision == Precision::float32; }
  /// The unit roundoff is 2^-digits.
  [[nodiscard]] int digits() const { return single() ? 24 : 53; }
  /// Finite numbers are below 2^range, and normal ones at least 2^(2 - range).
  [[nodiscard]] int range() const { return single() ? 128 : 1024; }
  [[nodiscard]] Wide overflow() const { return Wide::scaled(1, range()); }
  [[nodiscard]] double least_normal() const { return single() ? 0x1p-126 : 0x1p-1022; }

  // Outside the family `extreme`, no sound algorithm may overflow or underflow on the way. So coefficients
  // stay within 2^+-coefficient_range, weights within 2^+-weight_range, and powers of the knot gaps, times
  // the weights, within 2^+-gain_range.
  [[nodiscard]] int coefficient_range() const { return range() / 5; }
  [[nodiscard]] int weight_range() const { return range() / 6; }
  [[nodiscard]] int gain_range() const { return range() * 3 / 5; }

  [[nodiscard]] double round(double x) const {
    if (!single()) return x;
    constexpr double overflow = 0x1p128 - 0x1p103;
    return std::abs(x) >= overflow ? x * std::numeric_limits<double>::infinity() : static_cast<float>(x);
  }

  /// The next number above x, or below it if `direction` is negative.
  [[nodiscard]] double next(double x, double direction = 1) const {
    const double toward = direction * std::numeric_limits<double>::infinity();
    return single() ? std::nextafter(static_cast<float>(x), static_cast<float>(toward))
                    : std::nextafter(x, toward);
  }
};

}  // namespace splinecert
