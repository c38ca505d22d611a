// What compare, range, roots, pieces and matrix share: their options, and how their answers are written.
#pragma once

#include <string>
#include <vector>

#include <splinecert/certified/answer.hpp>

#include "progress.hpp"
#include "spline_options.hpp"
#include "text/json_text.hpp"

namespace splinecert::cli {

Option json_option();
Option width_option();
Option work_limit_option();

/// The effort that --work-limit allows. It tells `progress` how far `task` has come.
certified::Effort read_effort(const Arguments& arguments, Progress& progress, const std::string& task);
double read_double(const Arguments& arguments, std::string_view name);

/// Runs work that has no answer past the work limit, and adds the mend to that error.
template <class Work>
auto within_work_limit(const Arguments& arguments, const std::string& task, Work work) {
  Progress progress;
  try {
    return work(read_effort(arguments, progress, task));
  } catch (const certified::WorkLimit& limit) {
    throw std::invalid_argument(limit.what() +
                                std::string("; use a smaller spline, or a higher --work-limit"));
  }
}

/// Says on standard error that the work limit was reached, and what came of it.
void note_work_limit(std::string_view consequence);

JsonText interval_json(const certified::Interval& interval);
/// An object, with `"settled": false` at its end if the work limit was reached.
JsonText answer_json(std::vector<JsonMember> members, bool settled);
void write_json(const JsonText& json);

/// "exactly 2", or "between 1.5 and 1.6".
std::string interval_text(const certified::Interval& interval);
/// "at 0.5", "at (0.5, 2)", or "just before 1" for a limit from the left.
std::string location_text(const certified::Location& at);

/// Writes exact numbers as --engine asks.
class ExactWriter {
 public:
  static Option option();
  explicit ExactWriter(const Arguments& arguments) : rounded_(arguments.text("--engine") == "rounded") {}

  [[nodiscard]] std::string text(const reference::Rational& value) const;
  [[nodiscard]] JsonText json(const reference::Rational& value) const;
  [[nodiscard]] JsonText json(const std::vector<reference::Rational>& values) const;

 private:
  bool rounded_;
};

}  // namespace splinecert::cli
