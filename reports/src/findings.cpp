#include "findings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>

#include "text.hpp"

namespace splinecert::reports {
namespace {

/// Sums the checks that are decisive, or those that are not, over equal values of `key`.
std::vector<Check> totals_by(const Certificate& certificate, bool decisive, std::string Check::* key) {
  std::vector<Check> totals;
  for (const Check& check : certificate.checks) {
    if (check.decisive != decisive) continue;
    const auto total = std::find_if(totals.begin(), totals.end(),
                                    [&](const Check& other) { return other.*key == check.*key; });
    if (total == totals.end()) {
      totals.push_back(check);
    } else {
      *total += check;
    }
  }
  return totals;
}

SummaryRow summary_row(std::string name, const Check& total, Grade required) {
  SummaryRow row{std::move(name), grouped(total.cases), "not run", "-", fails(total, required)};
  if (total.identities > 0) row.grade = "reference only";
  if (graded(total)) {
    row.grade = to_string(total.tally.grade);
    row.ratio = ratio_text(total.tally.worst_ratio);
  }
  if (total.broken_identities > 0) row.grade = "reference broken";
  return row;
}

std::uint64_t broken_in_reference(const Certificate& certificate) {
  std::uint64_t broken = 0;
  for (const Check& check : certificate.checks) broken += check.broken_identities;
  for (const Proof& proof : certificate.proofs) broken += proof.broken_patterns;
  return broken;
}

}  // namespace

bool graded(const Check& check) {
  return check.tally.values > 0 || check.tally.grade != Grade::rounded;
}

bool fails(const Check& check, Grade required) {
  return check.broken_identities > 0 || (check.decisive && check.tally.grade > required);
}

bool judged_anything(const Certificate& certificate) {
  return std::any_of(certificate.checks.begin(), certificate.checks.end(),
                     [](const Check& check) { return check.decisive && graded(check); });
}

std::string check_text(const Check& check) {
  std::string text = counted(check.cases, "case");
  if (graded(check)) {
    text += fmt::format(", {}; grade {}; worst error over tolerance {}", counted(check.tally.values, "value"),
                        to_string(check.tally.grade), ratio_text(check.tally.worst_ratio));
  } else {
    text += "; no value of the subject was judged";
  }
  if (check.identities > 0) {
    text += fmt::format("; identities in the reference: {} tested, {} broken", grouped(check.identities),
                        grouped(check.broken_identities));
  }
  return check.decisive ? text : text + "; not decisive";
}

std::vector<Check> law_totals(const Certificate& certificate) {
  return totals_by(certificate, true, &Check::law);
}

std::vector<Check> undecisive_totals(const Certificate& certificate) {
  return totals_by(certificate, false, &Check::family);
}

std::vector<SummaryRow> summary_rows(const Certificate& certificate) {
  std::vector<SummaryRow> rows;
  for (const Check& total : law_totals(certificate)) {
    rows.push_back(summary_row(total.law, total, certificate.required));
  }
  for (const Check& total : undecisive_totals(certificate)) {
    rows.push_back(
        summary_row(fmt::format("family {} (not decisive)", total.family), total, certificate.required));
  }
  return rows;
}

std::string subject_title(const Certificate& certificate) {
  const Capabilities& subject = certificate.subject;
  return subject.version.empty() ? subject.name : subject.name + " " + subject.version;
}

std::string run_settings(const Certificate& certificate) {
  std::string text = fmt::format("seed {}, effort {}", certificate.seed, to_string(certificate.effort));
  if (certificate.subject.precision != Precision::float64) {
    text += fmt::format(", {}", to_string(certificate.subject.precision));
  }
  if (!certificate.splines_digest.empty())
    text += fmt::format(", given splines ({})", certificate.splines_digest);
  if (certificate.shard.count > 1) {
    text += fmt::format(", shard {}/{}", certificate.shard.index, certificate.shard.count);
  }
  return text;
}

std::string_view tolerance_name(Grade required) {
  return required <= Grade::componentwise ? "componentwise" : "normwise";
}

std::string_view grade_meaning(Grade grade) {
  constexpr std::array<std::string_view, 6> meanings{
      "the exact value, rounded to nearest",
      "as accurate as if each coefficient had been rounded a few times",
      "accurate to a few roundings of the largest coefficient that is active at the point",
      "accurate for a point a few roundings away from the one asked for",
      "right to at least half the digits of the largest active coefficient",
      "off in more than half its digits, or a NaN, a crash, a hang or a refusal"};
  return meanings.at(static_cast<std::size_t>(grade));
}

std::string verdict_reason(const Certificate& certificate) {
  const std::string subject = subject_title(certificate);
  std::string text;
  if (const std::uint64_t broken = broken_in_reference(certificate); broken > 0) {
    text = fmt::format("{} failed in the reference, which is a fault in splinecert itself; ",
                       counted(broken, "identity", "identities"));
  }
  if (!certificate.stopped.empty()) text += fmt::format("the run stopped early: {}; ", certificate.stopped);
  if (judged_anything(certificate)) {
    text += fmt::format("{} has grade {}; {} is required", subject, to_string(certificate.grade()),
                        to_string(certificate.required));
  } else {
    text += fmt::format("no result of {} that counts toward the verdict was judged", subject);
  }
  if (certificate.shard.count > 1) {
    text += fmt::format("; this is only shard {} of {}, so merge them all for the run's verdict",
                        certificate.shard.index, certificate.shard.count);
  }
  return text;
}

std::string proved_text(const Certificate& certificate) {
  if (certificate.proofs.empty()) return "nothing in this run";
  std::set<std::string> laws;
  std::uint64_t patterns = 0;
  std::uint64_t broken = 0;
  int degree = 0;
  for (const Proof& proof : certificate.proofs) {
    laws.insert(proof.law);
    patterns += proof.patterns;
    broken += proof.broken_patterns;
    degree = std::max(degree, proof.degree);
  }
  return fmt::format("{} in the reference, for all x, in {} of knot patterns up to degree {}{}",
                     counted(laws.size(), "law"), counted(patterns, "check"), degree,
                     broken > 0 ? fmt::format("; {} of them FAILED", grouped(broken)) : "");
}

std::string sampled_text(const Certificate& certificate) {
  std::uint64_t cases = 0;
  std::uint64_t identities = 0;
  for (const Check& check : certificate.checks) {
    cases += check.cases;
    identities += check.identities;
  }
  return fmt::format("{} of the subject, and {} in the reference, in {}",
                     counted(certificate.values(), "value"),
                     counted(identities, "exact identity", "exact identities"), counted(cases, "case"));
}

std::vector<std::string> skipped_items(const Certificate& certificate) {
  std::vector<std::string> items;
  for (const auto& [reason, requests] : certificate.skipped) {
    items.push_back(fmt::format("{} ({})", reason, counted(requests, "request")));
  }
  if (!certificate.untested.empty()) {
    items.push_back(fmt::format("not declared by the subject: {}", fmt::join(certificate.untested, ", ")));
  }
  return items;
}

std::filesystem::path counterexample_file(std::size_t index) {
  return fmt::format("counterexamples/case-{}.json", index + 1);
}

std::string counterexample_title(const Certificate& certificate, std::size_t index) {
  const Counterexample& found = certificate.counterexamples[index];
  return fmt::format("Counterexample {}: {}, family {}{}", index + 1, found.law, found.family,
                     found.decisive ? "" : " (not decisive)");
}

std::string replay_command(const Certificate& certificate, std::size_t index,
                           const std::filesystem::path& folder) {
  const std::string file = (folder / counterexample_file(index)).string();
  return fmt::format("splinecert replay {}{}{}", shell_word(file.starts_with('-') ? "./" + file : file),
                     certificate.invocation.empty() ? "" : " ", certificate.invocation);
}

}  // namespace splinecert::reports
