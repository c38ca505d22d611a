#include "findings.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <set>
#include <span>

#include "certifier/format.hpp"
#include "text.hpp"

namespace splinecert::reports {
namespace {

/// The laws that are named for an operation, but evaluate its exact result on a subject that lacks it.
constexpr std::array<std::pair<std::string_view, Operation>, 5> named_for{
    {{"knot-insertion", Operation::insert_knot},
     {"degree-elevation", Operation::elevate_degree},
     {"bezier-extraction", Operation::extract_bezier},
     {"integral", Operation::integrate},
     {"integral", Operation::antiderivative}}};

bool lacks_its_operation(const Capabilities& subject, std::string_view law) {
  bool is_named = false;
  for (const auto& [name, operation] : named_for) {
    if (name != law) continue;
    if (std::count(subject.operations.begin(), subject.operations.end(), operation) > 0) return false;
    is_named = true;
  }
  return is_named;
}

/// Sums the checks that are decisive, or those that are not, over equal values of `key`.
std::vector<Check> totals_by(const std::vector<Check>& checks, bool decisive, std::string Check::* key) {
  std::vector<Check> totals;
  for (const Check& check : checks) {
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

std::string failure_mark(const Certificate& certificate, const Check& total) {
  if (!fails(total, certificate.required)) return "";
  if (certificate.suite) return certificate.passed() ? "expected" : "see the cases";
  if (certificate.causes.empty() || total.broken_identities > 0) return "FAIL";
  if (total.failures == 0) return has_new_cause(certificate) ? "see the faults" : "known";
  return fmt::format("apart from {} of {}", grouped(total.failures), counted(total.tally.values, "value"));
}

void add_row(std::vector<SummaryRow>& rows, std::string name, const Check& total,
             const Certificate& certificate) {
  SummaryRow row{std::move(name), grouped(total.cases), "uninformative", "-",
                 failure_mark(certificate, total)};
  if (graded(total)) {
    const Tally shown = without_faults(certificate, total).tally;
    row.grade = to_string(shown.grade);
    row.ratio = ratio_text(shown.worst_ratio);
  }
  if (total.broken_identities > 0) row.grade = "reference broken";
  if (has_row(total)) rows.push_back(std::move(row));
}

}  // namespace

bool graded(const Check& check) {
  return check.tally.values > 0 || (check.tally.uninformative == 0 && check.tally.grade != Grade::rounded);
}

bool has_row(const Check& check) {
  return graded(check) || check.tally.uninformative > 0 || check.broken_identities > 0;
}

bool fails(const Check& check, Grade required) {
  return check.broken_identities > 0 || (check.decisive && check.tally.grade > required);
}

bool judged_anything(const Certificate& certificate) {
  return std::any_of(certificate.checks.begin(), certificate.checks.end(),
                     [](const Check& check) { return check.decisive && graded(check); });
}

Tally decisive_tally(const Certificate& certificate) {
  Tally tally;
  for (const Check& check : certificate.checks) {
    if (check.decisive) tally += check.tally;
  }
  return tally;
}

std::uint64_t passing_values(const Certificate& certificate) {
  std::uint64_t values = decisive_tally(certificate).values;
  for (const Cause& cause : certificate.causes) values -= std::min(values, cause.failures);
  return values;
}

std::uint64_t unsupported_requests(const Certificate& certificate) {
  std::uint64_t total = 0;
  for (const auto& [reason, requests] : certificate.unsupported) total += requests;
  return total;
}

std::uint64_t broken_in_reference(const Certificate& certificate) {
  std::uint64_t broken = 0;
  for (const Check& check : certificate.checks) broken += check.broken_identities;
  for (const Proof& proof : certificate.proofs) broken += proof.broken_patterns;
  return broken;
}

bool has_new_cause(const Certificate& certificate) {
  return std::any_of(certificate.causes.begin(), certificate.causes.end(),
                     [](const Cause& cause) { return !cause.known; });
}

bool changes_known(const Certificate& certificate) {
  return std::ranges::any_of(certificate.causes,
                             [](const Cause& cause) { return !cause.known && !cause.unfinished; }) ||
         std::ranges::any_of(certificate.known,
                             [](const KnownResult& entry) { return !entry.growth().empty(); });
}

Check without_faults(const Certificate& certificate, Check check) {
  if (certificate.causes.empty() || !check.decisive || check.failures == 0 ||
      check.failures >= check.tally.values)
    return check;
  check.tally = {check.tally.values - check.failures, check.passing_grade, check.passing_ratio};
  return check;
}

std::string check_text(const Check& check) {
  std::string text = counted(check.cases, "case");
  if (graded(check)) {
    text += fmt::format(", {}; grade {}; worst error over tolerance {}", counted(check.tally.values, "value"),
                        to_string(check.tally.grade), ratio_text(check.tally.worst_ratio));
  } else {
    text += "; no value of the subject was judged";
  }
  if (check.tally.uninformative > 0)
    text += fmt::format("; {} uninformative", grouped(check.tally.uninformative));
  if (check.identities > 0) {
    text += fmt::format("; identities in the reference: {} tested, {} broken", grouped(check.identities),
                        grouped(check.broken_identities));
  }
  return check.decisive ? text : text + "; it does not count toward the verdict";
}

std::vector<Check> shown_checks(const Certificate& certificate) {
  std::vector<Check> shown;
  std::vector<Check> folded;
  for (const Check& check : certificate.checks) {
    const bool folds = check.broken_identities == 0 && lacks_its_operation(certificate.subject, check.law);
    (folds ? folded : shown).push_back(check);
  }
  for (const bool decisive : {true, false}) {
    for (Check& total : totals_by(folded, decisive, &Check::family)) {
      total.law = "values of derived splines";
      shown.push_back(std::move(total));
    }
  }
  return shown;
}

std::vector<Check> law_totals(const Certificate& certificate) {
  return totals_by(certificate.checks, true, &Check::law);
}

std::vector<Check> undecisive_totals(const Certificate& certificate) {
  return totals_by(certificate.checks, false, &Check::family);
}

std::vector<SummaryRow> summary_rows(const Certificate& certificate) {
  std::vector<SummaryRow> rows;
  for (const Check& total : totals_by(shown_checks(certificate), true, &Check::law))
    add_row(rows, total.law, total, certificate);
  for (const Check& total : undecisive_totals(certificate))
    add_row(rows, fmt::format("family {} (not counted)", total.family), total, certificate);
  return rows;
}

std::string subject_title(const Certificate& certificate) {
  const Capabilities& subject = certificate.subject;
  return subject.version.empty() ? subject.name : subject.name + " " + subject.version;
}

std::string run_settings(const Certificate& certificate) {
  std::string text = certificate.suite
                         ? fmt::format("version {} of the suite", certificate.suite->version)
                         : fmt::format("seed {}, effort {}", certificate.seed, to_string(certificate.effort));
  if (certificate.suite && !certificate.suite->patterns.empty())
    text += fmt::format(", only {}", fmt::join(certificate.suite->patterns, " and "));
  if (certificate.subject.precision != Precision::float64) {
    const std::string_view name = to_string(certificate.subject.precision);
    text += fmt::format(", {}{}", name, name.front() <= '9' ? " bits" : "");
  }
  if (certificate.tier != Tier::stress) text += fmt::format(", tier {}", to_string(certificate.tier));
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
  if (certificate.suite)
    return fmt::format("{} of the subject, in {}", counted(certificate.values(), "value"),
                       counted(cases, "case"));
  return fmt::format("{} of the subject, and {} in the reference, in {}",
                     counted(certificate.values(), "value"),
                     counted(identities, "exact identity", "exact identities"), counted(cases, "case"));
}

std::vector<std::string> skipped_items(const Certificate& certificate) {
  std::vector<std::string> items;
  for (const auto& [reason, count] : certificate.skipped) {  // each reason names what it counts
    items.push_back(fmt::format("{} ({})", reason, grouped(count)));
  }
  // A reason may hold the request's numbers, so there can be as many as requests.
  constexpr std::size_t most_reasons = 8;
  std::vector<std::pair<std::string, std::uint64_t>> unsupported(certificate.unsupported.begin(),
                                                                 certificate.unsupported.end());
  std::stable_sort(unsupported.begin(), unsupported.end(),
                   [](const auto& a, const auto& b) { return a.second > b.second; });
  std::uint64_t rest = unsupported_requests(certificate);
  for (const auto& [reason, requests] :
       std::span(unsupported).first(std::min(unsupported.size(), most_reasons))) {
    items.push_back(fmt::format("unsupported: {} ({})", reason, counted(requests, "request")));
    rest -= requests;
  }
  if (rest > 0) items.push_back(fmt::format("unsupported for other reasons ({})", counted(rest, "request")));
  if (const Format format(certificate.subject.precision); format.is_coarse()) {
    constexpr int cubic_allowance = 36;  // C, as docs/grades.md defines it
    items.push_back(
        fmt::format("small errors, which {} hides: on a cubic curve, an error fails only if it is over "
                    "{:.2g}% of the largest active coefficient",
                    to_string(format.precision), 100 * cubic_allowance * format.unit().narrow()));
  }
  if (const std::uint64_t values = certificate.uninformative(); values > 0) {
    items.push_back(fmt::format("uninformative, with a tolerance too wide to tell right from wrong ({})",
                                counted(values, "value")));
  }
  return items;
}

std::filesystem::path counterexample_file(std::size_t index) {
  return fmt::format("counterexamples/case-{}.json", index + 1);
}

std::string replay_command(const Certificate& certificate, std::size_t index,
                           const std::filesystem::path& folder) {
  const std::string file = (folder / counterexample_file(index)).string();
  return fmt::format("splinecert replay {}{}{}", shell_word(file.starts_with('-') ? "./" + file : file),
                     certificate.invocation.empty() ? "" : " ", certificate.invocation);
}

}  // namespace splinecert::reports
