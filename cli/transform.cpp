// splinecert transform: one operation that makes a spline from a spline. A pipe chains them.
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include <splinecert/fast/transform.hpp>
#include <splinecert/formats/exact.hpp>
#include <splinecert/formats/limits.hpp>
#include <splinecert/formats/refuse.hpp>
#include <splinecert/properties/fast.hpp>
#include <splinecert/reference/transform.hpp>

#include "spline_options.hpp"

namespace splinecert::cli {
namespace {

using formats::refuse;
namespace limits = formats::limits;

void check_one_operation(const Arguments& arguments) {
  constexpr std::array operations{
      "--insert-knot",   "--refine",         "--remove-knot",    "--split",          "--reverse",
      "--differentiate", "--antiderivative", "--extract-bezier", "--elevate-degree", "--trim",
      "--move-seam",     "--open-at-seam",   "--spell-out",      "--make-periodic"};
  if (std::count_if(operations.begin(), operations.end(), [&](auto name) { return arguments.has(name); }) !=
      1) {
    refuse("give one of {}; for several, pipe into `splinecert transform -`", fmt::join(operations, ", "));
  }
  if (arguments.has("--times") && !arguments.has("--insert-knot") && !arguments.has("--remove-knot") &&
      !arguments.has("--elevate-degree")) {
    refuse("--times needs --insert-knot, --remove-knot or --elevate-degree");
  }
  if (arguments.has("--whole-line") && !arguments.has("--differentiate")) {
    refuse("--whole-line needs --differentiate");
  }
  if (arguments.has("--tolerance") &&
      (!arguments.has("--remove-knot") || arguments.text("--engine") == "exact")) {
    refuse("--tolerance needs --remove-knot and the fast engine; the exact one never moves the function");
  }
}

int read_times(const Arguments& arguments) {
  const std::size_t most = arguments.has("--remove-knot") ? limits::numbers : limits::degree + 1;
  return static_cast<int>(arguments.whole("--times", 1, most));
}

/// The knots of the operation, as `parse` reads them.
template <class Parse>
auto read_knots(const Arguments& arguments, Parse parse) {
  std::vector<decltype(parse(""))> knots;
  for (const char* name :
       {"--insert-knot", "--refine", "--remove-knot", "--split", "--trim", "--move-seam"}) {
    if (!arguments.has(name)) continue;
    for (const std::string& value : arguments.texts(name)) {
      // Only --refine and --trim take a list, so that `--insert-knot 0,5` is not read as two knots.
      for (const std::string& text : arguments.has("--refine") || arguments.has("--trim")
                                         ? split_at_commas(value)
                                         : std::vector{value}) {
        knots.push_back(formats::within(name, [&] { return parse(text); }));
      }
    }
  }
  if (arguments.has("--trim") && knots.size() != 2)
    refuse("--trim takes the two ends of an interval, as in 0.25,0.75");
  return knots;
}

/// Refuses, before the work is done, a result that could not be read back.
void check_result_size(const Arguments& arguments, const SplineData& spline, std::size_t axis) {
  if (arguments.has("--remove-knot")) return;
  const std::size_t n = spline.degree[axis];
  const bool raises = arguments.has("--elevate-degree") || arguments.has("--antiderivative");
  if (raises && n + read_times(arguments) > limits::degree) {
    refuse("the result's degree would be past the limit of {}", limits::degree);
  }
  std::size_t pieces = 0;
  for (std::size_t i = spline.is_periodic(axis) ? 0 : n; i < spline.size(axis); ++i)
    pieces += spline.knots[axis][i] < spline.knots[axis][i + 1];
  std::size_t size =
      spline.size(axis) + read_knots(arguments, formats::parse_number).size() * read_times(arguments);
  for (const char* name : {"--split", "--trim", "--open-at-seam", "--spell-out"})
    size += arguments.has(name) ? n : 0;
  if (arguments.has("--extract-bezier")) size = pieces * (n + 1);
  if (arguments.has("--elevate-degree")) size += pieces * read_times(arguments);
  const std::size_t slice = (spline.coefficients.size() + spline.weights.size()) / spline.size(axis);
  if (size > limits::numbers / (slice + 1)) {
    refuse("the result would have more numbers than the limit of {}", limits::numbers);
  }
}

ExactSpline without(const Arguments& arguments, const ExactSpline& spline, const reference::Rational& knot,
                    std::size_t axis) {
  return remove_knot(spline, knot, read_times(arguments), axis);
}

fast::Spline without(const Arguments& arguments, const fast::Spline& spline, double knot, std::size_t axis) {
  double tolerance = std::numeric_limits<double>::infinity();
  if (arguments.has("--tolerance"))
    tolerance =
        formats::within("--tolerance", [&] { return formats::parse_number(arguments.text("--tolerance")); });
  const fast::Removal removal = remove_knot(spline, knot, read_times(arguments), axis, tolerance);
  write_message(fmt::format("the function has moved by at most {}", removal.bound));
  return removal.spline;
}

/// Both engines name their operations alike, so the type of the spline picks the engine.
template <class Spline, class Number>
Spline transformed(const Arguments& arguments, Spline spline, const std::vector<Number>& knots,
                   std::size_t axis) {
  if (arguments.has("--refine")) return refine(spline, knots, axis);
  if (arguments.has("--remove-knot")) return without(arguments, spline, knots[0], axis);
  if (arguments.has("--reverse")) return reverse(spline, axis);
  if (arguments.has("--whole-line")) return differentiate_whole_line(spline, axis);
  if (arguments.has("--differentiate")) return differentiate(spline, axis);
  if (arguments.has("--antiderivative")) return antiderivative(spline, axis);
  if (arguments.has("--extract-bezier")) return extract_bezier(spline, axis);
  if (arguments.has("--elevate-degree")) return elevate_degree_by(spline, read_times(arguments), axis);
  if (arguments.has("--trim")) return trim(spline, knots[0], knots[1], axis);
  if (arguments.has("--move-seam")) return move_seam(spline, knots[0], axis);
  if (arguments.has("--open-at-seam")) return open_at_seam(spline, axis);
  if (arguments.has("--spell-out")) return spell_out(spline, axis);
  if (arguments.has("--make-periodic")) return make_periodic(spline, axis);
  for (const Number& knot : knots) spline = insert_knot(spline, knot, read_times(arguments), axis);
  return spline;
}

/// One spline, or the list of the two parts of a split.
template <class Spline, class Number, class Write>
std::string result_json(const Arguments& arguments, const Spline& spline, const std::vector<Number>& knots,
                        std::size_t axis, Write write) {
  if (!arguments.has("--split")) return write(transformed(arguments, spline, knots, axis));
  const auto [lower, upper] = split(spline, knots[0], axis);
  return fmt::format("[{},\n {}]", write(lower), write(upper));
}

int run_transform(const Arguments& arguments) {
  check_one_operation(arguments);
  const bool exact = arguments.text("--engine") == "exact";
  const formats::Decimals decimals = read_decimals(arguments);
  if (decimals == formats::Decimals::exact && !exact) {
    write_message("--decimals exact has no effect without --engine exact");
  }
  const formats::NamedSpline spline = read_spline(arguments, decimals, read_periodic_forms(arguments));
  const std::size_t axis = arguments.whole("--axis", 0, spline.data.variables() - 1);
  check_result_size(arguments, spline.data, axis);
  if ((arguments.has("--open-at-seam") || arguments.has("--spell-out")) && !spline.data.is_periodic(axis)) {
    write_message(fmt::format("axis {} is not periodic, so the spline stays as it is", axis));
  }
  if (exact) {
    const auto knots =
        read_knots(arguments, [&](std::string_view text) { return formats::parse_exact(text, decimals); });
    write_output(result_json(arguments, formats::to_exact(spline), knots, axis, formats::to_exact_json));
  } else {
    const std::vector<double> knots = read_knots(arguments, formats::parse_number);
    write_output(result_json(arguments, to_fast(spline.data), knots, axis,
                             [](const fast::Spline& result) { return to_json(to_data(result)); }));
  }
  write_output("\n");
  return exit_success;
}

}  // namespace

Command transform_command() {
  return {
      "transform",
      "Insert or remove knots, split, trim, reverse, differentiate, integrate or change the form",
      {
          spline_argument(),
          {.name = "--insert-knot",
           .value = "X",
           .help = "Insert a knot; repeat it for more",
           .repeated = true},
          {"--times",
           "N",
           "How many copies of each knot are inserted or removed, or how many degrees are added",
           {},
           "1"},
          {.name = "--refine", .value = "X[,X..]", .help = "Insert many knots in one pass", .repeated = true},
          {"--remove-knot", "X",
           "Remove a knot: exactly, or in doubles with a bound on how far the function moves"},
          {"--tolerance", "E", "With --remove-knot: refuse if that bound is above E"},
          {"--split", "X", "A list of the two parts below and above X"},
          {"--reverse", "", "The function s(-x)"},
          {"--differentiate", "", "The derivative, of one degree less"},
          {"--whole-line", "", "With --differentiate: that of the bare sum on the whole line"},
          {"--antiderivative", "", "The antiderivative that is zero at the domain's lower end"},
          {"--extract-bezier", "", "The same function with each piece in Bezier form"},
          {"--elevate-degree", "", "The same function with one degree more, or --times more"},
          {"--trim", "A,B", "The same function on the interval from A to B"},
          {"--move-seam", "X", "The same periodic function, on the period that starts at X"},
          {"--open-at-seam", "", "One period of a periodic spline, on clamped knots"},
          {"--spell-out", "",
           "One period of a periodic spline, with its outer knots and control points written out"},
          {"--make-periodic", "", "The periodic spline of which this is the spelt-out form"},
          {"--axis", "I", "The variable to work along, counted from 0", {}, "0"},
          {"--engine", "NAME", "The arithmetic", {"fast", "exact"}, "fast"},
          index_option(),
          tck_option(),
          keep_periodic_option(),
          decimals_option(),
      },
      "splinecert transform curve.json --insert-knot 1/3 --times 2 --engine exact\n"
      "splinecert transform curve.json --remove-knot 0.5 --tolerance 1e-9\n"
      "splinecert transform curve.json --split 0.25 | splinecert transform - --index 1 --reverse\n"
      "splinecert transform surface.json --extract-bezier | splinecert transform - --extract-bezier --axis 1",
      run_transform};
}

}  // namespace splinecert::cli
