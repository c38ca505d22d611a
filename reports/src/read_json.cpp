// Reading certificates and counterexamples. Unknown fields are ignored, so a format can gain some.
#include <fmt/format.h>

#include <set>

#include <splinecert/reports/files.hpp>

#include "certifier/faults.hpp"
#include "certifier/suite_json.hpp"
#include "json_parts.hpp"
#include "text.hpp"

namespace splinecert::reports {
namespace {

/// A file of its own may have been written by hand, so there an unknown key is taken for a misspelt one.
Counterexample read_saved_case(const Json& field, bool own_file) {
  if (const auto format = field.find("format")) require_format(*format, file_format);
  if (!field.find("request") && field.find("checks")) {
    throw std::invalid_argument("it is a certificate; give one of the files in counterexamples/ beside it");
  }
  Counterexample found;
  std::vector<std::string_view> known{"format", "request"};
  const auto optional = [&](std::string_view key, auto& target, auto reader) {
    known.push_back(key);
    field.read_if_given(key, target, reader);
  };
  found.request = read_request(field["request"]);
  optional("law", found.law, &Json::string);
  optional("family", found.family, &Json::string);
  optional("decisive", found.decisive, &Json::flag);
  optional("history", found.history, [](const Json& list) { return list.list_of(read_request); });
  optional("compare_alone", found.compare_alone, &Json::flag);
  optional("reproduced", found.reproduced, &Json::flag);
  optional("side", found.side, read_side);
  optional("precision", found.precision, by_name(parse_precision));
  optional("required", found.required, read_grade);
  optional("grade", found.grade, read_grade);
  optional("point", found.point, &Json::numbers);
  optional("component", found.component, &Json::count);
  optional("expected", found.expected, &Json::number);
  optional("got", found.got, &Json::number);
  optional("expected_digits", found.expected_digits, &Json::string);
  optional("got_digits", found.got_digits, &Json::string);
  optional("ratio", found.ratio, read_ratio);
  optional("got_spline", found.got_spline, read_spline);
  optional("mishap", found.mishap, [](const Json& name) { return named(name, Mishap::wrong_shape); });
  optional("message", found.message, &Json::string);
  optional("standard_error", found.standard_error, &Json::string);
  optional("notes", found.notes, &Json::strings);
  optional("failures", found.failures, &Json::count);
  optional("outside", found.outside, by_name(parse_outside));
  optional("snippet", found.snippet, [](const Json& snippet) {
    return Snippet{snippet["code"].string(), snippet["language"].string()};
  });
  if (own_file) field.require_keys_among(known);
  if (!found.point.empty() && found.point.size() != found.request.spline.variables()) {
    field["point"].refuse("empty, or one number for each variable of the spline");
  }
  return found;
}

Tally read_tally(const Json& row) {
  const std::optional<Json> uninformative = row.find("uninformative");
  return {row["values"].count(),
          read_grade(row["grade"]),
          read_ratio(row["worst_ratio"]),
          read_ratio(row["worst_componentwise_ratio"]),
          read_ratio(row["worst_normwise_ratio"]),
          row["square_sum"].count(),
          uninformative ? uninformative->count() : 0};
}

std::vector<Check> read_checks(const Json& rows) {
  std::set<std::pair<std::string, std::string>> seen;
  return rows.list_of([&](const Json& row) {
    Check check{row["law"].string(),  row["family"].string(),    row["decisive"].flag(),
                row["cases"].count(), row["identities"].count(), row["broken_identities"].count(),
                read_tally(row)};
    row.read_if_given("failures", check.failures, &Json::count);
    check.passing_grade = check.failures > 0 ? read_grade(row["passing_grade"]) : Grade::rounded;
    check.passing_ratio = check.failures > 0 ? read_ratio(row["passing_ratio"]) : 0;
    if (!seen.emplace(check.law, check.family).second) row.refuse("the only row of its law and family");
    return check;
  });
}

Proof read_proof(const Json& row) {
  return {row["law"].string(), row["degree"].whole(), row["patterns"].count(),
          row["broken_patterns"].count()};
}

Symptom read_symptom(const Json& field) {
  Symptom symptom{field["key"].string(), field["failures"].count(), field["rank"].list_of(&Json::count)};
  if (const auto found = field.find("counterexample"))
    symptom.counterexample = read_saved_case(*found, false);
  return symptom;
}

Environment read_environment(const Json& field) {
  Environment environment{field["version"].string(),
                          field["compiler"].string(),
                          field["cpu"].string(),
                          field["simd_target"].string(),
                          {}};
  for (const auto& [name, version] : field["libraries"].members()) {
    environment.libraries[name] = version.string();
  }
  return environment;
}

Shard read_shard(const Json& field) {
  const Shard shard{field["index"].whole(), field["count"].whole()};
  if (shard.index < 1 || shard.index > shard.count) field.refuse("an index from 1 to the count");
  return shard;
}

std::map<std::string, std::uint64_t> read_counts(const Json& field) {
  std::map<std::string, std::uint64_t> counts;
  for (const auto& [reason, count] : field.members()) counts[reason] = count.count();
  return counts;
}

Cause read_cause(const Json& row, std::size_t counterexamples) {
  Cause cause{read_condition(row["when"]), by_name(parse_symptom)(row["symptom"]), row["failures"].count()};
  row.read_if_given("counterexample", cause.counterexample, [&](const Json& number) {
    if (number.count() < 1 || number.count() > counterexamples)
      number.refuse("the number of one of the counterexamples, counted from 1");
    return number.count() - 1;
  });
  cause.known = row["known"].flag();
  row.read_if_given("requests", cause.requests, &Json::count);
  row.read_if_given("always", cause.always, read_condition);
  row.read_if_given("tier", cause.tier, by_name(parse_tier));
  row.read_if_given("agrees_with", cause.agrees_with, &Json::string);
  row.read_if_given("unfinished", cause.unfinished, &Json::flag);
  row.read_if_given("extent", cause.extent, read_extent);
  return cause;
}

KnownResult read_known_result(const Json& row) {
  KnownResult result{read_entry(row), row["values"].count(), row["failures"].count()};
  row.read_if_given("extent", result.extent, read_extent);
  row.read_if_given("example_fails", result.example_fails, &Json::flag);
  return result;
}

/// The fields that came with causes, in version 1.1.
void read_causes(const Json& root, Certificate& certificate) {
  certificate.causes = root["causes"].list_of(
      [&](const Json& row) { return read_cause(row, certificate.counterexamples.size()); });
  root.read_if_given("grade_elsewhere", certificate.grade_elsewhere, read_grade);
  certificate.unexplained = root["unexplained"].string();
  certificate.known = root["known"].list_of(read_known_result);
  certificate.asked = root["asked"].count();
  certificate.excused = root["excused"].count();
  certificate.requests = root["requests"].count();
  certificate.unsupported = read_counts(root["unsupported"]);
  for (const auto& [name, pool] : root["pools"].members()) {
    certificate.pools[name] = {pool["requests"].count(), pool["componentwise_squares"].count(),
                               pool["normwise_squares"].count()};
  }
  for (const auto& [name, grade] : root["by_operation"].members())
    certificate.by_operation[name] = read_grade(grade);
  if (certificate.shard.count > 1) certificate.sample = root["sample"].list_of(read_condition);
}

void require_agreement(std::string_view key, const std::string& stated, std::string_view derived) {
  if (stated == derived) return;
  throw std::invalid_argument(
      fmt::format("{} is {}, but its rows give {}; it was edited or damaged, so run certify again", key,
                  printable(stated), derived));
}

}  // namespace

Counterexample parse_counterexample(std::string_view json) {
  const JsonTree tree = parse_json(json);
  return read_saved_case(Json(tree), true);
}

Certificate parse_certificate(std::string_view json) {
  const JsonTree tree = parse_json(json);
  const Json root(tree);
  if (const auto format = root.find("format")) require_format(*format, file_format);
  if (root.find("kind") && !root.find("checks"))
    throw std::invalid_argument("it is a small baseline, which has no checks; give a certificate.json");
  if (!root.find("format") || !root.find("checks")) {
    throw std::invalid_argument("it lacks format or checks; give a certificate.json that certify wrote");
  }
  Certificate certificate;
  certificate.subject = read_subject(root);
  certificate.invocation = root["invocation"].string();
  certificate.seed = root["seed"].count();
  certificate.effort = named(root["effort"], Effort::thorough);
  root.read_if_given("tier", certificate.tier, by_name(parse_tier));
  certificate.required = read_grade(root["required"]);
  certificate.shard = read_shard(root["shard"]);
  certificate.splines_digest = root["splines_digest"].string();
  certificate.checks = read_checks(root["checks"]);
  certificate.proofs = root["proofs"].list_of(read_proof);
  for (const Json row : root["by_degree"].list()) {
    if (!certificate.by_degree.emplace(row["degree"].whole(), read_tally(row)).second) {
      row.refuse("the only row of its degree");
    }
  }
  certificate.skipped = read_counts(root["skipped"]);
  certificate.untested = root["untested"].strings();
  certificate.stopped = root["stopped"].string();
  certificate.counterexamples =
      root["counterexamples"].list_of([](const Json& saved) { return read_saved_case(saved, false); });
  certificate.environment = read_environment(root["environment"]);
  if (root.find("causes")) read_causes(root, certificate);

  root.read_if_given("suite", certificate.suite, read_suite_run);
  if (const std::optional<Json> coverage = root.find("coverage")) {
    for (const auto& [name, each] : coverage->members())
      certificate.coverage[name] = {each["asked"].count(), each["judged"].count(),
                                    read_counts(each["reached"])};
  }
  require_agreement("verdict", root["verdict"].string(), certificate.passed() ? "pass" : "fail");
  require_agreement("grade", root["grade"].string(), to_string(certificate.grade()));
  const std::uint64_t values = root["values"].count();
  if (certificate.shard.count > 1) {
    // A row may be taken out of a baseline, to stop gating on it. One lost from a shard would spoil the
    // merge.
    require_agreement("values", std::to_string(values), std::to_string(certificate.values()));
    certificate.symptoms = root["symptoms"].list_of(read_symptom);
  }
  return certificate;
}

std::filesystem::path certificate_path(const std::filesystem::path& file_or_folder) {
  std::error_code unknown;
  return std::filesystem::is_directory(file_or_folder, unknown) ? file_or_folder / "certificate.json"
                                                                : file_or_folder;
}

Certificate read_certificate(const std::filesystem::path& file_or_folder) {
  Certificate certificate;
  read_json_file(certificate_path(file_or_folder), "certificate",
                 [&](std::string_view json) { certificate = parse_certificate(json); });
  return certificate;
}

Counterexample read_counterexample(const std::filesystem::path& file) {
  Counterexample found;
  read_json_file(file, "counterexample", [&](std::string_view json) { found = parse_counterexample(json); });
  return found;
}

}  // namespace splinecert::reports
