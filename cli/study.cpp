// splinecert study: runs a stability study, and writes its data, plots and page.
#include <fmt/format.h>

#include <fstream>
#include <sstream>
#include <stdexcept>

#include <splinecert/formats/number.hpp>
#include <splinecert/formats/printable.hpp>
#include <splinecert/reports/study.hpp>

#include "adapters.hpp"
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

double read_number(const std::string& text, const std::string& place) {
  try {
    return formats::parse_number(text);
  } catch (const std::invalid_argument& error) {
    throw std::invalid_argument(fmt::format("{}: {}", place, error.what()));
  }
}

/// A line for each member: "PARAMETER: KNOT KNOT ...". Without a parameter, a member has its number.
std::vector<reports::KnotSet> read_family(const std::string& path) {
  constexpr std::size_t most_bytes = 4 << 20;
  const std::string name = formats::printable(path);
  std::ifstream file(path, std::ios::binary);
  std::string text(most_bytes + 1, '\0');
  text.resize(file.read(text.data(), std::ssize(text)).gcount());
  if (!file.is_open() || file.bad())
    throw std::invalid_argument(fmt::format("--knots: cannot read {}", name));
  if (text.size() > most_bytes) throw std::invalid_argument(fmt::format("{} is longer than 4 MB", name));
  std::vector<reports::KnotSet> family;
  std::istringstream lines(text);
  std::size_t count = 0;
  for (std::string line; std::getline(lines, line);) {
    const std::string place = fmt::format("{}, line {}", name, ++count);
    std::istringstream words(line.substr(0, line.find('#')));
    reports::KnotSet member{static_cast<double>(family.size() + 1), {}};
    std::size_t taken = 0;
    for (std::string word; words >> word; ++taken) {
      if (taken == 0 && word.ends_with(':')) {
        member.parameter = read_number(word.substr(0, word.size() - 1), place);
      } else {
        member.breakpoints.push_back(read_number(word, place));
      }
    }
    if (taken > 0) family.push_back(std::move(member));
  }
  if (family.empty())
    throw std::invalid_argument(fmt::format("{} has no knots; give lines such as `2: 0 1 3 7`", name));
  return family;
}

int run_study(const Arguments& arguments) {
  if (arguments.has("--list")) {
    for (const reports::StudyInfo& study : reports::studies()) {
      write_output(fmt::format("{:<12}{}\n", study.name, study.summary));
    }
    return exit_success;
  }
  if (arguments.has("--command-of")) {
    write_output(adapter_command(arguments.text("--command-of")) + '\n');
    return exit_success;
  }
  if (!arguments.has("NAME")) throw std::invalid_argument("name a study; `study --list` describes them");
  reports::StudyOptions options{.seed = arguments.whole("--seed", 0, UINT64_MAX)};
  read_own_spline(arguments, options);
  if (arguments.has("--degree"))
    options.degree = static_cast<int>(arguments.whole("--degree", 1, reports::highest_study_degree));
  if (arguments.has("--weights"))
    options.weight_ratio = read_number(arguments.text("--weights"), "--weights");
  options.variables = arguments.whole("--variables", 1, 3);
  if (arguments.has("--knots")) options.family = read_family(arguments.text("--knots"));
  options.alone = arguments.has("--alone");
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
       {.name = "--command-of",
        .value = "NAME",
        .help = "Only print the shell command that starts this library's adapter"},
       {.name = "--alone", .value = "", .help = "Measure only those, without the built-in methods"},
       {.name = "--degree",
        .value = "N",
        .help = "The degree of the random splines; for `study degree`, the highest"},
       {.name = "--weights", .value = "RATIO", .help = "Give the random splines weights between 1 and RATIO"},
       {.name = "--variables", .value = "N", .help = "2 for surfaces, and 3 for volumes", .fallback = "1"},
       {.name = "--knots",
        .value = "FILE",
        .help = "Your own family of knots, a member on each line, as in `2: 0 1 3 7`"},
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
