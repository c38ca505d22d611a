// The part of a certificate that a run of the suite adds.
#pragma once

#include <splinecert/properties/suite.hpp>

#include "text/json_text.hpp"
#include "text/json_tree.hpp"

namespace splinecert {

JsonText suite_json(const SuiteRun& run);
SuiteRun read_suite_run(const Json& object);

}  // namespace splinecert
