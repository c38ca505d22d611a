// The judge computes in the default floating-point environment, as the engines do, whatever the host has set.
#pragma once

#include "../../fast/src/environment.hpp"

namespace splinecert {

using fast::detail::DefaultEnvironment;

}  // namespace splinecert
