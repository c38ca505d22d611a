// The adapters for other people's libraries, which `certify` and `replay` know by name.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace splinecert::cli {

struct AdapterInfo {
  std::string name;
  std::string description;
  std::string how_to_get;  ///< a shell command that installs what the adapter needs
};

std::vector<AdapterInfo> adapters();

bool is_adapter(std::string_view name);

/// Whether what the adapter needs is installed. It asks Python or the preprocessor, and compiles nothing.
bool adapter_available(std::string_view name);

/// The shell command that starts the adapter. A C++ adapter is compiled on first use, with a note on standard
/// error. Throws StartError, with the way to get the library, or std::invalid_argument for an unknown name.
std::string adapter_command(std::string_view name);

}  // namespace splinecert::cli
