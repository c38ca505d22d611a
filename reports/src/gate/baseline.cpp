#include <splinecert/reports/baseline.hpp>

#include <fmt/format.h>

#include <algorithm>

#include <splinecert/reports/files.hpp>

#include "certifier/faults.hpp"
#include "findings.hpp"
#include "gate/common.hpp"
#include "json_parts.hpp"
#include "text.hpp"
#include "text/refuse.hpp"

namespace splinecert::reports {
namespace {

/// With fewer passing values than this, whole kinds of input have gone untried.
constexpr std::uint64_t fewest_judged = 100;

std::vector<Baseline::Fault> faults_of(const Certificate& certificate) {
  std::vector<Baseline::Fault> faults;
  for (const Cause& cause : certificate.causes) {
    faults.push_back({cause.when, cause.symptom, cause.failures, {}, cause.requests, cause.extent});
    if (cause.counterexample)
      faults.back().example = certificate.counterexamples.at(*cause.counterexample).request;
  }
  for (const Counterexample& found : certificate.counterexamples) {
    if (found.decisive && certificate.causes.empty())
      faults.push_back({std::nullopt, found.symptom(), found.failures, found.request});
  }
  return faults;
}

JsonText fault_json(const Baseline::Fault& fault) {
  std::vector<JsonMember> members{
      {"when", fault.when}, {"symptom", to_string(fault.symptom)}, {"failures", fault.failures}};
  if (fault.requests > 0) members.push_back({"requests", fault.requests});
  if (fault.extent.failed > 0) members.push_back({"extent", extent_json(fault.extent, false)});
  if (!fault.when && fault.example) members.push_back({"example", request_json(*fault.example)});
  return JsonText::object(members);
}

Baseline::Fault read_fault(const Json& row) {
  Baseline::Fault fault{std::nullopt, by_name(parse_symptom)(row["symptom"]), row["failures"].count()};
  row.read_if_given("when", fault.when, read_condition);
  row.read_if_given("requests", fault.requests, &Json::count);
  row.read_if_given("extent", fault.extent, read_extent);
  row.read_if_given("example", fault.example, read_request);
  if (!fault.when && !fault.example) row.refuse("a fault with a `when` or an `example`");
  return fault;
}

}  // namespace

Baseline summarize(const Certificate& certificate) {
  if (certificate.suite)
    refuse("the gate is for the random search; a run of the suite is gated by `certify --expect`");
  Baseline baseline{.version = certificate.environment.version,
                    .subject = certificate.subject,
                    .seed = certificate.seed,
                    .effort = certificate.effort,
                    .required = certificate.required,
                    .splines_digest = certificate.splines_digest,
                    .by_operation = certificate.by_operation,
                    .faults = faults_of(certificate),
                    .judged = passing_values(certificate),
                    .requests = certificate.requests,
                    .unsupported = unsupported_requests(certificate)};
  for (const Check& total : law_totals(certificate)) {
    if (graded(total)) baseline.laws.push_back(total.law);
  }
  Check passing;
  for (const Check& check : certificate.checks) {
    if (check.decisive && graded(check) && check.tally.grade <= certificate.required) passing += check;
  }
  // A failing run of version 1.0 hides its grade elsewhere. It passed there, which is all that is sure.
  baseline.grade = certificate.grade_elsewhere.value_or(std::min(certificate.grade(), certificate.required));
  if (baseline.grade == Grade::wrong) baseline.grade = certificate.grade();  // there is no elsewhere
  baseline.errors["all"] = {passing.cases, passing.tally.rms_ratio()};
  for (const auto& [group, pool] : certificate.pools) {
    baseline.errors[group + ", normwise"] = {pool.requests, pool.normwise_rms()};
    // A tolerance that the subject does not keep measures its inputs more than its roundings.
    if (baseline.grade <= Grade::componentwise)
      baseline.errors[group + ", componentwise"] = {pool.requests, pool.componentwise_rms()};
  }
  return baseline;
}

std::string why_incomplete(const Certificate& certificate) {
  if (certificate.shard.count > 1)
    return fmt::format("is only shard {} of {}; merge the shards first", certificate.shard.index,
                       certificate.shard.count);
  if (!certificate.stopped.empty()) return "stopped early: " + certificate.stopped;
  if (certificate.mostly_unsupported())
    return "judged next to nothing: over half of its requests were unsupported";
  if (!judged_anything(certificate)) return "judged nothing";
  const std::uint64_t passing = passing_values(certificate);
  if (passing >= fewest_judged) return {};
  return fmt::format("judged next to nothing: only {} passed", counted(passing, "value"));
}

std::string why_inconclusive(const Certificate& certificate) {
  if (std::string why = why_incomplete(certificate); !why.empty()) return why;
  // Inaccuracy hides nothing graver, however widespread it is.
  std::uint64_t gross = 0;
  for (const Cause& cause : certificate.causes)
    gross += cause.symptom == SymptomKind::inaccurate ? 0 : cause.failures;
  const bool is_widespread = certificate.grade_elsewhere == Grade::wrong || certificate.mostly_excused() ||
                             gross > decisive_tally(certificate).values / 2;
  return gross > 0 && is_widespread ? "has faults that cover most inputs, so a new one would not show" : "";
}

void require_usable(const std::string& why_not) {
  if (!why_not.empty()) refuse("that run cannot be a baseline, since it {}", printable(why_not));
}

Baseline make_baseline(const Certificate& certificate) {
  require_usable(why_inconclusive(certificate));
  return summarize(certificate);
}

std::string to_json(const Baseline& baseline) {
  const auto errors = [](const Baseline::Errors& group) {
    return JsonText::object(
        {{"samples", group.samples}, {"rms", JsonText::brief(std::min(group.rms, 1e6), 3)}});
  };
  return JsonText::object({{"format", file_format},
                           {"kind", "baseline"},
                           {"splinecert", baseline.version},
                           {"subject", baseline.subject.name},
                           {"subject_version", baseline.subject.version},
                           {"seed", baseline.seed},
                           {"effort", to_string(baseline.effort)},
                           {"required", to_string(baseline.required)},
                           {"splines_digest", baseline.splines_digest},
                           {"grade_elsewhere", to_string(baseline.grade)},
                           {"by_operation", grades_json(baseline.by_operation)},
                           {"causes", JsonText::list(baseline.faults, Layout::block, fault_json)},
                           {"judged", baseline.judged},
                           {"requests", baseline.requests},
                           {"unsupported", baseline.unsupported},
                           {"errors", JsonText::map(baseline.errors, Layout::block, errors)},
                           {"laws", JsonText::list(baseline.laws, Layout::block)},
                           {"capabilities", capabilities_json(baseline.subject)}},
                          Layout::block)
             .str() +
         '\n';
}

Baseline parse_baseline(std::string_view json) {
  const JsonTree tree = parse_json(json);
  const Json root(tree);
  const std::optional<Json> kind = root.find("kind");
  if (!kind || kind->string() != "baseline") return make_baseline(parse_certificate(json));
  require_format(root["format"], file_format);
  Baseline baseline{.version = root["splinecert"].string(),
                    .subject = read_subject(root),
                    .seed = root["seed"].count(),
                    .effort = named(root["effort"], Effort::thorough),
                    .required = read_grade(root["required"]),
                    .splines_digest = root["splines_digest"].string(),
                    .grade = read_grade(root["grade_elsewhere"]),
                    .faults = root["causes"].list_of(read_fault),
                    .laws = root["laws"].strings(),
                    .judged = root["judged"].count(),
                    .requests = root["requests"].count(),
                    .unsupported = root["unsupported"].count()};
  if (baseline.judged < fewest_judged) root["judged"].refuse(fmt::format("at least {}", fewest_judged));
  for (const auto& [operation, grade] : root["by_operation"].members())
    baseline.by_operation[operation] = read_grade(grade);
  for (const auto& [group, errors] : root["errors"].members())
    baseline.errors[group] = {errors["samples"].count(), read_ratio(errors["rms"])};
  return baseline;
}

Baseline read_baseline(const std::filesystem::path& file_or_folder) {
  Baseline baseline;
  read_json_file(certificate_path(file_or_folder), "baseline",
                 [&](std::string_view json) { baseline = parse_baseline(json); });
  return baseline;
}

}  // namespace splinecert::reports
