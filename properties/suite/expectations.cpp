// What is expected of each case, and whether a run has kept to it.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <queue>

#include "suite/cases.hpp"
#include "text/refuse.hpp"

namespace splinecert {
namespace {

/// Other roundings move an error by a small factor. One that grows by more than this is another error.
constexpr double allowed_growth = 16;

bool is_judged(CaseStatus status) {
  return status <= CaseStatus::failed;
}

const SuiteRun& suite_of(const Certificate& certificate) {
  if (!certificate.suite) refuse("this is a random search, and expectations are for a run of the suite");
  return *certificate.suite;
}

std::string result_text(const CaseOutcome& outcome) {
  const std::string_view what =
      outcome.status == CaseStatus::failed ? to_string(outcome.symptom) : to_string(outcome.status);
  const bool has_size = outcome.status == CaseStatus::near ||
                        (outcome.status == CaseStatus::failed && std::isfinite(outcome.error));
  return has_size ? fmt::format("{}, {:.2g} times the tolerance", what, outcome.error) : std::string(what);
}

/// The patterns that match an id by its start, by one of its parts, or by its operation and one part.
std::vector<std::string> patterns_of(std::string_view id) {
  std::vector<std::string> patterns;
  const std::string_view operation = id.substr(0, id.find('/'));
  for (std::size_t slash = operation.size(); slash < id.size(); slash = id.find('/', slash + 1)) {
    const std::size_t next = id.find('/', slash + 1);
    const std::string part = next == std::string_view::npos
                                 ? std::string(id.substr(slash))
                                 : fmt::format("{}/*", id.substr(slash, next - slash));
    patterns.push_back(fmt::format("{}/*", id.substr(0, slash)));
    patterns.push_back("*" + part);
    if (slash > operation.size()) patterns.push_back(fmt::format("{}/*{}", operation, part));
  }
  return patterns;
}

/// Few entries for the cases of one status: each time the pattern that adds the most, of those that match no
/// case that was judged, nor an unsupported one if they are of cases that are out of scope.
void add_compactly(const std::vector<CaseOutcome>& cases, CaseStatus status, bool with_patterns,
                   std::vector<CaseOutcome>& entries) {
  std::map<std::string, std::vector<std::size_t>> members;
  for (std::size_t i = 0; i < cases.size(); ++i) {
    if (cases[i].status != status) continue;
    members[cases[i].id].push_back(i);
    if (!with_patterns) continue;
    for (std::string& pattern : patterns_of(cases[i].id)) members[std::move(pattern)].push_back(i);
  }
  for (const CaseOutcome& other : cases) {
    if (other.status >= status || members.empty()) continue;
    for (const std::string& pattern : patterns_of(other.id)) members.erase(pattern);
  }
  using Rank = std::tuple<std::size_t, bool, std::ptrdiff_t, const std::string*>;
  const auto is_after = [](const Rank& a, const Rank& b) {
    return std::tie(std::get<0>(a), std::get<1>(a), std::get<2>(a), *std::get<3>(b)) <
           std::tie(std::get<0>(b), std::get<1>(b), std::get<2>(b), *std::get<3>(a));
  };
  std::priority_queue<Rank, std::vector<Rank>, decltype(is_after)> queue(is_after);
  for (const auto& [pattern, list] : members)
    queue.emplace(list.size(), pattern.find('*') == std::string::npos, -std::ssize(pattern), &pattern);
  std::vector<bool> covered(cases.size());
  // A whole operation is the easiest entry to read, so those go first.
  for (const auto& [pattern, list] : members) {
    if (pattern.find('/') + 2 != pattern.size() || !pattern.ends_with("/*") || pattern.starts_with('*'))
      continue;
    entries.push_back({pattern, status});
    for (const std::size_t i : list) covered[i] = true;
  }
  for (; !queue.empty();) {
    Rank best = queue.top();
    queue.pop();
    const std::vector<std::size_t>& list = members.at(*std::get<3>(best));
    const auto added =
        static_cast<std::size_t>(std::ranges::count_if(list, [&](std::size_t i) { return !covered[i]; }));
    if (added == std::exchange(std::get<0>(best), added)) {
      entries.push_back({*std::get<3>(best), status});
      for (const std::size_t i : list) covered[i] = true;
    } else if (added > 0) {
      queue.push(best);
    }
  }
}

}  // namespace

std::string_view to_string(CaseStatus status) {
  return std::array{"passed", "near", "failed", "unsupported", "out of scope"}.at(
      static_cast<std::size_t>(status));
}

std::string_view to_string(CaseChange change) {
  return std::array{"none", "mended", "newer", "broken", "worse", "lost"}.at(
      static_cast<std::size_t>(change));
}

std::string describe(const CaseOutcome& outcome) {
  if (outcome.change == CaseChange::none) return fmt::format("{}: {}", outcome.id, result_text(outcome));
  return fmt::format("{}: {}: {}{}{}", to_string(outcome.change), outcome.id, result_text(outcome),
                     outcome.was.empty() ? "" : "; before: ", outcome.was);
}

Expectations expectations_of(const Certificate& certificate) {
  const SuiteRun& run = suite_of(certificate);
  Expectations expected{run.version, certificate.subject.name, certificate.required, certificate.tier,
                        certificate.subject.routines};
  for (const CaseOutcome& each : run.cases) {
    if (each.status == CaseStatus::near || each.status == CaseStatus::failed)
      expected.cases.push_back({each.id, each.status, each.symptom, each.error});
  }
  // A pattern from a part of the suite might match a case of the rest.
  const bool is_whole = run.patterns.empty() && certificate.shard.count == 1;
  std::vector<CaseOutcome> cases = run.cases;
  std::erase_if(cases,
                [](const CaseOutcome& each) { return each.id.ends_with('*'); });  // routines that are gone
  for (const CaseStatus status : {CaseStatus::unsupported, CaseStatus::out_of_scope})
    add_compactly(cases, status, is_whole, expected.cases);
  std::ranges::sort(expected.cases, {}, [](const CaseOutcome& each) {
    return std::pair(std::max(each.status, CaseStatus::failed), std::string_view(each.id));
  });
  return expected;
}

Comparer::Comparer(const Expectations& expected, const Certificate& certificate)
    : expected_(&expected), format_(certificate.subject.precision) {
  if (expected.required != certificate.required) {
    refuse(
        "the expectations are for the grade {0}, and this run requires {1}; require {0}, or write them anew",
        to_string(expected.required), to_string(certificate.required));
  }
  if (expected.suite > suite_of(certificate).version)
    refuse("the expectations are for version {} of the suite, and this is version {}; use a newer splinecert",
           expected.suite, suite_of(certificate).version);
  for (const CaseOutcome& each : expected.cases) {
    if (each.id.find('*') == std::string::npos) {
      by_id_[each.id] = &each;
    } else if (!is_judged(each.status)) {
      patterns_.push_back(&each);
    }
  }
}

const CaseOutcome* Comparer::listed(const std::string& id) const {
  if (const auto found = by_id_.find(id); found != by_id_.end()) return found->second;
  const auto found =
      std::ranges::find_if(patterns_, [&](const CaseOutcome* each) { return matches(each->id, id); });
  return found == patterns_.end() ? nullptr : *found;
}

// `inaccurate` ends at about 1 / sqrt(u) tolerances, and an error that only crosses that line is no graver.
bool Comparer::is_worse(const CaseOutcome& now, const CaseOutcome& was) const {
  if (now.symptom < SymptomKind::wrong_value || was.symptom < SymptomKind::wrong_value)
    return now.symptom < was.symptom;
  return now.error > allowed_growth * std::max(was.error, near_share) ||
         (now.symptom < was.symptom && std::log2(now.error) > format_.digits() / 2.0);
}

void Comparer::set_change(CaseOutcome& now) const {
  now.change = CaseChange::none;
  now.was.clear();
  const bool failed = now.status == CaseStatus::failed;
  if (now.since > expected_->suite || now.tier > expected_->tier) {
    if (failed) now.change = CaseChange::newer;
    return;
  }
  if (is_judged(now.status) && !failed && !by_id_.contains(now.id)) return;
  const CaseOutcome* entry = listed(now.id);
  const CaseOutcome was = entry != nullptr ? *entry : CaseOutcome{};
  // A routine that is new has lost nothing.
  const std::string_view head = std::string_view(now.id).substr(0, now.id.find('/'));
  const std::size_t at = head.find('@');
  const bool is_new =
      at != std::string_view::npos && std::ranges::none_of(expected_->routines, [&](const auto& item) {
        return to_string(item.first) == head.substr(0, at) &&
               std::ranges::count(item.second, head.substr(at + 1)) > 0;
      });
  if (!is_judged(now.status)) {
    if (is_judged(was.status) && !is_new) now.change = CaseChange::lost;
  } else if (!failed) {
    // One that barely failed may pass by other roundings, and is not mended by that.
    if (was.status == CaseStatus::failed && (now.status == CaseStatus::passed || was.error > allowed_growth))
      now.change = CaseChange::mended;
  } else if (was.status == CaseStatus::passed || !is_judged(was.status)) {
    now.change = CaseChange::broken;
  } else if (is_worse(now, was)) {
    now.change = was.status == CaseStatus::near ? CaseChange::broken : CaseChange::worse;
  }
  if (now.change != CaseChange::none) now.was = is_new ? "no such routine" : result_text(was);
}

void apply_expectations(Certificate& certificate, const Expectations& expected) {
  const Comparer comparer(expected, certificate);
  std::vector<CaseOutcome>& cases = certificate.suite->cases;
  std::erase_if(cases, [](const CaseOutcome& each) { return each.id.ends_with('*'); });
  for (CaseOutcome& each : cases) comparer.set_change(each);
  for (const auto& [operation, names] : expected.routines) {
    const auto still = certificate.subject.routines.find(operation);
    for (const std::string& name : names) {
      if (still != certificate.subject.routines.end() && std::ranges::count(still->second, name) > 0)
        continue;
      cases.push_back({.id = fmt::format("{}@{}/*", to_string(operation), name),
                       .status = CaseStatus::out_of_scope,
                       .change = CaseChange::lost,
                       .was = "the routine was declared"});
    }
  }
  std::ranges::sort(cases, {}, &CaseOutcome::id);
  certificate.suite->compared = true;
  std::erase_if(certificate.counterexamples, [&](const Counterexample& found) {
    const auto its = std::ranges::lower_bound(cases, found.family, {}, &CaseOutcome::id);
    return its == cases.end() || its->change == CaseChange::none;
  });
}

}  // namespace splinecert
