// Cases as RapidCheck generators.
#pragma once

#include <rapidcheck.h>

#include "cases/case.hpp"

namespace splinecert {

/// RapidCheck's size is draw_case()'s index. A case shrinks by the same steps as a failed request, within
/// the shape. The family must outlive the generator.
rc::Gen<Case> case_generator(const Shape& shape, const Family& family, const Scope& scope);

/// How RapidCheck prints a case.
void showValue(const Case& shown, std::ostream& stream);

}  // namespace splinecert
