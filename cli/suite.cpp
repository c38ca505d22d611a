// splinecert suite: prints the fixed cases, with their answers.
#include <splinecert/properties/suite.hpp>

#include "command.hpp"
#include "subjects.hpp"

namespace splinecert::cli {
namespace {

int run_suite(const Arguments& arguments) {
  for (const std::string_view line :
       suite_lines(parse_tier(arguments.text("--tier")), arguments.texts("--case"))) {
    write_output(line);
    write_output("\n");
  }
  return exit_success;
}

}  // namespace

Command suite_command() {
  return {"suite",
          "Print the suite's cases with their exact answers, one JSON object on a line",
          {tier_option(), case_option()},
          "splinecert suite > suite.jsonl\nsplinecert suite --tier everyday --case 'insert_knot/*'",
          run_suite};
}

}  // namespace splinecert::cli
