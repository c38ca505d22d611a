// Rounding exact numbers in a known direction.
#pragma once

#include <string>

#include <splinecert/certified/answer.hpp>

namespace splinecert::certified::detail {

Interval enclosure(const Rational& value);
Interval square_root_enclosure(const Rational& value);

/// The numbers that have so many significant digits, none of them below base^least_place.
struct Grid {
  int base;
  long digits;
  long least_place;

  static Grid of_doubles();
  static Grid of_decimals(int digits);

  [[nodiscard]] Rational down(const Rational& value) const;
  [[nodiscard]] Rational up(const Rational& value) const { return -down(-value); }
};

/// A number for a message.
std::string number_text(const Rational& value);

}  // namespace splinecert::certified::detail
