// splinecert study: runs a stability study, and writes its data, plots and page.
#include <fmt/format.h>

#include <stdexcept>

#include <splinecert/reports/study.hpp>

#include "spline_options.hpp"
#include "subjects.hpp"

namespace splinecert::cli {
namespace {

void read_own_spline(const Arguments& arguments, reports::StudyOptions& options) {
  if (arguments.text("NAME") != reports::spline_study_name) {
    for (const char* name : {"--spline", "--index", "--tck", "--derivative", "--component"}) {
      if (arguments.has(name))
        throw std::invalid_argument(fmt::format("{} is only for `study spline`", name));
    }
    return;
  }
  if (!arguments.has("--spline")) throw std::invalid_argument("`study spline` needs --spline FILE");
  std::optional<std::size_t> index;
  if (arguments.has("--index")) index = arguments.whole("--index", 0, SIZE_MAX);
  formats::NamedSpline spline =
      formats::pick_spline(formats::read_splines(arguments.text("--spline"), formats::Decimals::nearest,
                                                 read_tck_layout(arguments)),
                           index);
  options.derivative = read_derivative(arguments, spline.data);
  options.component = arguments.whole("--component", 0, spline.data.components - 1);
  options.spline_name = spline.name;
  options.spline = std::move(spline.data);
}

int run_study(const Arguments& arguments) {
  if (arguments.has("--list")) {
    for (const reports::StudyInfo& study : reports::studies()) {
      write_output(fmt::format("{:<12}{}\n", study.name, study.summary));
    }
    return exit_success;
  }
  if (!arguments.has("NAME")) throw std::invalid_argument("name a study; `study --list` describes them");
  reports::StudyOptions options{.seed = arguments.whole("--seed", 0, UINT64_MAX)};
  read_own_spline(arguments, options);
  const auto timeout = read_timeout(arguments.text("--timeout"));
  for (const std::string& name : arguments.texts("--subject")) {
    options.subjects.push_back(subject_by_name(name, timeout));
  }
  for (const std::string& command : arguments.texts("--command")) {
    options.subjects.push_back(command_subject(command, timeout));
  }
  const std::filesystem::path folder = arguments.text("--out");
  reports::require_writable(folder);
  const reports::StudyOutput output = reports::run_study(arguments.text("NAME"), options);
  reports::write_files(output.files, folder);
  write_output(fmt::format("{}\nPage: {}\n", output.summary, (folder / output.files.back().path).string()));
  return exit_success;
}

}  // namespace

Command study_command() {
  std::vector<std::string> names;
  for (const reports::StudyInfo& study : reports::studies()) names.push_back(study.name);
  return {
      "study",
      "Measure how the error of several methods grows, and plot it",
      {{.name = "NAME", .value = "", .help = "The study", .choices = names},
       {.name = "--list", .value = "", .help = "Describe the studies"},
       {.name = "--subject",
        .value = "NAME",
        .help = "Also measure this library; see `certify --list`",
        .repeated = true},
       {.name = "--command",
        .value = "\"PROGRAM ARGS\"",
        .help = "Also measure a shell command that speaks the adapter protocol",
        .repeated = true},
       {.name = "--timeout", .value = "SECONDS", .help = "How long to wait for one answer", .fallback = "10"},
       {.name = "--seed", .value = "N", .help = "The same seed gives the same inputs", .fallback = "1"},
       {.name = "--out",
        .value = "DIR",
        .help = "Where the data, plots and page go",
        .fallback = "splinecert-out"},
       {.name = "--spline", .value = "FILE", .help = "The spline for `study spline`"},
       index_option(),
       tck_option(),
       derivative_option(),
       {.name = "--component",
        .value = "K",
        .help = "The component to plot, counted from 0",
        .fallback = "0"}},
      "splinecert study gaps --subject scipy\nsplinecert study spline --spline wing.json --derivative 2",
      run_study};
}

}  // namespace splinecert::cli
