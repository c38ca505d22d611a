#include "spline_options.hpp"

#include <algorithm>

#include <splinecert/formats/limits.hpp>
#include <splinecert/formats/refuse.hpp>

namespace splinecert::cli {

using formats::counted;
using formats::refuse;
namespace limits = formats::limits;

Option spline_argument() {
  return {.name = "SPLINE",
          .value = "",
          .help = "A JSON, STEP or IGES file, or - for standard input",
          .required = true};
}

Option index_option() {
  return {"--index", "I", "Which of the file's splines, counted from 0"};
}

Option tck_option() {
  return {"--tck",
          "FROM",
          "Which SciPy function laid out the coefficients, if the file could be read both ways",
          {"bspline", "splprep"}};
}

formats::TckLayout read_tck_layout(const Arguments& arguments) {
  using formats::TckLayout;
  if (!arguments.has("--tck")) return TckLayout::inferred;
  return arguments.text("--tck") == "bspline" ? TckLayout::bspline : TckLayout::splprep;
}

Option keep_periodic_option() {
  return {"--keep-periodic", "",
          "Read STEP's periodic form as a periodic spline, instead of spelling it out"};
}

formats::PeriodicForms read_periodic_forms(const Arguments& arguments) {
  return arguments.has("--keep-periodic") ? formats::PeriodicForms::all : formats::PeriodicForms::declared;
}

std::vector<formats::NamedSpline> read_splines(const Arguments& arguments, formats::Decimals decimals,
                                               formats::PeriodicForms periodic) {
  return formats::read_splines(arguments.text("SPLINE"), decimals, read_tck_layout(arguments), periodic);
}

formats::NamedSpline read_spline(const Arguments& arguments, formats::Decimals decimals,
                                 formats::PeriodicForms periodic) {
  std::optional<std::size_t> index;
  if (arguments.has("--index")) index = arguments.whole("--index", 0, limits::splines);
  return formats::pick_spline(read_splines(arguments, decimals, periodic), index);
}

Option decimals_option() {
  return {"--decimals",
          "RULE",
          "Whether 0.1 means the nearest double or 1/10 to the reference",
          {"nearest", "exact"},
          "nearest"};
}

formats::Decimals read_decimals(const Arguments& arguments) {
  return arguments.text("--decimals") == "exact" ? formats::Decimals::exact : formats::Decimals::nearest;
}

Option derivative_option() {
  return {"--derivative", "R[,R..]", "The order of the derivative along each variable"};
}

std::vector<int> read_derivative(const Arguments& arguments, const SplineData& spline) {
  std::vector<int> orders(spline.variables());
  if (!arguments.has("--derivative")) return orders;
  const std::vector<std::string> texts = split_at_commas(arguments.text("--derivative"));
  if (texts.size() != orders.size()) {
    refuse("--derivative has {}, but the spline has {}; give one for each, with commas between",
           counted(texts.size(), "order"), counted(orders.size(), "variable"));
  }
  std::size_t needed = 1;
  for (std::size_t v = 0; v < orders.size(); ++v) {
    orders[v] = static_cast<int>(parse_whole(texts[v], "--derivative", 0, limits::derivative));
    if (spline.rational()) needed *= orders[v] + 1;
    if (needed > limits::rational_derivatives) {
      refuse("--derivative is too high: with weights, the limit on the product of (order + 1) is {}",
             limits::rational_derivatives);
    }
  }
  return orders;
}

Option side_option() {
  return {"--side", "SIDE", "The limit to take at an interior knot", {"right", "left"}, "right"};
}

fast::Side read_side(const Arguments& arguments) {
  return arguments.text("--side") == "left" ? fast::Side::left : fast::Side::right;
}

Option decimal_comma_option() {
  return {"--decimal-comma", "", "In the table, a comma is the decimal mark, where that is not evident"};
}

Option first_row_option() {
  return {"--first-row",
          "ROLE",
          "Whether a first row of numbers holds data or the columns' names",
          {"data", "names"}};
}

std::unique_ptr<formats::TableReader> open_table(const Arguments& arguments, std::string_view name,
                                                 formats::TableOptions options) {
  if (arguments.text(name) == "-" && arguments.text("SPLINE") == "-") {
    refuse("the spline and the table cannot both come from standard input; put one in a file");
  }
  options.decimal_comma = arguments.has("--decimal-comma");
  if (arguments.has("--first-row")) {
    options.first_row =
        arguments.text("--first-row") == "data" ? formats::FirstRow::data : formats::FirstRow::names;
  }
  options.note = write_message;
  return formats::TableReader::open(arguments.text(name), options);
}

std::vector<std::string> split_at_commas(std::string_view text) {
  std::vector<std::string> parts;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find(',', start), text.size());
    const std::size_t first = std::min(text.find_first_not_of(' ', start), end);
    parts.emplace_back(text.substr(first, end - first));
    start = end + 1;
  }
  return parts;
}

std::string point_text(std::span<const double> point) {
  std::string text;
  for (const double coordinate : point) {
    if (!text.empty()) text += ", ";
    formats::append_number(text, coordinate);
  }
  return point.size() == 1 ? text : "(" + text + ")";
}

std::string outside_text(const SplineData& spline, std::size_t axis, std::string_view coordinate) {
  return fmt::format("{} is outside the domain [{}, {}]{}", coordinate, spline.lower(axis),
                     spline.upper(axis), spline.variables() == 1 ? "" : fmt::format(" of axis {}", axis));
}

}  // namespace splinecert::cli
