// splinecert gate: compares a certificate with a baseline.
#include <fmt/format.h>

#include <stdexcept>

#include <splinecert/formats/number.hpp>
#include <splinecert/formats/printable.hpp>
#include <splinecert/reports/files.hpp>
#include <splinecert/reports/gate.hpp>
#include <splinecert/reports/output.hpp>

#include "command.hpp"

namespace splinecert::cli {
namespace {

double parse_margin(const std::string& text) {
  double margin = 0;
  if (!formats::parse_usual_number(text, margin) || margin < 1) {
    throw std::invalid_argument(fmt::format(
        "--margin is {}; give a factor of 1 or more, such as 1.2 to allow 20% growth", formats::quote(text)));
  }
  return margin;
}

int compare(const Arguments& arguments, const Certificate& current) {
  const reports::Baseline baseline = reports::read_baseline(arguments.text("BASELINE"));
  const std::vector<std::string> found = reports::regressions(baseline, current);
  write_output(reports::gate_summary(baseline, current, found));
  return found.empty() ? exit_success : exit_failed;
}

int compare_by_check(const Arguments& arguments, const Certificate& current) {
  const double margin = parse_margin(arguments.text("--margin"));
  const Certificate baseline = reports::read_certificate(arguments.text("BASELINE"));
  const std::vector<std::string> found = reports::regressions(baseline, current, margin);
  write_output(reports::gate_summary(reports::summarize(baseline), current, found));
  return found.empty() ? exit_success : exit_failed;
}

void write_baseline(const std::filesystem::path& file, const Certificate& current,
                    const std::string& source) {
  std::error_code missing;
  if (std::filesystem::equivalent(file, reports::certificate_path(source), missing))
    throw std::invalid_argument(
        "the baseline would replace the certificate that it is made from; name another file");
  if (!file.has_filename() || std::filesystem::is_directory(file, missing))
    throw std::invalid_argument("--write-baseline must name a file, such as baseline.json");
  const std::string text = reports::to_json(reports::make_baseline(current));
  if (file == "-") return write_output(text);
  reports::write_files({{file, text}}, ".");
  write_output(fmt::format("Wrote the baseline {}\n", formats::printable(file.string())));
}

int run_gate(const Arguments& arguments) {
  const bool compares = arguments.has("CURRENT");
  const bool writes = arguments.has("--write-baseline");
  if (!compares && (!writes || arguments.has("--margin")))
    throw std::invalid_argument(
        "give BASELINE and CURRENT, or --write-baseline FILE and a run; see `splinecert gate --help`");
  // The run is the last one named.
  const std::string source = compares                    ? arguments.text("CURRENT")
                             : arguments.has("BASELINE") ? arguments.text("BASELINE")
                                                         : "splinecert-out";
  const Certificate current = reports::read_certificate(source);
  int code = exit_success;
  if (compares)
    code = arguments.has("--margin") ? compare_by_check(arguments, current) : compare(arguments, current);
  if (writes) write_baseline(arguments.text("--write-baseline"), current, source);
  return code;
}

}  // namespace

Command gate_command() {
  return {
      "gate",
      "Fail if a run is worse than a baseline, or checks less",
      {{.name = "BASELINE",
        .value = "",
        .help = "The accepted baseline, or a certificate.json or its folder"},
       {.name = "CURRENT", .value = "", .help = "The new certificate.json, or its folder"},
       {.name = "--write-baseline",
        .value = "FILE",
        .help = "Write the small baseline of the last run named, or else of splinecert-out"},
       {.name = "--margin",
        .value = "FACTOR",
        .help = "Instead compare two certificates check by check, and let an error grow this many times"}},
      "splinecert gate --write-baseline baseline.json splinecert-out\n"
      "splinecert gate baseline.json splinecert-out",
      run_gate};
}

}  // namespace splinecert::cli
