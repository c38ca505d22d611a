#include "gate/common.hpp"

#include <fmt/format.h>

#include <algorithm>

#include <splinecert/reports/gate.hpp>

#include "certifier/conditions.hpp"
#include "findings.hpp"
#include "text.hpp"
#include "text/refuse.hpp"
#include "triage.hpp"

namespace splinecert::reports {
namespace {

/// All that is not sent, whether a limit, a flag or `excludes` says so; each with its words.
std::vector<std::pair<Condition, std::string>> exclusions_of(const Capabilities& subject) {
  std::vector<std::pair<Condition, std::string>> list = limits_as_conditions(subject);
  for (const Condition& when : subject.excludes) list.emplace_back(when, condition_text(when));
  return list;
}

std::string run_line(const Baseline& run) {
  return printable(fmt::format("{}{}{}: {}; {} passed; splinecert {}", run.subject.name,
                               run.subject.version.empty() ? "" : " ", run.subject.version,
                               grade_except(run.grade, run.faults.size(), "fault"),
                               counted(run.judged, "value"), run.version));
}

}  // namespace

void require_comparable(const Baseline& baseline, const Certificate& current) {
  if (current.shard.count > 1) {
    refuse("the runs cannot be compared: the current run is only shard {} of {}; merge the shards first",
           current.shard.index, current.shard.count);
  }
  const auto require_same = [&](std::string_view what, std::string_view before, std::string_view now) {
    if (before == now) return;
    refuse(
        "the runs cannot be compared: the {} is {} in the baseline and {} in the current run; certify with "
        "the "
        "baseline's, or accept a new baseline",
        what, printable(before), printable(now));
  };
  const auto splines = [](const std::string& digest) { return digest.empty() ? "generated" : digest; };
  const auto side = [](const Capabilities& subject) { return subject.side == Side::left ? "left" : "right"; };
  const Capabilities& before = baseline.subject;
  const Capabilities& now = current.subject;
  require_same("subject", before.name, now.name);
  require_same("seed", std::to_string(baseline.seed), std::to_string(current.seed));
  require_same("effort", to_string(baseline.effort), to_string(current.effort));
  require_same("required grade", to_string(baseline.required), to_string(current.required));
  require_same("precision", to_string(before.precision), to_string(now.precision));
  require_same("side", side(before), side(now));
  if (before.outside && now.outside)
    require_same("rule outside the domain", to_string(*before.outside), to_string(*now.outside));
  require_same("set of splines", splines(baseline.splines_digest), splines(current.splines_digest));
}

void compare_scopes(const Capabilities& before, const Capabilities& now, Complaints& all) {
  const auto narrowed = [&](bool less, std::string_view what) {
    if (less) all.push_back(fmt::format("the subject declares less, which is no longer checked: {}", what));
  };
  for (const Operation operation : before.operations)
    narrowed(std::count(now.operations.begin(), now.operations.end(), operation) == 0, to_string(operation));
  const auto old_exclusions = exclusions_of(before);
  for (const auto& exclusion : exclusions_of(now)) {
    const auto covers_it = [&](const auto& old) { return implies(exclusion.first, old.first); };
    narrowed(std::none_of(old_exclusions.begin(), old_exclusions.end(), covers_it), exclusion.second);
  }
  narrowed(now.knots > before.knots, fmt::format("knots that are not {}", to_string(now.knots)));
  narrowed(now.domain && now.domain != before.domain, "other domains");
  narrowed(before.batch_independent && !now.batch_independent, "batch_independent");
}

std::string gate_summary(const Baseline& baseline, const Certificate& current,
                         const std::vector<std::string>& found) {
  std::string text =
      fmt::format("Baseline: {}\nCurrent:  {}\n", run_line(baseline), run_line(summarize(current)));
  for (const std::string& line : found) text += line + '\n';
  if (!found.empty()) return text + fmt::format("FAIL: {}\n", counted(found.size(), "regression"));
  return text + fmt::format("PASS: no regression{}\n",
                            current.passed() ? "" : "; the current run still fails where the baseline did");
}

}  // namespace splinecert::reports
