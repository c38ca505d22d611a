// How bad input is refused.
#pragma once

#include <string>
#include <string_view>

#include "text/refuse.hpp"

namespace splinecert::formats {

using splinecert::refuse;
using splinecert::within;

/// "1 knot", "2 knots".
inline std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

}  // namespace splinecert::formats
