// The rule of --margin: each check against its own baseline. It suits a subject whose bits should not change.
#include <splinecert/reports/gate.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "findings.hpp"
#include "gate/common.hpp"
#include "text.hpp"

namespace splinecert::reports {
namespace {

bool grew(double before, double now, double margin) {
  return now > negligible_ratio && now > before * margin;
}

Complaints check_regressions(const Check& before, const Check& now, double margin) {
  Complaints found;
  if (now.tally.grade > before.tally.grade && graded(before)) {
    found.push_back(fmt::format("the grade dropped from {} to {}", to_string(before.tally.grade),
                                to_string(now.tally.grade)));
  }
  const auto compare_error = [&](std::string_view what, double old_ratio, double new_ratio) {
    if (!graded(before) || !grew(old_ratio, new_ratio, margin)) return;
    found.push_back(fmt::format("the {} error over tolerance grew from {} to {}", what, ratio_text(old_ratio),
                                ratio_text(new_ratio)));
  };
  compare_error("peak", before.tally.worst_ratio, now.tally.worst_ratio);
  compare_error("RMS", before.tally.rms_ratio(), now.tally.rms_ratio());
  const auto compare_count = [&](std::string_view what, std::uint64_t old_count, std::uint64_t new_count) {
    if (new_count >= old_count) return;
    found.push_back(
        fmt::format("fewer {} are checked: {}, from {}", what, grouped(new_count), grouped(old_count)));
  };
  compare_count("cases", before.cases, now.cases);
  compare_count("values", before.tally.values, now.tally.values);
  compare_count("identities", before.identities, now.identities);
  if (before.decisive && !now.decisive) found.emplace_back("no longer counts toward the verdict");
  return found;
}

const Check* same_check(const Certificate& run, const Check& check) {
  const auto found = std::find_if(run.checks.begin(), run.checks.end(), [&](const Check& other) {
    return other.law == check.law && other.family == check.family;
  });
  return found == run.checks.end() ? nullptr : &*found;
}

void compare_checks(const Certificate& baseline, const Certificate& current, double margin, Complaints& all) {
  const auto add = [&](const Check& check, const Complaints& found) {
    if (found.empty()) return;
    all.push_back(fmt::format("law {}, family {}{}: {}", check.law, check.family,
                              check.decisive ? "" : " (not decisive)", fmt::join(found, "; ")));
  };
  for (const Check& before : baseline.checks) {
    const Check* now = same_check(current, before);
    if (now != nullptr) {
      add(before, check_regressions(before, *now, margin));
    } else if (graded(before) || before.identities > 0) {
      add(before, {"no longer checked"});
    }
  }
  // What the comparison above cannot see: a check that fails where the baseline had no such result.
  for (const Check& now : current.checks) {
    const Check* before = same_check(baseline, now);
    const bool was_judged = before != nullptr && graded(*before) && before->decisive;
    if (now.broken_identities > (before == nullptr ? 0 : before->broken_identities)) {
      add(now, {counted(now.broken_identities, "identity", "identities") + " broke in the reference"});
    } else if (!was_judged && now.decisive && now.tally.grade > current.required) {
      add(now, {fmt::format("newly judged, and fails with grade {}", to_string(now.tally.grade))});
    }
  }
}

void compare_proofs(const Certificate& baseline, const Certificate& current, Complaints& all) {
  const auto same_proof = [](const Certificate& run, const Proof& proof) {
    const auto found = std::find_if(run.proofs.begin(), run.proofs.end(), [&](const Proof& other) {
      return other.law == proof.law && other.degree == proof.degree;
    });
    return found == run.proofs.end() ? Proof{} : *found;
  };
  for (const Proof& before : baseline.proofs) {
    const std::uint64_t patterns = same_proof(current, before).patterns;
    if (patterns >= before.patterns) continue;
    all.push_back(fmt::format("law {}, degree {}: proved on {}, from {}", before.law, before.degree,
                              counted(patterns, "knot pattern"), grouped(before.patterns)));
  }
  for (const Proof& now : current.proofs) {
    if (now.broken_patterns <= same_proof(baseline, now).broken_patterns) continue;
    all.push_back(fmt::format("law {}, degree {}: the proof broke on {}", now.law, now.degree,
                              counted(now.broken_patterns, "knot pattern")));
  }
}

/// A check that was already `wrong` cannot get a worse grade, so a new fault in it shows only here.
void compare_failures(const Certificate& baseline, const Certificate& current, double margin,
                      Complaints& all) {
  for (std::size_t i = 0; i < current.counterexamples.size(); ++i) {
    const Counterexample& now = current.counterexamples[i];
    const auto covers = [&](const Counterexample& before) {
      return before.request == now.request && before.mishap == now.mishap && before.grade >= now.grade &&
             before.failures >= now.failures && !grew(before.ratio, now.ratio, margin);
    };
    if (now.decisive &&
        std::none_of(baseline.counterexamples.begin(), baseline.counterexamples.end(), covers)) {
      all.push_back(fmt::format("law {}, family {}: {} is new, or fails more often or by more", now.law,
                                now.family, counterexample_file(i).string()));
    }
  }
}

}  // namespace

std::vector<std::string> regressions(const Certificate& baseline, const Certificate& current, double margin) {
  require_usable(why_incomplete(baseline));
  require_comparable(summarize(baseline), current);
  Complaints all;
  if (const std::string why = why_incomplete(current); !why.empty()) all.push_back("the run " + why);
  compare_checks(baseline, current, margin, all);
  compare_proofs(baseline, current, all);
  compare_scopes(baseline.subject, current.subject, all);
  compare_failures(baseline, current, margin, all);
  for (std::string& line : all) line = printable(line);
  return all;
}

}  // namespace splinecert::reports
