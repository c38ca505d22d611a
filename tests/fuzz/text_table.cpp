// Tables as text, in any encoding.
#include "readers.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace splinecert::fuzz;
  try_table(text_of(data, size));
  return 0;
}
