// Writing certificates and counterexamples. A row takes one line, so that two certificates diff well.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <splinecert/reports/files.hpp>

#include "json_parts.hpp"

namespace splinecert::reports {
namespace {

std::string row_json(Items row, const Tally& tally) {
  row.insert(row.end(),
             {member("values", tally.values), text_member("grade", to_string(tally.grade)),
              member("worst_ratio", ratio_json(tally.worst_ratio)),
              member("rms_ratio", ratio_json(tally.rms_ratio())),
              member("worst_componentwise_ratio", ratio_json(tally.worst_componentwise_ratio)),
              member("worst_normwise_ratio", ratio_json(tally.worst_normwise_ratio)),
              member("square_sum", tally.square_sum), member("uninformative", tally.uninformative)});
  return one_line("{}", row);
}

std::string check_json(const Check& check) {
  return row_json(
      {text_member("law", check.law), text_member("family", check.family), member("decisive", check.decisive),
       member("cases", check.cases), member("identities", check.identities),
       member("broken_identities", check.broken_identities)},
      check.tally);
}

std::string proof_json(const Proof& proof) {
  return one_line("{}",
                  {text_member("law", proof.law), member("degree", proof.degree),
                   member("patterns", proof.patterns), member("broken_patterns", proof.broken_patterns)});
}

std::string environment_json(const Environment& environment) {
  const auto library = [](const auto& entry) { return text_member(entry.first, entry.second); };
  return block("{}",
               {text_member("version", environment.version), text_member("compiler", environment.compiler),
                text_member("cpu", environment.cpu), text_member("simd_target", environment.simd_target),
                member("libraries", one_line("{}", each(environment.libraries, library)))});
}

std::string snippet_json(const Snippet& snippet) {
  return one_line("{}", {text_member("language", snippet.language), text_member("code", snippet.code)});
}

std::string counterexample_json(const Counterexample& found) {
  const auto request = [](const Request& sent) { return splinecert::to_json(sent); };
  const bool has_value = !found.point.empty() || found.expected != 0 || found.got != 0;
  return block("{}",
               {member("format", file_format),
                text_member("law", found.law),
                text_member("family", found.family),
                member("decisive", found.decisive),
                member("request", request(found.request)),
                member("history", block("[]", each(found.history, request))),
                member("compare_alone", found.compare_alone),
                member("reproduced", found.reproduced),
                side_member(found.side),
                text_member("precision", to_string(found.precision)),
                text_member("required", to_string(found.required)),
                text_member("grade", to_string(found.grade)),
                member("point", one_line("[]", each(found.point, number_json))),
                member("component", found.component),
                member("expected", has_value ? number_json(found.expected) : "null"),
                member("got", has_value ? number_json(found.got) : "null"),
                member("ratio", ratio_json(found.ratio)),
                member("got_spline", found.got_spline ? splinecert::to_json(*found.got_spline) : "null"),
                name_member("mishap", found.mishap),
                text_member("message", found.message),
                text_member("standard_error", found.standard_error),
                member("notes", texts_json(found.notes)),
                member("failures", found.failures),
                name_member("outside", found.outside),
                member("snippet", found.snippet.code.empty() ? "null" : snippet_json(found.snippet))});
}

std::string symptom_json(const Symptom& symptom) {
  return block("{}",
               {text_member("key", symptom.key), member("failures", symptom.failures),
                member("rank", fmt::format("[{}]", fmt::join(symptom.rank, ", "))),
                member("counterexample",
                       symptom.counterexample ? counterexample_json(*symptom.counterexample) : "null")});
}

/// A counterexample has the number of its file, counted from 1.
std::string cause_json(const Cause& cause) {
  Items fields{
      member("when", texts_json(cause.when)),
      text_member("symptom", to_string(cause.symptom)),
      member("failures", cause.failures),
      member("requests", cause.requests),
      member("counterexample", cause.counterexample ? std::to_string(*cause.counterexample + 1) : "null"),
      member("known", cause.known)};
  if (!cause.always.empty()) fields.push_back(member("always", texts_json(cause.always)));
  return one_line("{}", fields);
}

std::string known_result_json(const KnownResult& result) {
  return one_line("{}", {member("when", texts_json(result.fault.when)),
                         text_member("symptom", to_string(result.fault.symptom)),
                         text_member("note", result.fault.note), member("values", result.values),
                         member("failures", result.failures), member("mended", result.mended())});
}

std::string pool_json(const Pool& pool) {
  return one_line("{}", {member("requests", pool.requests),
                         member("componentwise_rms", ratio_json(pool.componentwise_rms())),
                         member("normwise_rms", ratio_json(pool.normwise_rms())),
                         member("componentwise_squares", pool.componentwise_squares),
                         member("normwise_squares", pool.normwise_squares)});
}

}  // namespace

std::string to_json(const Counterexample& counterexample) {
  return counterexample_json(counterexample) + '\n';
}

std::string to_json(const Certificate& certificate) {
  const auto degree = [](const auto& row) { return row_json({member("degree", row.first)}, row.second); };
  const auto count = [](const auto& entry) { return member(entry.first, entry.second); };
  const auto pool = [](const auto& entry) { return member(entry.first, pool_json(entry.second)); };
  const Shard shard = certificate.shard;
  Items fields{
      member("format", file_format),
      text_member("subject", certificate.subject.name),
      text_member("subject_version", certificate.subject.version),
      text_member("verdict", certificate.passed() ? "pass" : "fail"),
      text_member("grade", to_string(certificate.grade())),
      name_member("grade_elsewhere", certificate.grade_elsewhere),
      text_member("required", to_string(certificate.required)),
      member("causes", block("[]", each(certificate.causes, cause_json))),
      member("known", block("[]", each(certificate.known, known_result_json))),
      text_member("unexplained", certificate.unexplained),
      member("values", certificate.values()),
      member("uninformative", certificate.uninformative()),
      member("asked", certificate.asked),
      member("excused", certificate.excused),
      member("requests", certificate.requests),
      member("seed", certificate.seed),
      text_member("effort", to_string(certificate.effort)),
      member("shard", one_line("{}", {member("index", shard.index), member("count", shard.count)})),
      text_member("splines_digest", certificate.splines_digest),
      text_member("invocation", certificate.invocation),
      text_member("stopped", certificate.stopped),
      member("capabilities", capabilities_json(certificate.subject)),
      member("environment", environment_json(certificate.environment)),
      member("pools", block("{}", each(certificate.pools, pool))),
      member("checks", block("[]", each(certificate.checks, check_json))),
      member("by_degree", block("[]", each(certificate.by_degree, degree))),
      member("by_operation", block("{}", each(certificate.by_operation,
                                              [](const auto& entry) {
                                                return text_member(entry.first, to_string(entry.second));
                                              }))),
      member("proofs", block("[]", each(certificate.proofs, proof_json))),
      member("skipped", block("{}", each(certificate.skipped, count))),
      member("unsupported", block("{}", each(certificate.unsupported, count))),
      member("untested", block("[]", each(certificate.untested, json_string))),
      member("counterexamples", block("[]", each(certificate.counterexamples, counterexample_json)))};
  if (shard.count > 1) {
    fields.push_back(member("symptoms", block("[]", each(certificate.symptoms, symptom_json))));
    fields.push_back(member("sample", block("[]", each(certificate.sample, texts_json))));
  }
  return block("{}", fields) + '\n';
}

}  // namespace splinecert::reports
