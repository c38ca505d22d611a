// Writing numbers and splines as JSON.
#pragma once

#include <cstdint>
#include <span>
#include <string>

#include <splinecert/properties/spline_data.hpp>

namespace splinecert {

/// Requests write 4 as 4.0, so that no adapter's JSON reader hands its library an array of integers.
enum class WholeNumbers : std::uint8_t { bare, with_point };

/// The shortest text that reads back as the same double; "NaN", "Infinity" and "-Infinity" as strings.
void append_number(std::string& text, double value, WholeNumbers style);
void append_list(std::string& text, std::span<const double> values, WholeNumbers style);
/// A flat list as a list of rows.
void append_rows(std::string& text, std::span<const double> values, std::size_t width, WholeNumbers style);
void append_spline(std::string& text, const SplineData& spline, WholeNumbers style);

}  // namespace splinecert
