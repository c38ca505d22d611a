// summary.md, for a CI job's summary page or a comment on a pull request.
#include <fmt/format.h>

#include <algorithm>

#include <splinecert/reports/render.hpp>

#include "findings.hpp"
#include "suite_text.hpp"
#include "text.hpp"
#include "triage.hpp"

namespace splinecert::reports {
namespace {

/// Indented code has no fence that a subject's text could close.
std::string markdown_code(std::string_view text) {
  return printable_lines(text, "    ");
}

std::string markdown_triage(const Certificate& certificate) {
  const std::vector<TriageRow> rows = triage_rows(certificate);
  if (rows.empty()) return "";
  std::string text =
      "| | symptom | when | failures | input | counterexample | state |\n| ---: | --- | --- | ---: | --- | "
      "--- | --- |\n";
  for (const TriageRow& row : rows) {
    if (row.number > 0 && is_folded(certificate, certificate.causes[row.number - 1])) continue;
    text += fmt::format(
        "| {} | {} | {} | {} | {} | {} | {} |\n", row.number == 0 ? "" : std::to_string(row.number),
        row.symptom, markdown(row.when), row.failures, row.tier,
        row.counterexample ? counterexample_file(*row.counterexample).filename().string() : "",
        row.remark.empty() ? "**fails**" : markdown(row.remark));
  }
  const std::string folded = folded_faults(certificate);
  return text + '\n' + (folded.empty() ? "" : folded + ".\n\n");
}

std::string markdown_counterexample(const Certificate& certificate, std::size_t index) {
  const Counterexample& found = certificate.counterexamples[index];
  const Cause* cause = cause_of(certificate, index);
  if (cause != nullptr && is_folded(certificate, *cause)) return "";
  const std::string advice(cause == nullptr ? "" : advice_for(cause->agrees_with));
  std::string text =
      fmt::format("## {}\n\n{}{}\nTo replay it, in the folder of this file:\n\n{}\n",
                  markdown(counterexample_title(certificate, index)), advice.empty() ? "" : advice + "\n\n",
                  markdown_code(describe(found)), markdown_code(replay_command(certificate, index)));
  if (found.snippet.code.empty()) return text;
  return text + fmt::format("Without splinecert:\n\n{}\n", markdown_code(snippet_text(found.snippet)));
}

std::string markdown_table(const Certificate& certificate) {
  std::string text =
      fmt::format("| law | cases | grade | worst error / {} tolerance |\n| --- | ---: | --- | ---: |\n",
                  tolerance_name(certificate.required));
  for (const SummaryRow& row : summary_rows(certificate)) {
    text +=
        fmt::format("| {} | {} | {} | {} |\n", markdown(row.name), row.cases,
                    row.mark.empty() ? row.grade : fmt::format("{} ({})", row.grade, row.mark), row.ratio);
  }
  return text;
}

}  // namespace

std::string markdown_summary(const Certificate& certificate) {
  std::string text =
      fmt::format("# splinecert: {}\n\n**{}**: {}.\n\n", markdown(headline(certificate)),
                  certificate.passed() ? "PASS" : "FAIL", markdown(verdict_reason(certificate)));
  text += markdown_triage(certificate);
  for (const CaseList& list : case_lists(certificate, 50)) {
    text += fmt::format("## {}\n\n", list.title);
    for (const std::string& line : list.lines) text += fmt::format("- {}\n", markdown(line));
    text += '\n';
  }
  for (const std::string& warning : warnings(certificate))
    text += fmt::format("**Warning**: {}.\n\n", markdown(warning));
  for (std::size_t i = 0; i < certificate.counterexamples.size(); ++i)
    text += markdown_counterexample(certificate, i);
  text += (certificate.suite ? "## Operations\n\n" : "## Laws\n\n") + markdown_table(certificate);
  text +=
      fmt::format("\n- Proved: {}.\n- Sampled: {}.\n", proved_text(certificate), sampled_text(certificate));
  for (const std::string& line : reach_lines(certificate))
    text += fmt::format("- Reached: {}.\n", markdown(line));
  const std::vector<std::string> skipped = skipped_items(certificate);
  if (skipped.empty()) text += "- Skipped: nothing.\n";
  for (const std::string& item : skipped) text += fmt::format("- Skipped: {}.\n", markdown(item));
  if (!certificate.untested.empty()) text += "- Untested, since the subject does not declare them:\n";
  for (const std::string& item : certificate.untested) text += fmt::format("  - {}\n", markdown(item));
  return text + fmt::format("- Run: {}; splinecert {}; SIMD target {}.\n",
                            markdown(run_settings(certificate)), markdown(certificate.environment.version),
                            markdown(certificate.environment.simd_target));
}

}  // namespace splinecert::reports
