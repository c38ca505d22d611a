// What is special about a failure.
#pragma once

#include <string>
#include <vector>

#include <splinecert/properties/certificate.hpp>

namespace splinecert {

std::vector<std::string> notes(const Counterexample& failure);

/// Equal for failures of which the notes say the same.
std::string likeness(const Counterexample& failure);

}  // namespace splinecert
