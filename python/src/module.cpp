#include "module.hpp"

NB_MODULE(_engines, module) {
  module.attr("version") = SPLINECERT_VERSION;
  splinecert::python::bind_engines(module);
  splinecert::python::bind_certifier(module);
  splinecert::python::bind_certified(module);
  splinecert::python::bind_scales(module);
  splinecert::python::bind_studies(module);
}
