// Numbers and splines just as they are written, for the reference.
#pragma once

#include <string>
#include <string_view>

#include <splinecert/formats/splines.hpp>
#include <splinecert/properties/exact.hpp>

namespace splinecert::formats {

/// A fraction is taken exactly; a decimal or a hexadecimal float as `decimals` says.
reference::Rational parse_exact(std::string_view text, Decimals decimals);

ExactSpline to_exact(const NamedSpline& spline);

/// Canonical JSON that reads back exactly: small whole numbers are bare, and all others are "p/q". Throws
/// std::invalid_argument if a number is past the limits, so that it could not be read back.
std::string to_exact_json(const ExactSpline& spline);

/// Canonical JSON in doubles, except that the numbers with literals are those, as strings.
std::string to_literal_json(const NamedSpline& spline);

}  // namespace splinecert::formats
