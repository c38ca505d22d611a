// The number formats. To add one, add its name to `Precision` and its row to `format_rows`.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

#include <splinecert/properties/grade.hpp>

#include "certifier/wide.hpp"

namespace splinecert {

struct FormatRow {
  std::string_view name;
  int bits;   ///< the unit roundoff is 2^-bits
  int range;  ///< finite numbers are below 2^range, and normal ones at least 2^(2 - range)
};

/// In the order of `Precision`.
inline constexpr auto format_rows = std::to_array<FormatRow>({
    {"float64", 53, 1024},
    {"float32", 24, 128},
});

std::vector<std::string> precision_names();

/// A subject's format. Its numbers are held in doubles.
class Format {
 public:
  constexpr Format() = default;
  constexpr explicit Format(Precision which)
      : precision(which), row_(format_rows.at(static_cast<std::size_t>(which))) {}

  Precision precision = Precision::float64;

  [[nodiscard]] int digits() const { return row_.bits; }
  [[nodiscard]] int range() const { return row_.range; }
  /// Whether a double has more digits.
  [[nodiscard]] bool is_narrow() const { return row_.bits < 53; }
  /// How many decimal digits always read back exactly.
  [[nodiscard]] int decimal_digits() const { return row_.bits * 30103 / 100000 + 2; }
  [[nodiscard]] Wide overflow() const { return Wide::scaled(1, range()); }
  [[nodiscard]] double least_normal() const { return std::ldexp(1.0, 2 - range()); }

  // Outside the family `extreme`, no sound algorithm may overflow or underflow on the way. So coefficients
  // stay within 2^+-coefficient_range, weights within 2^+-weight_range, and powers of the knot gaps, times
  // the weights, within 2^+-gain_range.
  [[nodiscard]] int coefficient_range() const { return range() / 5; }
  [[nodiscard]] int weight_range() const { return range() / 6; }
  [[nodiscard]] int gain_range() const { return range() * 3 / 5; }

  [[nodiscard]] double round(double x) const {
    if (!is_narrow() || !std::isfinite(x)) return x;
    const double rounded = std::nearbyint(x / last_place(x)) * last_place(x);
    return std::ilogb(rounded) < range() ? rounded : x * std::numeric_limits<double>::infinity();
  }

  /// The next number above x, or below it if `direction` is negative.
  [[nodiscard]] double next(double x, double direction = 1) const {
    const double beside = std::nextafter(round(x), direction * std::numeric_limits<double>::infinity());
    if (!is_narrow() || !std::isfinite(beside)) return beside;
    if (std::isinf(round(x))) return std::copysign(std::ldexp(1 - std::ldexp(1.0, -digits()), range()), x);
    return round(round(x) + std::copysign(last_place(beside), direction));
  }

 private:
  [[nodiscard]] double last_place(double x) const {
    return std::ldexp(1.0, std::max(std::ilogb(x), 2 - range()) + 1 - digits());
  }

  FormatRow row_ = format_rows[0];
};

}  // namespace splinecert
