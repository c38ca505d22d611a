// Numbers taken apart, and the exact arithmetic on them, which exact.cpp alone compiles.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include <splinecert/formats/number.hpp>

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

/// x + periods * (last - first), exactly, as a whole number or a fraction.
std::string shifted_by_periods(std::string_view x, long periods, std::string_view first,
                               std::string_view last, Decimals decimals);

}  // namespace splinecert::formats
