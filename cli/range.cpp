// splinecert range: the least and the greatest value of each component.
#include <algorithm>

#include <splinecert/certified/range.hpp>
#include <splinecert/formats/exact.hpp>
#include <splinecert/formats/refuse.hpp>

#include "whole_domain.hpp"

namespace splinecert::cli {
namespace {

std::vector<certified::Range> find_ranges(const Arguments& arguments) {
  const formats::NamedSpline spline =
      read_spline(arguments, read_decimals(arguments), read_periodic_forms(arguments));
  Progress progress;
  certified::Effort effort = read_effort(arguments, progress, "bounding the values");
  effort.width = read_double(arguments, "--width");
  return certified::range(formats::to_exact(spline), read_derivative(arguments, spline.data), effort);
}

JsonText range_json(const certified::Range& range) {
  return answer_json({{"min", interval_json(range.min)},
                      {"max", interval_json(range.max)},
                      {"argmin", range.argmin.rounded},
                      {"argmax", range.argmax.rounded}},
                     range.settled);
}

std::string range_text(const certified::Range& range, const std::string& of) {
  return fmt::format("The least value{} is {}, {}.\nThe greatest value{} is {}, {}.\n", of,
                     interval_text(range.min), location_text(range.argmin), of, interval_text(range.max),
                     location_text(range.argmax));
}

int run_range(const Arguments& arguments) {
  const std::vector<certified::Range> ranges = find_ranges(arguments);
  if (arguments.has("--json")) {
    write_json(JsonText::list(ranges, Layout::block, range_json));
  } else {
    for (std::size_t c = 0; c < ranges.size(); ++c) {
      write_output(range_text(ranges[c], ranges.size() == 1 ? "" : fmt::format(" of component {}", c)));
    }
  }
  if (std::ranges::all_of(ranges, &certified::Range::settled)) return exit_success;
  note_work_limit("an interval is wider than was asked");
  return exit_failed;
}

}  // namespace

Command range_command() {
  return {"range",
          "Bound the least and the greatest value of each component, over the whole domain",
          {spline_argument(), derivative_option(), json_option(), width_option(), work_limit_option(),
           index_option(), tck_option(), keep_periodic_option(), decimals_option()},
          "splinecert range wing.step --index 2\n"
          "splinecert range curve.json --derivative 1 --json",
          run_range};
}

}  // namespace splinecert::cli
