// Numbers with more digits than a double has. Requests hold doubles, and in a wider format each stands for
// its widened() number. So cases are drawn, changed and shrunk in one way for every format.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <splinecert/properties/exact.hpp>
#include <splinecert/properties/request.hpp>

#include "certifier/format.hpp"

namespace splinecert {

/// See number_text(). Unless the format is wide, it is the double itself.
reference::Rational widened(double number, Format format);
std::vector<reference::Rational> widened(std::span<const double> numbers, Format format);
ExactSpline widened(const SplineData& spline, Format format);

/// The nearest number of a wide format, ties to even, as if its exponent did not run out.
reference::Rational rounded_to(const reference::Rational& number, Format format);
ExactSpline rounded_to(const ExactSpline& spline, Format format);

/// A decimal, a hexadecimal float, or a quotient of two; nothing for any other text. Throws
/// std::invalid_argument past the limits on its length and its exponent.
std::optional<reference::Rational> parse_rational(std::string_view text);

/// A decimal with every digit, if the denominator is a power of two and the format is not `exact`; else p/q.
std::string exact_text(const reference::Rational& number, Format format);

/// With as many digits as a person needs to tell two numbers of the format apart, but at most 1300.
std::string shown_text(const reference::Rational& number, Format format);

/// A number of a reply, rounded to the format. It must be finite.
reference::Rational exact_value(const Reply& reply, std::size_t index, Format format);

}  // namespace splinecert
