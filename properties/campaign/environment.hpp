#pragma once

#include <splinecert/properties/certificate.hpp>

namespace splinecert {

Environment current_environment();

}  // namespace splinecert
