// Formats that are not read, but known by sight, so that the refusal can say how to convert them.
#pragma once

#include <string_view>

namespace splinecert::formats {

/// By the first bytes of a spline file or a table.
void refuse_foreign_bytes(std::string_view head);

/// By the text of a spline file.
void refuse_foreign_text(std::string_view text);

}  // namespace splinecert::formats
