// splinecert gate: compares a certificate with a baseline.
#include <fmt/core.h>

#include <charconv>
#include <cmath>
#include <stdexcept>

#include <splinecert/formats/printable.hpp>
#include <splinecert/reports/files.hpp>
#include <splinecert/reports/gate.hpp>

#include "command.hpp"

namespace splinecert::cli {
namespace {

double parse_margin(const std::string& text) {
  double margin = 0;
  const char* const end = text.data() + text.size();
  if (std::from_chars(text.data(), end, margin).ptr != end || !std::isfinite(margin) || margin < 1) {
    throw std::invalid_argument(fmt::format(
        "--margin is {}; give a factor of 1 or more, such as 1.2 to allow 20% growth", formats::quote(text)));
  }
  return margin;
}

int run_gate(const Arguments& arguments) {
  const double margin = parse_margin(arguments.text("--margin"));
  const Certificate baseline = reports::read_certificate(arguments.text("BASELINE"));
  const Certificate current = reports::read_certificate(arguments.text("CURRENT"));
  const std::vector<std::string> found = reports::regressions(baseline, current, margin);
  write_output(reports::gate_summary(baseline, current, margin, found));
  return found.empty() ? exit_success : exit_failed;
}

}  // namespace

Command gate_command() {
  return {
      "gate",
      "Fail if a run is less accurate than a baseline, or checks less",
      {{.name = "BASELINE",
        .value = "",
        .help = "The accepted certificate.json, or its folder",
        .required = true},
       {.name = "CURRENT", .value = "", .help = "The new certificate.json, or its folder", .required = true},
       {.name = "--margin",
        .value = "FACTOR",
        .help = "How many times a check's peak or RMS error may grow",
        .fallback = fmt::format("{}", reports::default_margin)}},
      "splinecert gate baseline.json splinecert-out",
      run_gate};
}

}  // namespace splinecert::cli
