// splinecert replay: sends one saved counterexample to a subject.
#include <fmt/format.h>

#include <splinecert/formats/printable.hpp>
#include <splinecert/properties/certify.hpp>
#include <splinecert/properties/known_file.hpp>
#include <splinecert/reports/files.hpp>

#include "subjects.hpp"

namespace splinecert::cli {
namespace {

int run_replay(const Arguments& arguments) {
  Counterexample saved = reports::read_counterexample(arguments.text("CASE"));
  if (arguments.has("--require")) saved.required = parse_grade(arguments.text("--require"));
  const std::vector<KnownFault> known =
      arguments.has("--known") ? read_known(arguments.text("--known")) : std::vector<KnownFault>{};
  if (!arguments.has("SUBJECT") && !arguments.has("--command"))
    write_message(
        "no subject is named, so this replays the case on our own engine, fast; name a library, or give "
        "--command");
  const auto [failure, excuse] = replay(choose_subject(arguments).factory, saved, known);
  if (!failure) {
    write_output(fmt::format("PASS: the result is {} or better\n", to_string(saved.required)));
    return exit_success;
  }
  if (excuse) {
    write_output(fmt::format("{}PASS: it fails as is known: {} when {}{}{}\n", describe(*failure),
                             to_string(excuse->symptom), condition_text(excuse->when),
                             excuse->note.empty() ? "" : "; ", formats::printable(excuse->note)));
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
  options.push_back(
      {.name = "--known", .value = "FILE", .help = "Pass if this known.json expects the failure"});
  return {"replay", "Rerun one saved counterexample", std::move(options),
          "splinecert replay splinecert-out/counterexamples/CASE.json --command \"python3 adapter.py\"",
          run_replay};
}

}  // namespace splinecert::cli
