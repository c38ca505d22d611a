#include "campaign/environment.hpp"

#include <fmt/format.h>
#include <gmp.h>
#include <mpfr.h>

#include <boost/version.hpp>
#include <fstream>

#include <splinecert/fast/simd.hpp>

namespace splinecert {
namespace {

std::string cpu_name() {
  std::ifstream info("/proc/cpuinfo");
  for (std::string line; std::getline(info, line);) {
    const std::size_t colon = line.find(": ");
    if (line.starts_with("model name") && colon != std::string::npos) return line.substr(colon + 2);
  }
  return "unknown";
}

}  // namespace

Environment current_environment() {
  return {SPLINECERT_VERSION,
          SPLINECERT_COMPILER,
          cpu_name(),
          fast::simd_target(),
          {{"Boost", fmt::format("{}.{}", BOOST_VERSION / 100000, BOOST_VERSION / 100 % 1000)},
           {"GMP", gmp_version},
           {"Highway", SPLINECERT_HIGHWAY_VERSION},
           {"MPFR", mpfr_get_version()}}};
}

}  // namespace splinecert
