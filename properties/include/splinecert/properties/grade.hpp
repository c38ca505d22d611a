// How accurate a result is. docs/grades.md defines the tolerances.
#pragma once

#include <cstdint>
#include <string_view>

namespace splinecert {

/// Best first, so `a <= b` means that a is at least as good as b.
enum class Grade : std::uint8_t { rounded, componentwise, normwise, backward, unstable, wrong };

/// A number format. Besides the named ones, there is precision_of_bits() for each number of bits.
enum class Precision : std::uint16_t { float64, float32, float16, bfloat16, float80, float128, exact };

inline constexpr int least_precision_bits = 8;
inline constexpr int most_precision_bits = 4096;

/// A binary format whose exponent does not run out. Throws std::invalid_argument beyond those limits.
Precision precision_of_bits(int bits);

std::string_view to_string(Grade grade);
std::string_view to_string(Precision precision);

/// These throw std::invalid_argument, listing the names.
Grade parse_grade(std::string_view name);
Precision parse_precision(std::string_view name);

}  // namespace splinecert
