// The records of a STEP file.
#include "readers.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace splinecert::fuzz;
  try_splines("ISO-10303-21;" + text_of(data, size) + "END-ISO-10303-21;");
  return 0;
}
