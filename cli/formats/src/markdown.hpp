// Text that was copied from Markdown, with its code fence.
#pragma once

#include <string_view>

#include "text/ascii.hpp"

namespace splinecert::formats {

/// Such as ``` or ~~~csv.
inline bool is_fence(std::string_view line) {
  line = trimmed(line);
  if (!line.starts_with("```") && !line.starts_with("~~~")) return false;
  const char mark = line[0];
  consume_while(line, [&](char c) { return c == mark; });
  return !contains(line, mark);
}

}  // namespace splinecert::formats
