// splinecert adapter: a working adapter to start from. The texts are those of templates/.
#include <map>

#include "command.hpp"

namespace splinecert::cli {
namespace {

/// By the file's extension.
const std::map<std::string_view, std::string_view> adapter_templates{
#include "templates.inc"
};

const std::vector<std::pair<std::string, std::string_view>> extensions{
    {"python", "py"},     {"cpp", "cpp"},  {"c++", "cpp"},  {"r", "R"},
    {"javascript", "js"}, {"julia", "jl"}, {"octave", "m"}, {"matlab", "m"}};

int run_adapter(const Arguments& arguments) {
  write_output(adapter_templates.at(extensions[arguments.choice("--language")].second));
  return exit_success;
}

}  // namespace

Command adapter_command() {
  std::vector<std::string> languages;
  for (const auto& entry : extensions) languages.push_back(entry.first);
  return {
      "adapter",
      "Print a working adapter, to put your library in",
      {{.name = "--language", .value = "L", .help = "Its language", .choices = languages, .required = true}},
      "splinecert adapter --language python > adapter.py\n"
      "splinecert certify --command \"python3 adapter.py\"",
      run_adapter};
}

}  // namespace splinecert::cli
