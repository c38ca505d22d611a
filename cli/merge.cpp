// splinecert merge: joins the shards of a run into the certificate of the unsplit run.
#include <fmt/format.h>

#include <stdexcept>

#include <splinecert/properties/known_file.hpp>
#include <splinecert/reports/files.hpp>
#include <splinecert/reports/output.hpp>
#include <splinecert/reports/render.hpp>

#include "command.hpp"

namespace splinecert::cli {
namespace {

/// However the merge fails, the gate must not find the last one's certificate.
void prepare_merge(const Arguments& arguments) {
  const std::filesystem::path folder = arguments.text("--out");
  for (const std::string& path : arguments.texts("CERTIFICATE")) {
    std::error_code missing;
    if (std::filesystem::equivalent(reports::certificate_path(path), folder / "certificate.json", missing)) {
      throw std::invalid_argument(
          fmt::format("the result would replace the shard {}; choose another folder with --out", path));
    }
  }
  reports::withdraw_verdict(folder, arguments.text("--known"));
}

int run_merge(const Arguments& arguments) {
  const std::filesystem::path folder = arguments.text("--out");
  std::vector<Certificate> shards;
  for (const std::string& path : arguments.texts("CERTIFICATE"))
    shards.push_back(reports::read_certificate(path));
  Certificate certificate =
      arguments.has("--known") ? merge(shards, read_known(arguments.text("--known"))) : merge(shards);
  if (arguments.has("--expect"))
    apply_expectations(certificate, read_expectations(arguments.text("--expect")));
  write_output(reports::terminal_summary(
      certificate, folder, reports::write_reports(certificate, folder, arguments.text("--expect"))));
  return certificate.passed() ? exit_success : exit_failed;
}

}  // namespace

Command merge_command() {
  return {
      "merge",
      "Join the shards of a run into the certificate of the unsplit run",
      {{.name = "CERTIFICATE",
        .value = "",
        .help = "Each shard's certificate.json, or its folder, in any order",
        .required = true,
        .repeated = true},
       {.name = "--known",
        .value = "FILE",
        .help = "Expect the faults of this known.json, and fail on any other"},
       {.name = "--expect",
        .value = "FILE",
        .help = "For shards of the suite: fail only where it is worse than this expected.json"},
       {.name = "--out", .value = "DIR", .help = "The folder for the reports", .fallback = "splinecert-out"}},
      "splinecert certify --shard 1/2 --out shard-1\n"
      "splinecert certify --shard 2/2 --out shard-2\n"
      "splinecert merge shard-1 shard-2",
      run_merge,
      prepare_merge};
}

}  // namespace splinecert::cli
