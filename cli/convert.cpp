// splinecert convert: every spline of a file in canonical form, one on each line.
#include <splinecert/formats/exact.hpp>
#include <splinecert/formats/refuse.hpp>

#include "spline_options.hpp"

namespace splinecert::cli {
namespace {

std::string list_entry(std::size_t index, const formats::NamedSpline& spline) {
  if (!spline.problem.empty()) return fmt::format("{}\t{}\tcannot be read", index, spline.name);
  const SplineData& data = spline.data;
  std::string degrees;
  std::string sizes;
  std::string domain;
  for (std::size_t v = 0; v < data.variables(); ++v) {
    const char* by = v == 0 ? "" : " x ";
    degrees += fmt::format("{}{}", by, data.degree[v]);
    sizes += fmt::format("{}{}", by, data.size(v));
    domain += fmt::format("{}{}[{}, {}]", by, data.is_periodic(v) ? "the period " : "", data.lower(v),
                          data.upper(v));
  }
  return fmt::format("{}\t{}\tdegree {}, {} control points, {}{}, on {}", index, spline.name, degrees, sizes,
                     formats::counted(data.components, "component"), data.rational() ? ", weights" : "",
                     domain);
}

int run_convert(const Arguments& arguments) {
  const formats::Decimals decimals = read_decimals(arguments);
  const formats::PeriodicForms periodic = read_periodic_forms(arguments);
  const bool one = arguments.has("--index");
  const std::vector<formats::NamedSpline> splines =
      one ? std::vector{read_spline(arguments, decimals, periodic)}
          : read_splines(arguments, decimals, periodic);
  const std::size_t first = one ? arguments.whole("--index", 0, SIZE_MAX) : 0;
  std::size_t left_out = 0;
  for (std::size_t i = 0; i < splines.size(); ++i) {
    if (arguments.has("--list")) {
      write_output(list_entry(first + i, splines[i]));
    } else if (!splines[i].problem.empty()) {
      ++left_out;
      continue;
    } else if (decimals == formats::Decimals::exact) {
      write_output(formats::to_exact_json(formats::to_exact(splines[i])));
    } else {
      write_output(formats::to_literal_json(splines[i]));
    }
    write_output("\n");
  }
  if (splines.size() > 1 && !arguments.has("--list")) {
    write_message(fmt::format("converted {}{} splines, {} to {}; --list names each",
                              left_out == 0 ? "" : fmt::format("{} of the ", splines.size() - left_out),
                              splines.size(), splines.front().name, splines.back().name));
  }
  return exit_success;
}

}  // namespace

Command convert_command() {
  return {"convert",
          "Print every spline of a file as canonical JSON, one on each line",
          {
              spline_argument(),
              {"--list", "", "Print the index, name, size and domain of each instead"},
              index_option(),
              tck_option(),
              keep_periodic_option(),
              decimals_option(),
          },
          "splinecert convert wing.step --list\n"
          "splinecert convert wing.step --index 2 > panel.json",
          run_convert};
}

}  // namespace splinecert::cli
