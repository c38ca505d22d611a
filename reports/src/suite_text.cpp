#include "suite_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <span>

#include "text.hpp"

namespace splinecert::reports {

std::string suite_standing(const Certificate& certificate) {
  const std::vector<CaseOutcome>& cases = certificate.suite->cases;
  const auto with = [&](CaseStatus status) {
    return static_cast<std::uint64_t>(std::ranges::count(cases, status, &CaseOutcome::status));
  };
  const std::uint64_t passed = with(CaseStatus::passed) + with(CaseStatus::near);
  std::string text =
      fmt::format("{} of {} pass", grouped(passed), counted(passed + with(CaseStatus::failed), "case"));
  if (!certificate.suite->compared) return text;
  const auto regressions = std::ranges::count_if(cases, &CaseOutcome::is_regression);
  text += regressions == 0 ? ", with no regression" : ", with " + counted(regressions, "regression");
  const auto mended = std::ranges::count(cases, CaseChange::mended, &CaseOutcome::change);
  return mended == 0 ? text : fmt::format("{}, and {} mended", text, grouped(mended));
}

std::vector<CaseList> case_lists(const Certificate& certificate, std::size_t most) {
  std::vector<CaseList> lists;
  const auto add = [&](std::string_view title, const auto& belongs) {
    std::vector<const CaseOutcome*> chosen;
    for (const CaseOutcome& each : certificate.suite->cases) {
      if (belongs(each)) chosen.push_back(&each);
    }
    if (chosen.empty()) return;
    // Within a tier the operations take turns, so that a short list shows them all.
    std::map<const CaseOutcome*, std::pair<Tier, int>> rank;
    std::map<std::pair<Tier, std::string>, int> seen;
    for (const CaseOutcome* each : chosen)
      rank[each] = {each->tier, seen[{each->tier, each->id.substr(0, each->id.find('/'))}]++};
    std::ranges::stable_sort(chosen, {}, [&](const CaseOutcome* each) { return rank[each]; });
    const auto everyday = std::ranges::count(chosen, Tier::everyday, &CaseOutcome::tier);
    CaseList& list = lists.emplace_back(CaseList{
        fmt::format("{} ({}, {} of them everyday)", title, counted(chosen.size(), "case"), grouped(everyday)),
        {}});
    for (const CaseOutcome* each : std::span(chosen).first(std::min(most, chosen.size())))
      list.lines.push_back(describe(*each));
    if (chosen.size() > most)
      list.lines.push_back(
          fmt::format("and {} more, which certificate.json lists", grouped(chosen.size() - most)));
  };
  if (!certificate.suite) return lists;
  if (!certificate.suite->compared)
    add("Failed", [](const CaseOutcome& each) { return each.status == CaseStatus::failed; });
  add("Regressions", [](const CaseOutcome& each) { return each.is_regression(); });
  add("Mended", [](const CaseOutcome& each) { return each.change == CaseChange::mended; });
  add("Failed, but newer or harsher than the expectations",
      [](const CaseOutcome& each) { return each.change == CaseChange::newer; });
  return lists;
}

std::vector<std::string> coverage_gaps(const Certificate& certificate) {
  std::vector<std::string> gaps;
  std::vector<std::string> never;
  if (certificate.shard.count > 1) return gaps;  // another shard may have them
  for (const auto& [name, coverage] : certificate.coverage) {
    const bool is_share = name == "everyday" || name == "unexcluded";
    if (!is_share && coverage.judged == 0) never.push_back(name);
    if (!is_share || 2 * coverage.judged >= coverage.asked) continue;
    gaps.push_back(fmt::format(
        fmt::runtime(name == "everyday"
                         ? "only {} of {} everyday requests were judged"
                         : "its `excludes` leave only {} of the suite's {} everyday cases within its limits"),
        grouped(coverage.judged), grouped(coverage.asked)));
  }
  if (!never.empty())
    gaps.push_back(fmt::format("it declares {}, but no such request was judged", fmt::join(never, ", ")));
  return gaps;
}

std::vector<std::string> reach_lines(const Certificate& certificate, bool briefly) {
  std::vector<std::string> lines;
  std::vector<std::string> others;
  for (const char* measure : {"degree", "variables", "order", "components", "knots", "points"}) {
    std::map<std::uint64_t, std::vector<std::string>, std::greater<>> by_reach;
    for (const auto& [name, coverage] : certificate.coverage) {
      if (coverage.reached.contains(measure)) by_reach[coverage.reached.at(measure)].push_back(name);
    }
    if (briefly && !lines.empty()) {
      if (!by_reach.empty())
        others.push_back(fmt::format("{} {}", measure, grouped(by_reach.begin()->first)));
      continue;
    }
    std::vector<std::string> parts;
    for (const auto& [most, names] : by_reach)
      parts.push_back(by_reach.size() == 1 ? grouped(most)
                                           : fmt::format("{} in {}", grouped(most), fmt::join(names, ", ")));
    if (!parts.empty()) lines.push_back(fmt::format("{} up to {}", measure, fmt::join(parts, "; ")));
  }
  if (!others.empty())
    lines.push_back(
        fmt::format("at most: {}; the report has these for each operation", fmt::join(others, ", ")));
  return lines;
}

}  // namespace splinecert::reports
