// splinecert check: the verdict on a table of points and results that another library made.
#include <limits>

#include <splinecert/formats/refuse.hpp>

#include "certifier/format.hpp"
#include "spline_options.hpp"
#include "table_check.hpp"

namespace splinecert::cli {
namespace {

using formats::counted;

std::string worst_rows(const ValueGroup& group, const formats::TableReader& table, const SplineData& spline) {
  std::string text;
  for (const JudgedValue& value : group.worst) {
    if (value.grade == Grade::rounded) break;
    text += fmt::format("  {}: at {}{}, expected {}, got {}; error over tolerance {:.3g}, {}\n",
                        table.place(value.row), point_text(value.point),
                        spline.components == 1 ? "" : fmt::format(", component {}", value.component),
                        value.got_digits.empty() ? point_text({&value.expected, 1}) : value.expected_digits,
                        value.got_digits.empty() ? point_text({&value.got, 1}) : value.got_digits,
                        value.ratio, to_string(value.grade));
  }
  return text.empty() ? text : "worst rows:\n" + text;
}

/// Why some values could not be judged, and the mend.
std::string shortage(const TableVerdict& verdict, const formats::TableReader& table, Precision precision) {
  const bool results = verdict.short_results.count > 0;
  const bool points = verdict.short_points.count > 0;
  const std::string where =
      table.place((results ? verdict.short_results : verdict.short_points).worst[0].row);
  const std::string values = counted(verdict.short_results.count + verdict.short_points.count, "value");
  if (table.significand_bits() > 0 && Format(precision).is_wide()) {
    return fmt::format(
        "{}: an array is read in doubles, which are too short to judge {}; save the table as text", where,
        values);
  }
  if (table.significand_bits() == std::numeric_limits<float>::digits) {
    return fmt::format(
        "{}: a float32 array has too few digits to judge {} as float64; save it as float64, or "
        "give --precision float32 if the library computes so",
        where, values);
  }
  const std::string of_results = fmt::format("the results ({} at most)", verdict.result_digits);
  const std::string of_points = fmt::format("the points ({} at most)", verdict.point_digits);
  const int enough = Format(precision).decimal_digits();
  return fmt::format(
      "{0}: too few digits to judge {1}: the significant digits of {2} can explain the difference, "
      "which need not be the library's; print both points and results with {3} digits (%.{3}g)",
      where, values,
      results && points ? of_results + " and " + of_points
      : results         ? of_results
                        : of_points,
      enough);
}

int run_check(const Arguments& arguments) {
  TableSettings settings{parse_grade(arguments.text("--require")),
                         parse_precision(arguments.text("--precision"))};
  const formats::NamedSpline named = read_spline(
      arguments, Format(settings.precision).is_wide() ? formats::Decimals::exact : formats::Decimals::nearest,
      formats::PeriodicForms::declared);
  const SplineData& spline = named.data;
  settings.derivative = read_derivative(arguments, spline);
  settings.side = read_side(arguments);
  settings.outside = parse_outside(arguments.text("--outside"));
  const std::string columns =
      counted(spline.variables(), "coordinate") + ", then " + counted(spline.components, "result");
  const auto table = open_table(arguments, "TABLE", {spline.variables() + spline.components, columns, true});

  const TableVerdict verdict = check_table(named, *table, settings);
  const bool failed = verdict.failed.count > 0;
  const std::uint64_t unjudged = verdict.short_results.count + verdict.short_points.count;
  if (unjudged > 0) write_message(shortage(verdict, *table, settings.precision));
  // Short decimals are near a float whatever made them.
  const bool long_enough = verdict.short_results.count == 0 || verdict.result_digits >= 7;
  const bool like_float32 = long_enough && 2 * verdict.like_float32 > verdict.failed.count + unjudged;
  if (like_float32 && table->significand_bits() != std::numeric_limits<float>::digits) {
    write_message(
        "the results look like float32 values; if the library computes so, give --precision float32");
  }
  if (unjudged > 0 && !failed) return exit_bad_input;
  if (!like_float32 && 2 * verdict.failed.count > verdict.rows * spline.components &&
      verdict.failed.worst[0].grade == Grade::wrong) {
    write_message("most values miss; the columns were read by position as " + columns +
                  ", so check their order, --index and --derivative");
  }
  // No pass rests on values alone that say nothing.
  const std::uint64_t idle = verdict.uninformative.count;
  const bool says_nothing = !failed && verdict.passed.count == 0;
  const bool is_thin = !failed && !says_nothing && 4 * idle > verdict.passed.count;  // over a fifth
  ValueGroup decisive = failed ? verdict.failed : verdict.passed;
  if (!failed) decisive.add(verdict.uninformative);
  write_output(fmt::format(
      "{}: {}, {}{}{}\n{}grade: {}\nverdict: {} (required: {}){}\n", named.name, counted(verdict.rows, "row"),
      counted(verdict.rows * spline.components, "value"),
      failed ? fmt::format(", {} below the required grade", decisive.count) : "",
      idle > 0 ? fmt::format(", {} uninformative (the tolerance there would hide an error of {}%)", idle,
                             Format(settings.precision).is_coarse() ? 50 : 1)
               : "",
      worst_rows(decisive, *table, spline),
      says_nothing ? "none, since every value is uninformative" : to_string(decisive.worst.at(0).grade),
      failed || says_nothing ? "fail" : "pass", to_string(settings.required),
      is_thin ? fmt::format("; the pass is thin: {} of its {} are uninformative", idle,
                            counted(idle + verdict.passed.count, "value"))
              : ""));
  return failed || says_nothing ? exit_failed : exit_success;
}

}  // namespace

Command check_command() {
  return {"check",
          "Judge a table of points and results that any library made",
          {
              spline_argument(),
              {.name = "TABLE",
               .value = "",
               .help = "In each row a point, then its results; text or .npy, or - for standard input",
               .required = true},
              {"--require",
               "GRADE",
               "The grade that passes",
               {"rounded", "componentwise", "normwise", "backward", "unstable"},
               "normwise"},
              derivative_option(),
              side_option(),
              {"--outside",
               "RULE",
               "What the library does outside the domain",
               {"error", "nan", "extend", "clamp", "periodic", "sum", "linear", "mirror", "hold"},
               "error"},
              {"--precision", "TYPE", "What the library computes in: " + precision_choices(), {}, "float64"},
              index_option(),
              tck_option(),
              decimal_comma_option(),
              first_row_option(),
          },
          "splinecert check curve.json results.csv --require componentwise",
          run_check};
}

}  // namespace splinecert::cli
