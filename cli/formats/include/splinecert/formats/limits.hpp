// The limits on input. docs/formats.md lists them.
#pragma once

#include <cstddef>

#include "text/json_tree.hpp"

namespace splinecert::formats::limits {

inline constexpr std::size_t degree = 256;
inline constexpr std::size_t variables = 8;
inline constexpr std::size_t file_bytes = std::size_t{256} << 20;  ///< of a spline file
inline constexpr std::size_t numbers = most_numbers;               ///< in all the splines of one file
inline constexpr std::size_t splines = 1'000'000;                  ///< in one file
inline constexpr std::size_t nesting = deepest_nesting;
inline constexpr std::size_t digits = 100'000;  ///< characters in a number, and digits asked of MPFR
inline constexpr long exponent = 9'999;
inline constexpr std::size_t derivative = 10'000;  ///< along one variable
/// With weights, a derivative needs all those below it: this bounds the product of (order + 1).
inline constexpr std::size_t rational_derivatives = 256;
inline constexpr std::size_t line_bytes = std::size_t{4} << 20;  ///< of a table
inline constexpr std::size_t title_lines = 100;                  ///< above a table

}  // namespace splinecert::formats::limits
