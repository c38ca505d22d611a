// The parts of the extension splinecert._engines, each defined in the file of its name.
#pragma once

#include <nanobind/nanobind.h>

namespace splinecert::python {

void bind_certified(nanobind::module_& module);
void bind_certifier(nanobind::module_& module);
void bind_engines(nanobind::module_& module);
void bind_scales(nanobind::module_& module);
void bind_studies(nanobind::module_& module);

}  // namespace splinecert::python
