// Which instruction set the batch kernels use. Results do not depend on it.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace splinecert::fast {

/// The target in use, by Highway's name for it, such as "AVX2". By default it is the machine's best.
std::string simd_target();

/// The targets that this build has and this machine runs, the best first and the portable one last.
std::vector<std::string> simd_targets();

/// Makes the whole process use one of simd_targets(); any other name throws std::invalid_argument. No
/// evaluation may be running. It is for tests and measurements, and holds for other users of Highway too.
void set_simd_target(std::string_view name);

}  // namespace splinecert::fast
