#pragma once

#include "state.hpp"

namespace splinecert::fast::detail {

/// The point of the domain that is a whole number of periods from the finite x. It is found exactly, however
/// far away x is, and then rounded.
double wrap(const AxisState& axis, double x, Side side);

}  // namespace splinecert::fast::detail
