// Reading certificates and counterexamples. Unknown fields are ignored, so a format can gain some.
#include <fmt/format.h>

#include <set>

#include <splinecert/reports/files.hpp>

#include "json_parts.hpp"
#include "text.hpp"

namespace splinecert::reports {
namespace {

using Field = JsonField;

std::vector<double> read_numbers(const Field& field) {
  return field.list_of(&Field::number);
}

/// What a subject returned, which need not be a valid spline.
SplineData read_reply_spline(const Field& field) {
  const std::optional<Field> weights = field.find("weights");
  return {field["degree"].list_of(&Field::integer), field["knots"].list_of(read_numbers),
          field["components"].count(), read_numbers(field["coefficients"]),
          weights ? read_numbers(*weights) : std::vector<double>{}};
}

/// A file of its own may have been written by hand, so there an unknown key is taken for a misspelt one.
Counterexample read_saved_case(const Field& field, bool own_file) {
  if (const auto format = field.find("format")) require_format(*format, file_format);
  if (!field.find("request") && field.find("checks")) {
    throw std::invalid_argument("it is a certificate; give one of the files in counterexamples/ beside it");
  }
  Counterexample found;
  std::vector<std::string_view> known{"format", "request"};
  const auto optional = [&](std::string_view key, auto& target, auto reader) {
    known.push_back(key);
    read_if_given(field, key, target, reader);
  };
  found.request = read_request(field["request"]);
  optional("law", found.law, &Field::text);
  optional("family", found.family, &Field::text);
  optional("decisive", found.decisive, &Field::flag);
  optional("history", found.history, [](const Field& list) { return list.list_of(read_request); });
  optional("compare_alone", found.compare_alone, &Field::flag);
  optional("reproduced", found.reproduced, &Field::flag);
  optional("side", found.side, read_side);
  optional("precision", found.precision, read_precision);
  optional("required", found.required, read_grade);
  optional("grade", found.grade, read_grade);
  optional("point", found.point, read_numbers);
  optional("component", found.component, &Field::count);
  optional("expected", found.expected, &Field::number);
  optional("got", found.got, &Field::number);
  optional("ratio", found.ratio, read_ratio);
  optional("got_spline", found.got_spline, read_reply_spline);
  optional("mishap", found.mishap, [](const Field& name) { return named(name, Mishap::wrong_shape); });
  optional("message", found.message, &Field::text);
  optional("standard_error", found.standard_error, &Field::text);
  optional("notes", found.notes, &Field::texts);
  optional("failures", found.failures, &Field::count);
  optional("outside", found.outside, read_outside);
  optional("snippet", found.snippet,
           [](const Field& snippet) { return Snippet{snippet["code"].text(), snippet["language"].text()}; });
  if (own_file) field.require_keys_among(known);
  if (!found.point.empty() && found.point.size() != found.request.spline.variables()) {
    field["point"].refuse("empty, or one number for each variable of the spline");
  }
  return found;
}

Tally read_tally(const Field& row) {
  const std::optional<Field> uninformative = row.find("uninformative");
  return {row["values"].count(),
          read_grade(row["grade"]),
          read_ratio(row["worst_ratio"]),
          read_ratio(row["worst_componentwise_ratio"]),
          read_ratio(row["worst_normwise_ratio"]),
          row["square_sum"].count(),
          uninformative ? uninformative->count() : 0};
}

std::vector<Check> read_checks(const Field& rows) {
  std::set<std::pair<std::string, std::string>> seen;
  return rows.list_of([&](const Field& row) {
    Check check{row["law"].text(),    row["family"].text(),      row["decisive"].flag(),
                row["cases"].count(), row["identities"].count(), row["broken_identities"].count(),
                read_tally(row)};
    if (!seen.emplace(check.law, check.family).second) row.refuse("the only row of its law and family");
    return check;
  });
}

Proof read_proof(const Field& row) {
  return {row["law"].text(), row["degree"].integer(), row["patterns"].count(),
          row["broken_patterns"].count()};
}

Symptom read_symptom(const Field& field) {
  Symptom symptom{field["key"].text(), field["failures"].count(), field["rank"].list_of(&Field::count)};
  if (const auto found = field.find("counterexample"))
    symptom.counterexample = read_saved_case(*found, false);
  return symptom;
}

Environment read_environment(const Field& field) {
  Environment environment{field["version"].text(),
                          field["compiler"].text(),
                          field["cpu"].text(),
                          field["simd_target"].text(),
                          {}};
  for (const auto& [name, version] : field["libraries"].members()) {
    environment.libraries[name] = version.text();
  }
  return environment;
}

Shard read_shard(const Field& field) {
  const Shard shard{field["index"].integer(), field["count"].integer()};
  if (shard.index < 1 || shard.index > shard.count) field.refuse("an index from 1 to the count");
  return shard;
}

std::map<std::string, std::uint64_t> read_counts(const Field& field) {
  std::map<std::string, std::uint64_t> counts;
  for (const auto& [reason, count] : field.members()) counts[reason] = count.count();
  return counts;
}

Cause read_cause(const Field& row, std::size_t counterexamples) {
  Cause cause{read_condition(row["when"]), read_symptom_kind(row["symptom"]), row["failures"].count()};
  read_if_given(row, "counterexample", cause.counterexample, [&](const Field& number) {
    if (number.count() < 1 || number.count() > counterexamples)
      number.refuse("the number of one of the counterexamples, counted from 1");
    return number.count() - 1;
  });
  cause.known = row["known"].flag();
  read_if_given(row, "requests", cause.requests, [](const Field& number) { return number.count(); });
  read_if_given(row, "always", cause.always, read_condition);
  return cause;
}

KnownResult read_known_result(const Field& row) {
  return {{read_condition(row["when"]), read_symptom_kind(row["symptom"]), row["note"].text()},
          row["values"].count(),
          row["failures"].count()};
}

/// The fields that came with causes, in version 1.1.
void read_causes(const Field& root, Certificate& certificate) {
  certificate.causes = root["causes"].list_of(
      [&](const Field& row) { return read_cause(row, certificate.counterexamples.size()); });
  read_if_given(root, "grade_elsewhere", certificate.grade_elsewhere, read_grade);
  certificate.unexplained = root["unexplained"].text();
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
  return read_saved_case(Field::parse(json), true);
}

Certificate parse_certificate(std::string_view json) {
  const Field root = Field::parse(json);
  if (const auto format = root.find("format")) require_format(*format, file_format);
  if (root.find("kind") && !root.find("checks"))
    throw std::invalid_argument("it is a small baseline, which has no checks; give a certificate.json");
  if (!root.find("format") || !root.find("checks")) {
    throw std::invalid_argument("it lacks format or checks; give a certificate.json that certify wrote");
  }
  Certificate certificate;
  certificate.subject = read_subject(root);
  certificate.invocation = root["invocation"].text();
  certificate.seed = root["seed"].count();
  certificate.effort = named(root["effort"], Effort::thorough);
  certificate.required = read_grade(root["required"]);
  certificate.shard = read_shard(root["shard"]);
  certificate.splines_digest = root["splines_digest"].text();
  certificate.checks = read_checks(root["checks"]);
  certificate.proofs = root["proofs"].list_of(read_proof);
  for (const Field& row : root["by_degree"].elements()) {
    if (!certificate.by_degree.emplace(row["degree"].integer(), read_tally(row)).second) {
      row.refuse("the only row of its degree");
    }
  }
  certificate.skipped = read_counts(root["skipped"]);
  certificate.untested = root["untested"].texts();
  certificate.stopped = root["stopped"].text();
  certificate.counterexamples =
      root["counterexamples"].list_of([](const Field& saved) { return read_saved_case(saved, false); });
  certificate.environment = read_environment(root["environment"]);
  if (root.find("causes")) read_causes(root, certificate);

  require_agreement("verdict", root["verdict"].text(), certificate.passed() ? "pass" : "fail");
  require_agreement("grade", root["grade"].text(), to_string(certificate.grade()));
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
