#include "subjects.hpp"

#include <fmt/format.h>

#include <stdexcept>

#include <splinecert/formats/number.hpp>

#include "adapters.hpp"
#include "text/ascii.hpp"

namespace splinecert::cli {

std::chrono::duration<double> read_timeout(const std::string& text) {
  double seconds = 0;
  if (!formats::parse_usual_number(text, seconds) || seconds <= 0 || seconds > 1e6) {
    throw std::invalid_argument(
        fmt::format("--timeout is '{}'; give a number of seconds above 0, at most 1000000", text));
  }
  return std::chrono::duration<double>(seconds);
}

SubjectFactory subject_by_name(std::string_view name, std::chrono::duration<double> timeout) {
  if (name == "fast") return fast_subject();
  if (name == "rounded") return rounded_subject();
  if (is_adapter(name)) return command_subject(adapter_command(name), timeout);
  std::string names = "fast, rounded";
  for (const AdapterInfo& adapter : adapters()) names += ", " + adapter.name;
  throw std::invalid_argument(
      fmt::format("there is no subject '{}'; there are {}, and --command runs your own", name, names));
}

std::vector<Option> subject_options() {
  return {
      {.name = "SUBJECT",
       .value = "",
       .help = "A library that certify --list names, or our own engine fast or rounded",
       .fallback = "fast"},
      {.name = "--command",
       .value = "\"PROGRAM ARGS\"",
       .help = "Test the adapter that this shell command starts"},
      {.name = "--timeout", .value = "SECONDS", .help = "How long to wait for one answer", .fallback = "10"}};
}

Option tier_option() {
  return {.name = "--tier",
          .value = "TIER",
          .help = "Only inputs of this tier and the milder ones",
          .choices = {"everyday", "corner", "stress"},
          .fallback = "stress"};
}

Option case_option() {
  return {.name = "--case",
          .value = "PATTERN",
          .help = "Only the suite's cases whose id matches; * stands for any text",
          .repeated = true};
}

ChosenSubject choose_subject(const Arguments& arguments) {
  const std::chrono::duration<double> timeout = read_timeout(arguments.text("--timeout"));
  const std::string suffix = arguments.has("--timeout") ? " --timeout " + arguments.text("--timeout") : "";
  if (arguments.has("--command")) {
    if (arguments.has("SUBJECT")) throw std::invalid_argument("give a subject's name or --command, not both");
    const std::string& command = arguments.text("--command");
    return {command_subject(command, timeout), "--command " + shell_word(command) + suffix, Grade::normwise,
            false};
  }
  const std::string& name = arguments.text("SUBJECT");
  const Grade required = name == "fast"      ? Grade::componentwise
                         : name == "rounded" ? Grade::rounded
                                             : Grade::normwise;
  return {subject_by_name(name, timeout), name + suffix, required, required != Grade::normwise};
}

}  // namespace splinecert::cli
