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
  static constexpr int endless = 1 << 30;

  std::string_view name;
  int bits;   ///< the unit roundoff is 2^-bits
  int range;  ///< finite numbers are below 2^range, and normal ones at least 2^(2 - range)
};

/// In the order of `Precision`.
inline constexpr auto format_rows = std::to_array<FormatRow>({
    {"float64", 53, 1024},
    {"float32", 24, 128},
    {"float16", 11, 16},
    {"bfloat16", 8, 128},
    {"float80", 64, 16384},
    {"float128", 113, 16384},
    {"exact", FormatRow::endless, FormatRow::endless},
});

/// The `Precision` of p bits is this plus p.
inline constexpr int first_unnamed_precision = 256;

/// For the help of an option.
std::string precision_choices();

/// A subject's format. Cases are drawn in doubles; in a wider format those stand for widened() numbers.
class Format {
 public:
  constexpr Format() = default;
  constexpr explicit Format(Precision which)
      : precision(which),
        row_(static_cast<int>(which) < first_unnamed_precision
                 ? format_rows.at(static_cast<std::size_t>(which))
                 : FormatRow{"", static_cast<int>(which) - first_unnamed_precision, FormatRow::endless}) {}

  Precision precision = Precision::float64;

  [[nodiscard]] int bits() const { return row_.bits; }
  /// The bits and the range of those of its numbers that a double holds.
  [[nodiscard]] int digits() const { return std::min(row_.bits, 53); }
  [[nodiscard]] int range() const { return std::min(row_.range, 1024); }
  /// Whether a double has more digits, or fewer.
  [[nodiscard]] bool is_narrow() const { return row_.bits < 53; }
  [[nodiscard]] bool is_wide() const { return row_.bits > 53; }
  [[nodiscard]] bool is_exact() const { return precision == Precision::exact; }
  /// Whether it has so few digits that a tolerance is mostly over 1%.
  [[nodiscard]] bool is_coarse() const { return row_.bits < 20; }
  /// Whether doubles can reach the ends of its range.
  [[nodiscard]] bool has_extremes() const { return row_.range <= 1024 && !is_coarse(); }
  /// How many decimal digits always read back exactly. No number of them does for `exact`.
  [[nodiscard]] int decimal_digits() const {
    return static_cast<int>(std::int64_t{row_.bits} * 30103 / 100000 + 2);
  }
  /// The unit roundoff u, and its root.
  [[nodiscard]] Wide unit() const {
    return !is_wide()   ? 1 / static_cast<double>(std::uint64_t{1} << row_.bits)
           : is_exact() ? Wide(0)
                        : Wide::scaled(1, -row_.bits);
  }
  [[nodiscard]] Wide root_of_unit() const {
    return is_exact() ? Wide(0) : Wide::scaled(row_.bits % 2 == 0 ? 1 : std::sqrt(0.5), -row_.bits / 2);
  }
  [[nodiscard]] Wide overflow() const { return Wide::scaled(1, is_wide() ? row_.range : range()); }
  [[nodiscard]] Wide least_normal() const {
    return !is_wide() ? std::ldexp(1.0, 2 - range()) : is_exact() ? Wide(0) : Wide::scaled(1, 2 - row_.range);
  }
  /// A result says nothing if its tolerance is one part in this many of it, or more.
  [[nodiscard]] double telling_parts() const { return is_coarse() ? 2 : 128; }

  // Outside the family `extreme`, no sound algorithm may overflow or underflow on the way. So coefficients
  // stay within 2^+-coefficient_range, weights within 2^+-weight_range, and powers of the knot gaps, times
  // the weights, within 2^+-gain_range.
  [[nodiscard]] int coefficient_range() const { return range() / 5; }
  [[nodiscard]] int weight_range() const { return range() / 6; }
  [[nodiscard]] int gain_range() const { return std::max(range() * 3 / 5, 11); }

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
