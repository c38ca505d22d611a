// The summary that certify and merge print.
#include <fmt/format.h>

#include <algorithm>

#include <splinecert/reports/render.hpp>

#include "findings.hpp"
#include "text.hpp"

namespace splinecert::reports {
namespace {

std::string terminal_table(const Certificate& certificate) {
  std::vector<SummaryRow> rows = summary_rows(certificate);
  rows.insert(rows.begin(), {"law", "cases", "grade", "worst error/tolerance"});
  std::size_t name_width = 0;
  std::size_t cases_width = 0;
  std::size_t grade_width = 0;
  for (const SummaryRow& row : rows) {
    name_width = std::max(name_width, printable(row.name).size());
    cases_width = std::max(cases_width, row.cases.size());
    grade_width = std::max(grade_width, row.grade.size());
  }
  std::string text;
  for (const SummaryRow& row : rows) {
    text +=
        fmt::format("{:<{}}  {:>{}}  {:<{}}  {}\n", printable(row.name), name_width, row.cases, cases_width,
                    row.grade, grade_width, row.failed ? fmt::format("{:<9}  FAIL", row.ratio) : row.ratio);
  }
  return text;
}

/// The text after a label, broken at spaces into lines that keep its indent.
std::string labelled(std::string_view label, const std::string& text) {
  constexpr std::size_t width = 100;
  std::string lines;
  const std::string whole = printable(text);
  for (std::string_view rest = whole; !rest.empty(); label = "") {
    const std::size_t end =
        std::min(rest.size() <= width ? rest.size() : rest.rfind(' ', width), rest.size());
    lines += fmt::format("{:<10}{}\n", label, rest.substr(0, end));
    rest.remove_prefix(std::min(end + 1, rest.size()));
  }
  return lines;
}

std::string terminal_counterexamples(const Certificate& certificate, const std::filesystem::path& folder) {
  constexpr std::size_t most_in_full = 5;
  std::string text;
  for (std::size_t i = 0; i < certificate.counterexamples.size(); ++i) {
    const Counterexample& found = certificate.counterexamples[i];
    text += fmt::format("\n{}\n", printable(counterexample_title(certificate, i)));
    if (found.decisive && i < most_in_full) text += printable_lines(describe(found), "  ");
    text += printable_lines(replay_command(certificate, i, folder), "  ");
  }
  if (!certificate.passed() && !text.empty() && certificate.invocation.starts_with("--command")) {
    text +=
        "\nIf a case is beyond what the subject supports, declare its limits in the hello: max_degree,\n"
        "max_components, max_derivative, unclamped, jumps and the like.\n";
  }
  return text;
}

}  // namespace

std::string terminal_summary(const Certificate& certificate, const std::filesystem::path& folder) {
  std::string text = printable(subject_title(certificate) + ": " + run_settings(certificate));
  text += "\n\n" + terminal_table(certificate) + '\n';
  text += labelled("Proved:", proved_text(certificate)) + labelled("Sampled:", sampled_text(certificate));
  const std::vector<std::string> skipped = skipped_items(certificate);
  if (skipped.empty()) text += labelled("Skipped:", "nothing");
  for (const std::string& item : skipped) text += labelled(&item == &skipped.front() ? "Skipped:" : "", item);
  text += terminal_counterexamples(certificate, folder);
  text +=
      fmt::format("\nSIMD target: {}\nReport: {}\n{}: {}\n", printable(certificate.environment.simd_target),
                  printable((folder / "report.html").string()), certificate.passed() ? "PASS" : "FAIL",
                  printable(verdict_reason(certificate)));
  return text;
}

}  // namespace splinecert::reports
