// splinecert vectors: cases with exact answers and tolerances, one JSON object a line.
#include <splinecert/properties/vectors.hpp>

#include "certifier/format.hpp"
#include "command.hpp"

namespace splinecert::cli {
namespace {

int run_vectors(const Arguments& arguments) {
  const auto limit = [&](std::string_view name, int least, int most) {
    return static_cast<int>(arguments.whole(name, least, most));
  };
  Capabilities limits{.min_degree = limit("--min-degree", 0, 20),
                      .max_degree = limit("--max-degree", 0, 20),
                      .max_variables = limit("--max-variables", 1, 8),
                      .max_components = limit("--max-components", 1, 1024),
                      .max_derivative = limit("--max-derivative", 0, 1024),
                      .unclamped = !arguments.has("--clamped"),
                      .jumps = !arguments.has("--no-jumps"),
                      .rational = arguments.has("--rational"),
                      .side = arguments.text("--side") == "left" ? Side::left : Side::right,
                      .precision = parse_precision(arguments.text("--precision"))};
  if (arguments.has("--outside")) limits.outside = parse_outside(arguments.text("--outside"));
  if (limits.min_degree > limits.max_degree) {
    throw std::invalid_argument("--min-degree is above --max-degree, which is " +
                                arguments.text("--max-degree"));
  }
  write_vectors(limits, arguments.whole("--seed", 0, UINT64_MAX), arguments.whole("--count", 1, 10000000),
                [](const std::string& line) { write_output(line + '\n'); });
  return exit_success;
}

}  // namespace

Command vectors_command() {
  return {"vectors",
          "Write cases with exact answers and tolerances, for another project's tests",
          {{.name = "--seed", .value = "N", .help = "The same seed gives the same cases", .fallback = "1"},
           {.name = "--count", .value = "N", .help = "How many cases", .fallback = "260"},
           {.name = "--min-degree", .value = "N", .help = "The lowest degree", .fallback = "0"},
           {.name = "--max-degree", .value = "N", .help = "The highest degree", .fallback = "7"},
           {.name = "--max-variables", .value = "N", .help = "The most variables", .fallback = "1"},
           {.name = "--max-components", .value = "N", .help = "The most components", .fallback = "4"},
           {.name = "--max-derivative",
            .value = "N",
            .help = "The highest order along one variable",
            .fallback = "8"},
           {.name = "--clamped", .value = "", .help = "Only clamped knots"},
           {.name = "--no-jumps", .value = "", .help = "No interior knot more often than the degree"},
           {.name = "--rational", .value = "", .help = "Some splines with weights"},
           {.name = "--side",
            .value = "SIDE",
            .help = "The limit at a knot",
            .choices = {"right", "left"},
            .fallback = "right"},
           {.name = "--outside",
            .value = "RULE",
            .help = "Also points outside the domain, with the answers of this rule",
            .choices = {"clamp", "extend", "periodic", "sum", "linear", "mirror", "hold"}},
           {.name = "--precision",
            .value = "TYPE",
            .help = "The format of the inputs and of the tolerance: " + precision_choices(),
            .fallback = "float64"}},
          "splinecert vectors --max-degree 5 --seed 7 > vectors.jsonl",
          run_vectors};
}

}  // namespace splinecert::cli
