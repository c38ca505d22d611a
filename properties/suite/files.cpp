// expected.json, and the cases in a certificate.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "certifier/protocol.hpp"
#include "certifier/suite_json.hpp"
#include "suite/cases.hpp"
#include "text/refuse.hpp"

namespace splinecert {
namespace {

constexpr int expected_format = 1;

template <class Enum>
Enum read_name(const Json& name, Enum last) {
  std::vector<std::string_view> names;
  for (int i = 0; i <= static_cast<int>(last); ++i) {
    if (names.emplace_back(to_string(static_cast<Enum>(i))) == name.text()) return static_cast<Enum>(i);
  }
  name.refuse(fmt::format("one of {}", fmt::join(names, ", ")));
}

/// An error has two digits, so that a diff shows only those that have moved. An infinite one is left out.
std::vector<JsonMember> result_members(const CaseOutcome& outcome) {
  std::vector<JsonMember> members{{"id", outcome.id}, {"result", to_string(outcome.status)}};
  if (outcome.status == CaseStatus::failed) members.push_back({"symptom", to_string(outcome.symptom)});
  if (outcome.error > 0 && std::isfinite(outcome.error))
    members.push_back({"error", JsonText::brief(outcome.error, 2)});
  return members;
}

CaseOutcome read_result(const Json& entry) {
  CaseOutcome outcome{entry["id"].string(), read_name(entry["result"], CaseStatus::out_of_scope)};
  if (outcome.status == CaseStatus::failed) {
    outcome.symptom = by_name(parse_symptom)(entry["symptom"]);
    outcome.error = std::numeric_limits<double>::infinity();
  }
  entry.read_if_given("error", outcome.error, &Json::number);
  if (!(outcome.error >= 0)) entry["error"].refuse("a number, 0 or more");
  return outcome;
}

/// People edit this file. An entry that names no case would look like a promise, and be none.
CaseOutcome read_entry(const Json& entry, const std::set<std::string_view>& ids, bool knows_all_ids) {
  entry.require_keys_among({"id", "result", "symptom", "error", "note"});
  CaseOutcome outcome = read_result(entry);
  std::string id = outcome.id;
  if (const std::size_t at = id.find('@'); at != std::string::npos) id.erase(at, id.find('/', at) - at);
  if (id.find('*') != std::string::npos) {
    if (outcome.status <= CaseStatus::failed)
      entry["id"].refuse("one case's, since a pattern would hide new failures");
  } else if (knows_all_ids && !ids.contains(id)) {
    entry["id"].refuse("the id of a case; `splinecert suite` prints them");
  }
  if (outcome.status == CaseStatus::failed && outcome.symptom == SymptomKind::inaccurate &&
      !entry.find("error"))
    entry.refuse("an entry with the size of its `error`");
  return outcome;
}

}  // namespace

std::string to_json(const Expectations& expected) {
  const auto entry = [](const CaseOutcome& each) { return JsonText::object(result_members(each)); };
  return JsonText::object({{"format", expected_format},
                           {"suite", expected.suite},
                           {"subject", expected.subject},
                           {"required", to_string(expected.required)},
                           {"tier", to_string(expected.tier)},
                           {"routines", routines_json(expected.routines)},
                           {"expected", JsonText::list(expected.cases, Layout::block, entry)}},
                          Layout::block)
             .str() +
         '\n';
}

Expectations parse_expectations(std::string_view json) {
  const JsonTree tree = parse_commented_json(json);
  const Json root(tree);
  if (root.find("checks") || root.find("known") || root.find("kind"))
    refuse("it is another kind of file; give the expected.json that a run of the suite wrote");
  require_format(root["format"], expected_format);
  root.require_keys_among({"format", "suite", "subject", "required", "tier", "routines", "expected"});
  Expectations expected{root["suite"].whole()};
  if (expected.suite == 0) root["suite"].refuse("1 or more");
  root.read_if_given("subject", expected.subject, &Json::string);
  root.read_if_given("required", expected.required, by_name(parse_grade));
  root.read_if_given("tier", expected.tier, by_name(parse_tier));
  root.read_if_given("routines", expected.routines, read_routines);
  std::set<std::string_view> ids;
  for (const SuiteCase& each : suite_cases()) ids.insert(each.id);
  std::set<std::string> seen;
  expected.cases = root["expected"].list_of([&](const Json& entry) {
    CaseOutcome outcome = read_entry(entry, ids, expected.suite <= suite_version);
    if (!seen.insert(outcome.id).second) entry["id"].refuse("listed only once");
    return outcome;
  });
  return expected;
}

Expectations read_expectations(const std::filesystem::path& file) {
  Expectations expected;
  read_json_file(file, "expectations", [&](std::string_view json) { expected = parse_expectations(json); });
  return expected;
}

JsonText suite_json(const SuiteRun& run) {
  const auto entry = [](const CaseOutcome& each) {
    std::vector<JsonMember> members = result_members(each);
    members.insert(members.end(), {{"since", each.since}, {"tier", to_string(each.tier)}});
    if (each.change != CaseChange::none)
      members.insert(members.end(), {{"change", to_string(each.change)}, {"was", each.was}});
    return JsonText::object(members);
  };
  return JsonText::object({{"version", run.version},
                           {"patterns", run.patterns},
                           {"compared", run.compared},
                           {"count", run.cases.size()},
                           {"cases", JsonText::list(run.cases, Layout::block, entry)}},
                          Layout::block);
}

SuiteRun read_suite_run(const Json& object) {
  SuiteRun run{object["version"].whole(), object["patterns"].strings(), object["compared"].flag()};
  run.cases = object["cases"].list_of([](const Json& entry) {
    CaseOutcome outcome = read_result(entry);
    outcome.since = entry["since"].whole();
    outcome.tier = by_name(parse_tier)(entry["tier"]);
    entry.read_if_given("change", outcome.change,
                        [](const Json& name) { return read_name(name, CaseChange::lost); });
    entry.read_if_given("was", outcome.was, &Json::string);
    return outcome;
  });
  if (object["count"].count() != run.cases.size())
    object["count"].refuse("the number of cases; the file was edited or damaged");
  return run;
}

}  // namespace splinecert
