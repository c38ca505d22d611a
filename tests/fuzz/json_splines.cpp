// Spline files in JSON, in any encoding.
#include "readers.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace splinecert::fuzz;
  try_splines(text_of(data, size));
  return 0;
}
