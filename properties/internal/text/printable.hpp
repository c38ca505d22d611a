// Text from a file, made safe for a terminal.
#pragma once

#include <string>
#include <string_view>

namespace splinecert {

/// Keeps newlines and printable UTF-8, and writes every other byte as \xNN.
std::string printable(std::string_view text);

/// For a message: printable, on one line, cut short if it is long, and in quotation marks.
std::string quote(std::string_view text);

}  // namespace splinecert
