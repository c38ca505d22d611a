// summary.md, for a CI job's summary page or a comment on a pull request.
#include <fmt/format.h>

#include <splinecert/reports/render.hpp>

#include "findings.hpp"
#include "text.hpp"

namespace splinecert::reports {

std::string markdown_summary(const Certificate& certificate) {
  std::string text =
      fmt::format("# splinecert: {}\n\n**{}**: {}.\n\n", markdown(subject_title(certificate)),
                  certificate.passed() ? "PASS" : "FAIL", markdown(verdict_reason(certificate)));
  text += fmt::format("| law | cases | grade | worst error / {} tolerance |\n| --- | ---: | --- | ---: |\n",
                      tolerance_name(certificate.required));
  for (const SummaryRow& row : summary_rows(certificate)) {
    text += fmt::format("| {} | {} | {} | {} |\n", markdown(row.name), row.cases,
                        row.failed ? fmt::format("**{} (fails)**", row.grade) : row.grade, row.ratio);
  }
  text +=
      fmt::format("\n- Proved: {}.\n- Sampled: {}.\n", proved_text(certificate), sampled_text(certificate));
  const std::vector<std::string> skipped = skipped_items(certificate);
  if (skipped.empty()) text += "- Skipped: nothing.\n";
  for (const std::string& item : skipped) text += fmt::format("- Skipped: {}.\n", markdown(item));
  text +=
      fmt::format("- Run: {}; splinecert {}; SIMD target {}.\n", markdown(run_settings(certificate)),
                  markdown(certificate.environment.version), markdown(certificate.environment.simd_target));
  for (std::size_t i = 0; i < certificate.counterexamples.size(); ++i) {
    // Indented code has no fence that a subject's text could close.
    text += fmt::format("\n## {}\n\n{}\nTo replay it, in the folder of this file:\n\n{}",
                        markdown(counterexample_title(certificate, i)),
                        printable_lines(describe(certificate.counterexamples[i]), "    "),
                        printable_lines(replay_command(certificate, i), "    "));
  }
  return text;
}

}  // namespace splinecert::reports
