// IGES files. Few mutations keep to 80 columns, so the bytes also serve as the parameters of a well-formed
// file.
#include <fmt/format.h>

#include "readers.hpp"

namespace {

std::string file_around(std::string_view parameters) {
  constexpr std::size_t width = 64;
  std::string file = fmt::format("{:72}S{:7}\n{:72}G{:7}\n", "", 1, ",,;", 1);
  file += fmt::format("{0:>8}{1:8}{2:56}D{1:7}\n{0:>8}{2:64}D{3:7}\n", parameters.substr(0, 3), 1, "", 2);
  for (std::size_t line = 0; line * width < parameters.size(); ++line) {
    std::string part(parameters.substr(line * width, width));
    part.resize(width, ' ');
    file += part + fmt::format("{:8}P{:7}\n", 1, line + 1);
  }
  return file + fmt::format("{:72}T{:7}\n", "", 1);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace splinecert::fuzz;
  const std::string bytes = text_of(data, size);
  try_splines(bytes.starts_with("12") && bytes.size() > 3 && bytes[2] > '0' ? file_around(bytes) : bytes);
  return 0;
}
