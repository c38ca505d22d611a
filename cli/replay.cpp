// splinecert replay: sends one saved counterexample to a subject.
#include <fmt/format.h>

#include <splinecert/properties/certify.hpp>
#include <splinecert/reports/files.hpp>

#include "subjects.hpp"

namespace splinecert::cli {
namespace {

int run_replay(const Arguments& arguments) {
  Counterexample saved = reports::read_counterexample(arguments.text("CASE"));
  if (arguments.has("--require")) saved.required = parse_grade(arguments.text("--require"));
  const std::optional<Counterexample> failure = replay(choose_subject(arguments).factory, saved);
  if (!failure) {
    write_output(fmt::format("PASS: the result is {} or better\n", to_string(saved.required)));
    return exit_success;
  }
  write_output(fmt::format("{}FAIL: grade {}, and {} is required\n", describe(*failure),
                           to_string(failure->grade), to_string(saved.required)));
  return exit_failed;
}

}  // namespace

Command replay_command() {
  std::vector<Option> options = subject_options();
  options.insert(
      options.begin(),
      {.name = "CASE", .value = "", .help = "A counterexample that certify wrote", .required = true});
  options.push_back({.name = "--require",
                     .value = "GRADE",
                     .help = "The grade that passes, if not the saved one",
                     .choices = {"rounded", "componentwise", "normwise", "backward", "unstable"}});
  return {"replay", "Rerun one saved counterexample", std::move(options),
          "splinecert replay splinecert-out/counterexamples/CASE.json --command \"python3 adapter.py\"",
          run_replay};
}

}  // namespace splinecert::cli
