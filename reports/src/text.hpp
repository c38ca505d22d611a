// Making any text safe to show, and numbers easy to read.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "text/ascii.hpp"

namespace splinecert::reports {

/// Valid UTF-8 on one line: stray bytes, control characters and marks that reorder text are spelled out, as
/// \x1b or \u202e.
std::string printable(std::string_view text);
/// The same for each line, with `indent` before it and a newline after it.
std::string printable_lines(std::string_view text, std::string_view indent = "");

/// For HTML, SVG and XML, as content or as a quoted attribute.
std::string markup(std::string_view text);
std::string markup_lines(std::string_view text);

/// For a paragraph or a table cell of Markdown, anywhere but at the start of a line.
std::string markdown(std::string_view text);

/// "1,234,567"
std::string grouped(std::uint64_t count);
/// "1 case", "1,000 cases"; `plural` is for nouns that do not just take an s.
std::string counted(std::uint64_t count, std::string_view noun, std::string_view plural = "");
/// Three significant digits, or "infinite".
std::string ratio_text(double ratio);

}  // namespace splinecert::reports
