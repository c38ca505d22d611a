// How accurate a result is. docs/grades.md defines the tolerances.
#pragma once

#include <cstdint>
#include <string_view>

namespace splinecert {

/// Best first, so `a <= b` means that a is at least as good as b.
enum class Grade : std::uint8_t { rounded, componentwise, normwise, backward, unstable, wrong };

enum class Precision : std::uint8_t { float64, float32 };

std::string_view to_string(Grade grade);
std::string_view to_string(Precision precision);

/// These throw std::invalid_argument, listing the names.
Grade parse_grade(std::string_view name);
Precision parse_precision(std::string_view name);

}  // namespace splinecert
