// What follows the magic string of a .npy file.
#include "readers.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace splinecert::fuzz;
  try_table("\x93NUMPY" + text_of(data, size));
  return 0;
}
