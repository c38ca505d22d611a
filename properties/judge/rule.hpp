// The rule by which one result is graded. docs/grades.md derives it.
#pragma once

#include <limits>
#include <memory>
#include <vector>

#include <splinecert/properties/judge.hpp>
#include <splinecert/reference/number.hpp>

#include "certifier/format.hpp"
#include "certifier/wide.hpp"

namespace splinecert {

/// A number of any size, to 106 bits.
struct Precise {
  Wide high;
  Wide low;
  /// For a wide format, the number itself.
  std::shared_ptr<const reference::Unreduced> exact{};

  static Precise in(Format format, const reference::Unreduced& exact);
  static Precise of(const reference::Unreduced& exact);
  static Precise of(const reference::Rational& exact);
  friend Wide operator-(const Precise& a, const Precise& b) {
    return a.exact || b.exact ? exact_difference(a, b) : (a.high - b.high) + (a.low - b.low);
  }

 private:
  static Wide exact_difference(const Precise& a, const Precise& b);
};

reference::Rational to_rational(Wide number);

/// A result of a subject, in its format.
struct Got {
  Got(double result)
      : number(result),
        value{std::isfinite(result) ? result : 0, 0} {}  // NOLINT(google-explicit-constructor)
  Got(const reference::Rational& exact, Format format);
  Got(const Reply& reply, std::size_t index, Format format);

  double number;  ///< the nearest double
  Precise value;  ///< if it is finite
};

/// The number of the format that is nearest.
double nearest(const reference::Unreduced& exact, Format format);

struct Scales {
  Wide componentwise;  ///< S
  Wide normwise;       ///< M
  Wide natural;        ///< the size that a result of this order may have here, by which an exact 0 is weighed
};

/// What one result should be.
struct Expected {
  enum class Kind : std::uint8_t { number, nan, refusal, anything };

  Kind kind = Kind::number;
  Precise value{};
  double nearest = 0;  ///< in the subject's format
  Scales scales{};
  double allowance = 0;  ///< C
  /// With weights, the convex hull of the active coefficients, and some room.
  double least = -std::numeric_limits<double>::infinity();
  double most = std::numeric_limits<double>::infinity();

  static Expected of(const reference::Unreduced& exact, const Scales& scales, double allowance,
                     Format format);
  static Expected no_number(Kind kind);

  /// C u S or C u M, and the floor for underflow.
  [[nodiscard]] Wide tolerance(Wide scale, Format format) const;
  /// Whether an error of this size would hide a result that is 1% off, or 50% in a coarse format.
  [[nodiscard]] bool is_hidden_by(Wide error, Format format) const;
};

/// The constant C, which covers the roundings of any sound algorithm.
double rounding_allowance(const std::vector<int>& degrees, bool rational, const std::vector<int>& derivative);

/// The grade and ratios of a result, by all but the test for `backward`, which needs the spline.
Judgement measure(const Got& got, const Expected& expected, Format format);
/// The same for the exact value of a returned spline, which is never `rounded` by this alone.
Judgement measure(const Precise& got, const Expected& expected, Format format);

}  // namespace splinecert
