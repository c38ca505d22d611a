// What number.cpp and exact.cpp share.
#pragma once

#include <optional>
#include <string_view>

namespace splinecert::formats {

/// A finite number in plain spelling, taken apart.
struct NumberParts {
  bool negative = false;
  bool hexadecimal = false;
  bool has_exponent = false;
  std::string_view whole;        ///< the digits before the point, or the numerator
  std::string_view places;       ///< the digits after the point
  std::string_view denominator;  ///< empty unless it is a fraction
  long exponent = 0;             ///< of 10, or of 2 if hexadecimal; held at one past the limit
};

std::optional<NumberParts> split_number(std::string_view plain);

/// The double nearest to a fraction whose denominator is not zero.
double nearest_to_fraction(const NumberParts& parts);

}  // namespace splinecert::formats
