// The summary that certify and merge print.
#include <fmt/format.h>

#include <algorithm>

#include <splinecert/reports/render.hpp>

#include "findings.hpp"
#include "suite_text.hpp"
#include "text.hpp"
#include "text/ascii.hpp"
#include "triage.hpp"

namespace splinecert::reports {
namespace {

/// Lines of printable cells in columns. `sides` has a '<' or a '>' for each; one that is empty takes no room.
std::string in_columns(const std::vector<std::vector<std::string>>& rows, std::string_view sides) {
  std::vector<std::size_t> widths(sides.size());
  for (const auto& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], row[i].size());
  }
  std::string text;
  for (const auto& row : rows) {
    std::string line;
    for (std::size_t i = 0; i < row.size(); ++i) {
      if (widths[i] == 0) continue;
      const std::string padding(widths[i] - row[i].size(), ' ');
      line += (sides[i] == '<' ? row[i] + padding : padding + row[i]) + "  ";
    }
    text += line.erase(line.find_last_not_of(' ') + 1) + '\n';
  }
  return text;
}

std::string terminal_triage(const Certificate& certificate) {
  std::vector<std::vector<std::string>> rows;
  for (const TriageRow& row : triage_rows(certificate)) {
    if (row.number > 0 && is_folded(certificate, certificate.causes[row.number - 1])) continue;
    rows.push_back(
        {fmt::format("{:>4} {}", row.number == 0 ? "-" : fmt::format("{}.", row.number), row.symptom),
         "when  " + printable(row.when), row.failures, row.tier,
         row.counterexample ? counterexample_file(*row.counterexample).filename().string() : "",
         printable(row.remark)});
  }
  const std::string folded = folded_faults(certificate);
  return printable(headline(certificate)) + '\n' + in_columns(rows, "<<><<<") +
         (folded.empty() ? "" : "     " + folded + '\n');
}

std::string terminal_table(const Certificate& certificate) {
  std::vector<std::vector<std::string>> rows{
      {certificate.suite ? "operation" : "law", "cases", "grade", "worst error/tolerance"}};
  for (const SummaryRow& row : summary_rows(certificate)) {
    rows.push_back({printable(row.name), row.cases, row.grade,
                    row.mark.empty() ? row.ratio : fmt::format("{:<9}  {}", row.ratio, row.mark)});
  }
  return rows.size() == 1 ? "" : in_columns(rows, "<><<") + '\n';
}

/// The text after a label, broken at spaces into lines that keep its indent.
std::string labelled(std::string_view label, const std::string& text, int indent = 10) {
  constexpr std::size_t width = 100;
  std::string lines;
  const std::string whole = printable(text);
  for (std::string_view rest = whole; !rest.empty(); label = "") {
    const std::size_t end =
        std::min(rest.size() <= width ? rest.size() : rest.rfind(' ', width), rest.size());
    lines += fmt::format("{:<{}}{}\n", label, indent, rest.substr(0, end));
    rest.remove_prefix(std::min(end + 1, rest.size()));
  }
  return lines;
}

/// A snippet has no indent, so that it runs as it is pasted.
std::string terminal_snippet(const Snippet& snippet) {
  constexpr std::size_t longest = 3000;
  if (snippet.code.empty()) return "";
  if (snippet.code.size() > longest) return "  The report has code that shows it without splinecert.\n";
  return "  Without splinecert:\n\n" + printable_lines(snippet_text(snippet));
}

std::string terminal_counterexamples(const Certificate& certificate, const std::filesystem::path& folder) {
  constexpr std::size_t most_in_full = 5;
  std::size_t in_full = 0;
  std::string text;
  for (std::size_t i = 0; i < certificate.counterexamples.size(); ++i) {
    const Counterexample& found = certificate.counterexamples[i];
    const Cause* cause = cause_of(certificate, i);
    if (cause != nullptr && (cause->known || is_folded(certificate, *cause))) continue;
    const bool whole = found.decisive && in_full++ < most_in_full;
    text += fmt::format("\n{}\n", printable(counterexample_title(certificate, i)));
    if (whole) text += printable_lines(describe(found), "  ");
    if (cause != nullptr) text += labelled("  hint", std::string(advice_for(cause->agrees_with)), 12);
    if (!whole && found.decisive) text += "  The report has it in full.\n";
    text += printable_lines(replay_command(certificate, i, folder), "  ");
    if (whole) text += terminal_snippet(found.snippet);
  }
  return text;
}

/// The operations come first, and are named together.
std::string untested_text(const std::vector<std::string>& items) {
  std::string text;
  for (std::string_view item : items) {
    const bool is_operation = consume(item, "the operation ");
    text += text.empty() ? (is_operation ? "the operations " : "") : is_operation ? ", " : "; ";
    text += item;
  }
  return text;
}

std::string terminal_advice(const Certificate& certificate, const std::filesystem::path& known_file) {
  if (certificate.suite && certificate.stopped.empty() && certificate.shard.count == 1 &&
      (certificate.suite->patterns.empty() || certificate.suite->compared) &&
      !(certificate.suite->compared && case_lists(certificate, 0).empty())) {
    return labelled("Next:", fmt::format("to {}, commit a copy of {} and name it with --expect.",
                                         certificate.suite->compared ? "accept these changes"
                                                                     : "fail only when a case gets worse",
                                         shell_word(known_file.string())));
  }
  if (!changes_known(certificate) || certificate.grade_elsewhere == Grade::wrong) return "";
  return labelled("Next:",
                  fmt::format("to fail only on new faults, commit a copy of {} and name it with --known.{}",
                              shell_word(known_file.string()),
                              certificate.invocation.starts_with("--command")
                                  ? " If a condition is beyond what the subject supports, add it to "
                                    "`excludes` in the hello."
                                  : ""));
}

/// GitHub Actions obeys a line that starts with two colons, after any blanks, or that holds "##[".
std::string without_commands(std::string text) {
  for (std::size_t start = 0; start < text.size();
       start = std::min(text.find('\n', start), text.size()) + 1) {
    const auto is_no_blank = [](unsigned char c) { return c < 0x80 && c != ' '; };  // Unicode has many
    const auto first =
        std::find_if(text.begin() + static_cast<std::ptrdiff_t>(start), text.end(), is_no_blank);
    if (std::string_view(first, text.end()).starts_with("::")) text.replace(first, first + 1, "\\x3a");
  }
  for (std::size_t place = 0; (place = text.find("##[", place)) != std::string::npos;)
    text.replace(place + 1, 1, "\\x23");
  return text;
}

}  // namespace

std::string terminal_summary(const Certificate& certificate, const std::filesystem::path& folder,
                             const std::filesystem::path& known_name) {
  std::string text = terminal_triage(certificate);
  for (const CaseList& list : case_lists(certificate, 12)) {
    text += fmt::format("\n{}:\n", list.title);
    for (const std::string& line : list.lines) text += fmt::format("  {}\n", printable(line));
  }
  for (const std::string& warning : warnings(certificate)) text += labelled("Warning:", warning);
  text += terminal_counterexamples(certificate, folder) + '\n' + terminal_table(certificate);
  text += labelled("Run:", run_settings(certificate)) + labelled("Proved:", proved_text(certificate)) +
          labelled("Sampled:", sampled_text(certificate));
  const std::vector<std::string> reach = reach_lines(certificate, true);
  for (const std::string& line : reach) text += labelled(&line == reach.data() ? "Reached:" : "", line);
  const std::vector<std::string> skipped = skipped_items(certificate);
  if (skipped.empty()) text += labelled("Skipped:", "nothing");
  for (const std::string& item : skipped) text += labelled(&item == &skipped.front() ? "Skipped:" : "", item);
  if (!certificate.untested.empty()) text += labelled("Untested:", untested_text(certificate.untested));
  text += terminal_advice(certificate, folder / known_name);
  text +=
      fmt::format("\nSIMD target: {}\nReport: {}\n{}: {}\n", printable(certificate.environment.simd_target),
                  printable((folder / "report.html").string()), certificate.passed() ? "PASS" : "FAIL",
                  printable(verdict_reason(certificate)));
  return without_commands(std::move(text));
}

}  // namespace splinecert::reports
