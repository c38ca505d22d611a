// Each trait and each field of the hello, checked as an adapter's author would check it: from the manual's
// words, and with none of the certifier's code.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include <splinecert/properties/subject.hpp>

namespace splinecert::planting {

struct Limit {
  std::string name;
  Capabilities declared;
  std::function<bool(const Request&)> is_broken_by;
};

/// One or more for each trait that can be excluded, named by its term; and for each other field.
const std::vector<Limit>& limits();

}  // namespace splinecert::planting
