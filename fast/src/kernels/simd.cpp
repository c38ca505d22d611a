#include <splinecert/fast/simd.hpp>

#include <hwy/highway.h>
#include <hwy/targets.h>

#include <cstdint>
#include <stdexcept>

namespace splinecert::fast {
namespace {

/// Read once, because choosing a target hides the others from Highway.
const std::vector<std::int64_t>& available_targets() {
  static const std::vector<std::int64_t> targets = hwy::SupportedAndGeneratedTargets();
  return targets;
}

}  // namespace

std::string simd_target() {
  const std::int64_t usable = hwy::SupportedTargets() & HWY_TARGETS;
  return hwy::TargetName(usable & -usable);  // the lower the bit, the better the target
}

std::vector<std::string> simd_targets() {
  std::vector<std::string> names;
  for (const std::int64_t target : available_targets()) names.emplace_back(hwy::TargetName(target));
  return names;
}

void set_simd_target(std::string_view name) {
  std::string names;
  for (const std::int64_t target : available_targets()) {
    if (name == hwy::TargetName(target)) {
      hwy::SetSupportedTargetsForTest(target);
      return;
    }
    names += std::string(" ") + hwy::TargetName(target);
  }
  throw std::invalid_argument("there is no SIMD target " + std::string(name) + " here; there are:" + names);
}

}  // namespace splinecert::fast
