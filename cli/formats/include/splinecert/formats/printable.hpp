// Text from a file, made safe for a terminal.
#pragma once

#include "text/printable.hpp"

namespace splinecert::formats {

using splinecert::printable;
using splinecert::quote;

}  // namespace splinecert::formats
