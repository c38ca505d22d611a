#include "whole_domain.hpp"

#include <fmt/format.h>

#include <algorithm>

#include <splinecert/formats/refuse.hpp>

namespace splinecert::cli {

Option json_option() {
  return {"--json", "", "Print JSON"};
}

Option width_option() {
  return {"--width", "W", "How wide an interval may be, relative to the answer", {}, "1e-9"};
}

Option work_limit_option() {
  return {"--work-limit", "N", "Stop after N billion operations, which take up to about N seconds", {}, "30"};
}

certified::Effort read_effort(const Arguments& arguments, Progress& progress, const std::string& task) {
  progress.show(task);
  return {.work_limit = read_double(arguments, "--work-limit"), .progress = [&progress, task](double share) {
            progress.show(fmt::format("{}: {:.0f}% of the work limit", task, 100 * share));
          }};
}

double read_double(const Arguments& arguments, std::string_view name) {
  return formats::within(name, [&] { return formats::parse_number(arguments.text(name)); });
}

void note_work_limit(std::string_view consequence) {
  write_message(fmt::format(
      "the limit on work or on memory was reached, so {}; --work-limit raises the first", consequence));
}

JsonText interval_json(const certified::Interval& interval) {
  return std::vector{interval.lower, interval.upper};
}

JsonText answer_json(std::vector<JsonMember> members, bool settled) {
  if (!settled) members.push_back({"settled", false});
  return JsonText::object(members);
}

void write_json(const JsonText& json) {
  write_output(json.str());
  write_output("\n");
}

std::string interval_text(const certified::Interval& interval) {
  const std::string lower = point_text({&interval.lower, 1});
  if (interval.lower == interval.upper) return "exactly " + lower;
  return "between " + lower + " and " + point_text({&interval.upper, 1});
}

std::string location_text(const certified::Location& at) {
  if (std::ranges::count(at.side, reference::Side::left) == 0) return "at " + point_text(at.rounded);
  std::string text;
  for (std::size_t v = 0; v < at.point.size(); ++v) {
    const bool left = at.side[v] == reference::Side::left;
    const double x = left ? reference::nearest(at.point[v]) : at.rounded[v];
    text += fmt::format("{}{}{}", v == 0 ? "" : ", ", left ? "just before " : "", point_text({&x, 1}));
  }
  return at.point.size() == 1 ? text : "at (" + text + ")";
}

Option ExactWriter::option() {
  return {"--engine", "NAME", "Fractions, or the nearest doubles", {"exact", "rounded"}, "exact"};
}

std::string ExactWriter::text(const reference::Rational& value) const {
  if (!rounded_) return value.str();
  const double near = reference::nearest(value);
  return point_text({&near, 1});
}

JsonText ExactWriter::json(const reference::Rational& value) const {
  return rounded_ ? JsonText(reference::nearest(value)) : JsonText(value.str());
}

JsonText ExactWriter::json(const std::vector<reference::Rational>& values) const {
  return JsonText::list(values, Layout::line, [&](const reference::Rational& value) { return json(value); });
}

}  // namespace splinecert::cli
