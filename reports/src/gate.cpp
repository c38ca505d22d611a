#include <splinecert/reports/gate.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "findings.hpp"
#include "text.hpp"

namespace splinecert::reports {
namespace {

using Complaints = std::vector<std::string>;

void require_comparable(const Certificate& baseline, const Certificate& current) {
  const auto refuse = [](const std::string& why) {
    throw std::invalid_argument("the runs cannot be compared: " + printable(why));
  };
  for (const Certificate* run : {&baseline, &current}) {
    if (run->shard.count == 1) continue;
    refuse(fmt::format("the {} is only shard {} of {}; merge the shards first",
                       run == &baseline ? "baseline" : "current run", run->shard.index, run->shard.count));
  }
  const auto require_same = [&](std::string_view what, std::string_view before, std::string_view now) {
    if (before == now) return;
    refuse(
        fmt::format("the {} is {} in the baseline and {} in the current run; certify with the baseline's, or "
                    "accept a new baseline",
                    what, before, now));
  };
  const auto splines = [](const Certificate& run) {
    return run.splines_digest.empty() ? "generated" : run.splines_digest;
  };
  require_same("subject", baseline.subject.name, current.subject.name);
  require_same("seed", std::to_string(baseline.seed), std::to_string(current.seed));
  require_same("effort", to_string(baseline.effort), to_string(current.effort));
  require_same("required grade", to_string(baseline.required), to_string(current.required));
  require_same("precision", to_string(baseline.subject.precision), to_string(current.subject.precision));
  require_same("set of splines", splines(baseline), splines(current));
  if (!judged_anything(baseline)) refuse("the baseline judged nothing; accept a new baseline");
}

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

/// Cases are fitted to what a subject declares, so it can declare less and still be sent as many.
void compare_declarations(const Capabilities& before, const Capabilities& now, Complaints& all) {
  const auto narrowed = [&](std::string_view what, bool less) {
    if (less) all.push_back(fmt::format("the subject declares less, which is no longer checked: {}", what));
  };
  for (const Operation operation : before.operations) {
    narrowed(to_string(operation), std::count(now.operations.begin(), now.operations.end(), operation) == 0);
  }
  narrowed("min_degree", now.min_degree > before.min_degree);
  narrowed("max_degree", now.max_degree < before.max_degree);
  narrowed("min_variables", now.min_variables > before.min_variables);
  narrowed("max_variables", now.max_variables < before.max_variables);
  narrowed("min_components", now.min_components > before.min_components);
  narrowed("max_components", now.max_components < before.max_components);
  narrowed("max_derivative", now.max_derivative < before.max_derivative);
  narrowed("above_degree", before.above_degree && !now.above_degree);
  narrowed("unclamped", before.unclamped && !now.unclamped);
  narrowed("jumps", before.jumps && !now.jumps);
  narrowed("degenerate", before.degenerate && !now.degenerate);
  narrowed("rational", before.rational && !now.rational);
  narrowed("batch_independent", before.batch_independent && !now.batch_independent);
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
  if (!current.stopped.empty() && current.stopped != baseline.stopped) {
    all.push_back("the run stopped early: " + current.stopped);
  }
}

}  // namespace

std::vector<std::string> regressions(const Certificate& baseline, const Certificate& current, double margin) {
  require_comparable(baseline, current);
  Complaints all;
  compare_checks(baseline, current, margin, all);
  compare_proofs(baseline, current, all);
  compare_declarations(baseline.subject, current.subject, all);
  compare_failures(baseline, current, margin, all);
  for (std::string& line : all) line = printable(line);
  return all;
}

std::string gate_summary(const Certificate& baseline, const Certificate& current, double margin,
                         const std::vector<std::string>& found) {
  const auto run = [](const Certificate& certificate) {
    return printable(fmt::format("{}, grade {}, {}", subject_title(certificate),
                                 to_string(certificate.grade()), certificate.passed() ? "pass" : "fail"));
  };
  std::string text =
      fmt::format("Baseline: {}\nCurrent:  {}\nMargin:   peak and RMS error may grow {} times\n",
                  run(baseline), run(current), margin);
  if (baseline.environment.version != current.environment.version) {
    text +=
        printable_lines(fmt::format("Note:     the baseline is from splinecert {}, whose cases may differ",
                                    printable(baseline.environment.version)));
  }
  for (const std::string& line : found) text += line + '\n';
  if (!found.empty()) return text + fmt::format("FAIL: {}\n", counted(found.size(), "regression"));
  return text + fmt::format("PASS: no regression in {}{}\n", counted(baseline.checks.size(), "check"),
                            current.passed() ? "" : "; the current run still fails where the baseline did");
}

}  // namespace splinecert::reports
