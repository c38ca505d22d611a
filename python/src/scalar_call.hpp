// A call with one number, without the cost of a Python frame or of arranging arrays.
#pragma once

#include <nanobind/nanobind.h>

namespace splinecert::python {

/// Adds the base class `ScalarCall` and the function `set_scalar_call`.
void bind_scalar_call(nanobind::module_& module);

}  // namespace splinecert::python
