// Numbers as text: decimals, hexadecimal floats, fractions p/q, nan and inf. No locale has a say.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace splinecert::formats {

/// What a decimal means to the reference: the nearest double, or just what is written.
enum class Decimals : std::uint8_t { nearest, exact };

/// The number in plain spelling: lower case, without blanks around it or a leading plus, with "-" for a
/// typographic minus and "e" for Fortran's exponents, and without NumPy's np.float64(). Nothing if the text
/// is not a number.
std::optional<std::string> plain_spelling(std::string_view text);

/// The nearest double. Throws std::invalid_argument if the text is no number, or is past the limits.
double parse_number(std::string_view text);

/// The same if that is quick, as it is for the usual decimal. Otherwise returns false.
bool parse_usual_number(std::string_view text, double& value);

/// The same for a number at the front of the text, which is removed.
bool consume_usual_number(std::string_view& text, double& value);

/// Whether a finite number, in plain spelling, may mean something other than its nearest double.
bool is_literal(std::string_view plain, Decimals decimals);

/// Appends the shortest text that reads back as this double.
void append_number(std::string& text, double value);

}  // namespace splinecert::formats
