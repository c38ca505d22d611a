// Finds the adapters' sources beside the command, and turns one into a shell command.
#include "adapters.hpp"
#include "text/ascii.hpp"

#include <dlfcn.h>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>
#if __has_include(<sys/auxv.h>)
#include <sys/auxv.h>
#endif

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <optional>
#include <sstream>
#include <stdexcept>

#include <splinecert/properties/subject.hpp>

namespace splinecert::cli {
namespace {

namespace fs = std::filesystem;

enum class Language : std::uint8_t { python, cpp, r };

/// The source is NAME_adapter.py, NAME_adapter.cpp or r_adapter.R, for the name up to its first hyphen.
struct Adapter {
  std::string_view name;
  std::string_view description;
  Language language;
  std::string_view package;   ///< PyPI's or Debian's
  std::string_view part;      ///< the Python module, a C++ header, or the R function
  std::string_view folder{};  ///< of the headers, under include/
  std::string_view flags{};   ///< for compiling and linking it
};

// clang-format off
constexpr std::array known{
    Adapter{"scipy", "SciPy's BSpline and NdBSpline", Language::python, "scipy", "scipy"},
    Adapter{"fitpack", "FITPACK, through SciPy's splev", Language::python, "scipy", "scipy"},
    Adapter{"ndimage", "SciPy's ndimage.map_coordinates", Language::python, "scipy", "scipy"},
    Adapter{"sklearn", "scikit-learn's SplineTransformer", Language::python, "scikit-learn", "sklearn"},
    Adapter{"patsy", "patsy's bs", Language::python, "patsy scipy", "patsy"},
    Adapter{"formulaic", "formulaic's bs", Language::python, "formulaic", "formulaic"},
    Adapter{"geomdl", "NURBS-Python", Language::python, "geomdl", "geomdl"},
    Adapter{"splipy", "Splipy", Language::python, "splipy", "splipy"},
    Adapter{"splinepy", "splinepy", Language::python, "splinepy", "splinepy"},
    Adapter{"tinyspline", "TinySpline", Language::python, "tinyspline", "tinyspline"},
    Adapter{"ezdxf", "ezdxf's BSpline", Language::python, "ezdxf", "ezdxf"},
    Adapter{"sympy", "SymPy's bspline_basis_set, exactly", Language::python, "sympy", "sympy"},
    Adapter{"r", "R's splineDesign", Language::r, "r-base-core r-cran-jsonlite", "splineDesign"},
    Adapter{"r-bs", "R's bs", Language::r, "r-base-core r-cran-jsonlite", "bs"},
    Adapter{"gsl", "the GNU Scientific Library", Language::cpp, "libgsl-dev", "gsl/gsl_version.h", "", "-lgsl -lgslcblas"},
    Adapter{"eigen", "Eigen's Splines module", Language::cpp, "libeigen3-dev", "Eigen/Core", "eigen3"},
    Adapter{"eigen-long", "Eigen's Splines module in long double", Language::cpp, "libeigen3-dev", "Eigen/Core", "eigen3", "-DLONG_DOUBLE"},
    Adapter{"boost-cardinal", "Boost.Math's cardinal B-splines in 200 bits", Language::cpp, "libboost-dev", "boost/version.hpp"},
    Adapter{"occt", "Open CASCADE", Language::cpp, "libocct-modeling-data-dev", "Geom_BSplineCurve.hxx", "opencascade", "-lTKG3d -lTKMath -lTKernel"},
    Adapter{"sisl", "SINTEF's SISL", Language::cpp, "libsisl-dev", "sisl.h", "", "-lsisl"},
};
// clang-format on

const Adapter& find_adapter(std::string_view name) {
  std::vector<std::string_view> names;
  for (const Adapter& adapter : known) {
    if (adapter.name == name) return adapter;
    names.push_back(adapter.name);
  }
  throw std::invalid_argument(
      fmt::format("there is no adapter named '{}'; choose one of {}", name, fmt::join(names, ", ")));
}

std::string how_to_get(const Adapter& adapter) {
  if (adapter.language == Language::python) return fmt::format("pip install {}", adapter.package);
  return fmt::format("apt install {}{}", adapter.language == Language::cpp ? "g++ nlohmann-json3-dev " : "",
                     adapter.package);
}

std::string environment(const char* name, const std::string& otherwise = "") {
  const char* value = std::getenv(name);
  return value != nullptr && *value != '\0' ? value : otherwise;
}

struct Outcome {
  bool succeeded = false;
  std::string output;  ///< standard output and standard error
};

Outcome run_shell(const std::string& command) {
  // NOLINTNEXTLINE(bugprone-command-processor): CXX and CXXFLAGS are shell words, as for make.
  FILE* pipe = popen(fmt::format("({}) </dev/null 2>&1", command).c_str(), "r");
  if (pipe == nullptr) throw StartError("cannot start /bin/sh");
  Outcome outcome;
  std::array<char, 4096> buffer{};
  while (std::feof(pipe) == 0 && std::ferror(pipe) == 0) {
    outcome.output.append(buffer.data(), std::fread(buffer.data(), 1, buffer.size(), pipe));
  }
  outcome.succeeded = pclose(pipe) == 0;
  return outcome;
}

/// The path that the loader was given. argv[0] will not do, since a launcher may set it to anything.
const char* executable_name() {
#ifdef AT_EXECFN
  return reinterpret_cast<const char*>(getauxval(AT_EXECFN));  // NOLINT(performance-no-int-to-ptr)
#else
  Dl_info program{};
  return dladdr(&known, &program) != 0 ? program.dli_fname : nullptr;
#endif
}

fs::path executable_folder() {
  const char* name = executable_name();
  std::error_code error;
  const fs::path executable = fs::canonical(name != nullptr ? name : "", error);
  if (error) throw StartError("cannot find the command's own file, or the adapters beside it; use --command");
  return executable.parent_path();
}

/// A build has share/ beside the command, and an install has it beside bin/.
fs::path source_path(const std::string& file) {
  const fs::path folder = executable_folder();
  const fs::path tail = fs::path("share/splinecert/adapters") / file;
  for (const fs::path& root : {folder, folder.parent_path()}) {
    std::error_code ignored;
    if (fs::is_regular_file(root / tail, ignored)) return root / tail;
  }
  throw StartError(fmt::format("{} is in neither {} nor the folder above it; install splinecert again",
                               tail.string(), folder.string()));
}

std::string source_text(const std::string& file) {
  std::ostringstream text;
  text << std::ifstream(source_path(file)).rdbuf();
  return text.str();
}

std::vector<std::string> python_candidates() {
  const std::string chosen = environment("SPLINECERT_PYTHON");
  if (!chosen.empty()) return {chosen};
  std::vector<std::string> candidates{"python3"};
  const fs::path beside = executable_folder() / "venv/bin/python";
  if (access(beside.c_str(), X_OK) == 0) candidates.push_back(beside.string());
  return candidates;
}

std::optional<std::string> find_python(const Adapter& adapter) {
  // The working folder is dropped from the path, since it is not on the adapter's.
  const std::string probe = fmt::format(
      "import sys; sys.path = [p for p in sys.path if p]; from importlib.util import find_spec; "
      "sys.exit(find_spec('{}') is None)",
      adapter.part);
  for (const std::string& python : python_candidates()) {
    if (run_shell(shell_word(python) + " -c " + shell_word(probe)).succeeded) return python;
  }
  return std::nullopt;
}

std::string python_command(const Adapter& adapter) {
  const std::optional<std::string> python = find_python(adapter);
  if (!python) {
    throw StartError(
        fmt::format("the module {} was not found by {}; get it with `{}`, or set SPLINECERT_PYTHON to a "
                    "Python that has it",
                    adapter.part, fmt::join(python_candidates(), " or "), how_to_get(adapter)));
  }
  return fmt::format("{} -B {}", shell_word(*python),
                     shell_word(source_path(fmt::format("{}_adapter.py", adapter.name)).string()));
}

bool r_available() {
  return run_shell("Rscript -e 'library(splines); library(jsonlite)'").succeeded;
}

std::string r_command(const Adapter& adapter) {
  if (!r_available()) {
    throw StartError(
        fmt::format("the {} adapter needs Rscript, with the package jsonlite; get them with `{}`",
                    adapter.name, how_to_get(adapter)));
  }
  return fmt::format("Rscript --no-init-file {} {}", shell_word(source_path("r_adapter.R").string()),
                     adapter.part);
}

/// The user's flags can ask for other arithmetic, or name another copy of the library, which then comes
/// first.
std::string compiler(std::string_view folder = {}) {
  std::string command =
      environment("CXX", "c++") + " -std=c++20 -ffp-contract=off " + environment("CXXFLAGS");
  if (!folder.empty()) {
    command += fmt::format(" -isystem /usr/local/include/{0} -isystem /usr/include/{0}", folder);
  }
  return command;
}

/// From the first error on, since warnings may come before it.
std::string errors_in(const std::string& output) {
  constexpr std::size_t longest = 3000;
  const std::size_t error = output.find("error");
  const std::size_t line_end = error == std::string::npos ? error : output.rfind('\n', error);
  const std::string rest = output.substr(line_end == std::string::npos ? 0 : line_end + 1);
  return rest.size() > longest ? rest.substr(0, longest) + "..." : rest;
}

/// The preprocessed headers with their macros, which change with the version of the library or the compiler.
Outcome probe_headers(const Adapter& adapter, bool only_errors = false) {
  return run_shell(fmt::format("printf '#include <%s>\\n' nlohmann/json_fwd.hpp {} | {} -x c++ -E -dD -P -{}",
                               adapter.part, compiler(adapter.folder), only_errors ? " >/dev/null" : ""));
}

fs::path cache_folder() {
  fs::path root = environment("XDG_CACHE_HOME");
  if (root.empty() && !environment("HOME").empty()) root = fs::path(environment("HOME")) / ".cache";
  if (root.empty())
    throw StartError("there is nowhere to keep a compiled adapter; set XDG_CACHE_HOME to a folder");
  std::error_code error;
  const fs::path folder = fs::absolute(root / "splinecert", error);
  if (!error) fs::create_directories(folder, error);
  if (error) {
    throw StartError(fmt::format("cannot make {}: {}; set XDG_CACHE_HOME to a folder that can be written",
                                 folder.string(), error.message()));
  }
  return folder;
}

/// The file's name in the cache holds a hash of all that it is made from.
fs::path cache_path(std::string_view name, const std::string& inputs) {
  return cache_folder() / fmt::format("{}-{:016x}", name, std::hash<std::string>{}(inputs));
}

/// The output gets its name only when whole, so runs may race or be interrupted.
void compile_to(const fs::path& target, const std::string& command, const Adapter& adapter) {
  const Outcome outcome = run_shell(fmt::format(
      R"(part={0}.$$.part; trap 'rm -f "$part"' EXIT; trap 'exit 1' INT TERM; {1} -o "$part" && mv -f "$part" {0})",
      shell_word(target.string()), command));
  if (!outcome.succeeded) {
    throw StartError(fmt::format(
        "the {} adapter does not compile, though <{}> is there. The command was\n  {}\nand it said:\n{}",
        adapter.name, adapter.part, command, errors_in(outcome.output)));
  }
}

std::string compiled_command(const Adapter& adapter) {
  const Outcome headers = probe_headers(adapter);
  if (!headers.succeeded) {
    throw StartError(fmt::format(
        "the {} adapter needs a C++20 compiler, <{}> and <nlohmann/json.hpp>; get them "
        "with `{}`, or set CXX and CXXFLAGS. The compiler said:\n{}",
        adapter.name, adapter.part, how_to_get(adapter), errors_in(probe_headers(adapter, true).output)));
  }
  const Outcome package = run_shell(fmt::format("dpkg-query -W -f '${{Version}}' {}", adapter.package));
  const std::string version = package.succeeded ? package.output : "";

  const std::string protocol_inputs = source_text("protocol.hpp") + source_text("protocol.cpp") +
                                      source_text("script.hpp") + source_text("script.cpp") + compiler() +
                                      run_shell(compiler() + " --version").output;
  const fs::path protocol = cache_path("protocol", protocol_inputs) += ".o";
  const std::string source = fmt::format("{}_adapter.cpp", adapter.name.substr(0, adapter.name.find('-')));
  const std::string linking = fmt::format("{} {}", environment("LDFLAGS"), adapter.flags);
  const fs::path program =
      cache_path(adapter.name, protocol_inputs + source_text(source) + headers.output + version + linking);
  if (access(program.c_str(), X_OK) != 0) {
    fmt::print(stderr, "Compiling the {} adapter, once, into {}\n", adapter.name,
               program.parent_path().string());
    if (access(protocol.c_str(), R_OK) != 0) {
      compile_to(protocol,
                 fmt::format("{} -c {}", compiler(), shell_word(source_path("protocol.cpp").string())),
                 adapter);
    }
    compile_to(
        program,
        fmt::format("{} -DPACKAGE_VERSION={} {} {} {} {}", compiler(adapter.folder),
                    shell_word('"' + version.substr(0, version.find_first_of("-+")) + '"'),
                    shell_word(source_path(source).string()), shell_word(source_path("script.cpp").string()),
                    shell_word(protocol.string()), linking),
        adapter);
  }
  return shell_word(program.string());
}

}  // namespace

std::vector<AdapterInfo> adapters() {
  std::vector<AdapterInfo> list;
  for (const Adapter& adapter : known) {
    list.push_back({std::string(adapter.name), std::string(adapter.description), how_to_get(adapter)});
  }
  return list;
}

bool is_adapter(std::string_view name) {
  return std::any_of(known.begin(), known.end(),
                     [&](const Adapter& adapter) { return adapter.name == name; });
}

bool adapter_available(std::string_view name) {
  const Adapter& adapter = find_adapter(name);
  if (adapter.language == Language::r) return r_available();
  return adapter.language == Language::python ? find_python(adapter).has_value()
                                              : probe_headers(adapter).succeeded;
}

std::string adapter_command(std::string_view name) {
  const Adapter& adapter = find_adapter(name);
  if (adapter.language == Language::r) return r_command(adapter);
  return adapter.language == Language::python ? python_command(adapter) : compiled_command(adapter);
}

}  // namespace splinecert::cli
