#pragma once

#include "state.hpp"

namespace splinecert::fast::detail {

/// One point of the domain, on a form of one variable that fits the kernels. The bits are the kernel's.
void evaluate_single(const Form& form, double x, Side side, double* values);

}  // namespace splinecert::fast::detail
