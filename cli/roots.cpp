// splinecert roots: every zero of a curve, with its multiplicity.
#include <splinecert/certified/roots.hpp>
#include <splinecert/formats/exact.hpp>
#include <splinecert/formats/limits.hpp>
#include <splinecert/formats/refuse.hpp>

#include "whole_domain.hpp"

namespace splinecert::cli {
namespace {

using certified::Root;

std::vector<Root> find_roots(const Arguments& arguments) {
  const formats::Decimals decimals = read_decimals(arguments);
  const formats::NamedSpline spline = read_spline(arguments, decimals, read_periodic_forms(arguments));
  const std::size_t components = spline.data.components;
  certified::RootOptions options;
  options.level =
      formats::within("--level", [&] { return formats::parse_exact(arguments.text("--level"), decimals); });
  if (arguments.has("--digits"))
    options.digits = static_cast<int>(arguments.whole("--digits", 1, formats::limits::digits));
  if (arguments.has("--component")) options.component = arguments.whole("--component", 0, components - 1);
  if (spline.data.variables() == 1) {
    options.derivative = read_derivative(arguments, spline.data)[0];
    if (components > 1 && !options.component) {
      formats::refuse("{} has {} components; pick one with --component, from 0 to {}", spline.name,
                      components, components - 1);
    }
  }
  Progress progress;
  return certified::roots(formats::to_exact(spline), options,
                          read_effort(arguments, progress, "finding roots"));
}

JsonText root_json(const Root& root) {
  const JsonText multiplicity = root.kind == Root::Kind::point     ? JsonText(root.multiplicity)
                                : root.kind == Root::Kind::stretch ? JsonText()
                                                                   : JsonText("unknown");
  return answer_json(
      {{"interval", root.decimals[0].empty() ? interval_json(root.interval) : JsonText::list(root.decimals)},
       {"multiplicity", multiplicity}},
      root.kind != Root::Kind::unsearched);
}

std::string root_text(const Root& root) {
  const auto [lower, upper] = root.decimals[0].empty() ? std::array{point_text({&root.interval.lower, 1}),
                                                                    point_text({&root.interval.upper, 1})}
                                                       : root.decimals;
  if (root.kind == Root::Kind::stretch) return fmt::format("every point from {} to {}", lower, upper);
  if (root.kind == Root::Kind::unsearched) return fmt::format("not searched from {} to {}", lower, upper);
  return (lower == upper ? "exactly " + lower : fmt::format("between {} and {}", lower, upper)) +
         fmt::format(", multiplicity {}", root.multiplicity);
}

int run_roots(const Arguments& arguments) {
  const std::vector<Root> roots = find_roots(arguments);
  if (arguments.has("--json")) {
    write_json(JsonText::list(roots, Layout::block, root_json));
  } else {
    if (roots.empty()) write_output("There is no root.\n");
    for (const Root& root : roots) write_output(root_text(root) + "\n");
  }
  if (roots.empty() || roots.back().kind != Root::Kind::unsearched) return exit_success;
  note_work_limit("the last interval was not searched");
  return exit_failed;
}

}  // namespace

Command roots_command() {
  return {
      "roots",
      "List every zero of a curve, with its multiplicity",
      {
          spline_argument(),
          {"--level", "Y", "Find where the curve has this value", {}, "0"},
          {"--digits", "N", "Give each root between decimals of N significant digits, not between doubles"},
          {"--derivative", "R", "Find the roots of the derivative of this order"},
          {"--component", "I", "Which of several components, counted from 0"},
          json_option(),
          work_limit_option(),
          index_option(),
          tck_option(),
          keep_periodic_option(),
          decimals_option(),
      },
      "splinecert roots curve.json --level 1/3 --digits 50\n"
      "splinecert roots curve.json --derivative 1 --json",
      run_roots};
}

}  // namespace splinecert::cli
