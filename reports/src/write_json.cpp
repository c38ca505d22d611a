// Writing certificates and counterexamples. A row takes one line, so that two certificates diff well.
#include <splinecert/reports/files.hpp>

#include "certifier/faults.hpp"
#include "certifier/suite_json.hpp"
#include "json_parts.hpp"

namespace splinecert::reports {
namespace {

constexpr Layout block = Layout::block;

JsonText row_json(std::vector<JsonMember> row, const Tally& tally) {
  row.insert(row.end(), {{"values", tally.values},
                         {"grade", to_string(tally.grade)},
                         {"worst_ratio", ratio_json(tally.worst_ratio)},
                         {"rms_ratio", ratio_json(tally.rms_ratio())},
                         {"worst_componentwise_ratio", ratio_json(tally.worst_componentwise_ratio)},
                         {"worst_normwise_ratio", ratio_json(tally.worst_normwise_ratio)},
                         {"square_sum", tally.square_sum},
                         {"uninformative", tally.uninformative}});
  return JsonText::object(row);
}

JsonText check_json(const Check& check) {
  std::vector<JsonMember> members{{"law", check.law},
                                  {"family", check.family},
                                  {"decisive", check.decisive},
                                  {"cases", check.cases},
                                  {"identities", check.identities},
                                  {"broken_identities", check.broken_identities}};
  if (check.failures > 0) {
    members.insert(members.end(), {{"failures", check.failures},
                                   {"passing_grade", to_string(check.passing_grade)},
                                   {"passing_ratio", ratio_json(check.passing_ratio)}});
  }
  return row_json(std::move(members), check.tally);
}

JsonText proof_json(const Proof& proof) {
  return JsonText::object({{"law", proof.law},
                           {"degree", proof.degree},
                           {"patterns", proof.patterns},
                           {"broken_patterns", proof.broken_patterns}});
}

JsonText environment_json(const Environment& environment) {
  return JsonText::object({{"version", environment.version},
                           {"compiler", environment.compiler},
                           {"cpu", environment.cpu},
                           {"simd_target", environment.simd_target},
                           {"libraries", JsonText::map(environment.libraries, Layout::line)}},
                          block);
}

JsonText counterexample_json(const Counterexample& found) {
  const bool has_value = !found.point.empty() || found.expected != 0 || found.got != 0;
  const JsonText snippet =
      JsonText::object({{"language", found.snippet.language}, {"code", found.snippet.code}});
  return JsonText::object(
      {{"format", file_format},
       {"law", found.law},
       {"family", found.family},
       {"decisive", found.decisive},
       {"request", request_json(found.request)},
       {"history", JsonText::list(found.history, block, request_json)},
       {"compare_alone", found.compare_alone},
       {"reproduced", found.reproduced},
       {"side", side_name(found.side)},
       {"precision", to_string(found.precision)},
       {"required", to_string(found.required)},
       {"grade", to_string(found.grade)},
       {"point", found.point},
       {"component", found.component},
       {"expected", has_value ? found.expected : JsonText()},
       {"got", has_value ? found.got : JsonText()},
       {"expected_digits", found.expected_digits.empty() ? JsonText() : found.expected_digits},
       {"got_digits", found.got_digits.empty() ? JsonText() : found.got_digits},
       {"ratio", ratio_json(found.ratio)},
       {"got_spline", found.got_spline ? spline_json(*found.got_spline, WholeNumbers::bare) : JsonText()},
       {"mishap", name_json(found.mishap)},
       {"message", found.message},
       {"standard_error", found.standard_error},
       {"notes", found.notes},
       {"failures", found.failures},
       {"outside", name_json(found.outside)},
       {"snippet", found.snippet.code.empty() ? JsonText() : snippet}},
      block);
}

JsonText symptom_json(const Symptom& symptom) {
  return JsonText::object(
      {{"key", symptom.key},
       {"failures", symptom.failures},
       {"rank", symptom.rank},
       {"counterexample",
        symptom.counterexample ? counterexample_json(*symptom.counterexample) : JsonText()}},
      block);
}

/// A counterexample has the number of its file, counted from 1.
JsonText cause_json(const Certificate& certificate, const Cause& cause) {
  std::vector<JsonMember> members{
      {"when", cause.when},
      {"symptom", to_string(cause.symptom)},
      {"failures", cause.failures},
      {"requests", cause.requests},
      {"counterexample", cause.counterexample ? *cause.counterexample + 1 : JsonText()},
      {"known", cause.known},
      {"tier", name_json(cause.tier)},
      {"agrees_with", cause.agrees_with.empty() ? JsonText() : cause.agrees_with},
      {"unfinished", cause.unfinished},
      {"extent", extent_json(cause.extent, true)}};
  if (!cause.known && !cause.unfinished)
    members.push_back({"entry", JsonText::object(entry_members(entry_for(certificate, cause)))});
  if (!cause.always.empty()) members.push_back({"always", cause.always});
  return JsonText::object(members);
}

JsonText known_result_json(const KnownResult& result) {
  std::vector<JsonMember> members = entry_members(result.fault);
  members.insert(members.end(), {{"values", result.values},
                                 {"failures", result.failures},
                                 {"extent", extent_json(result.extent, true)},
                                 {"example_fails", result.example_fails},
                                 {"growth", result.growth()},
                                 {"mended", result.mended()}});
  return JsonText::object(members);
}

JsonText pool_json(const Pool& pool) {
  return JsonText::object({{"requests", pool.requests},
                           {"componentwise_rms", ratio_json(pool.componentwise_rms())},
                           {"normwise_rms", ratio_json(pool.normwise_rms())},
                           {"componentwise_squares", pool.componentwise_squares},
                           {"normwise_squares", pool.normwise_squares}});
}

}  // namespace

std::string to_json(const Counterexample& counterexample) {
  return counterexample_json(counterexample).str() + '\n';
}

std::string to_json(const Certificate& certificate) {
  const auto degree = [](const auto& row) { return row_json({{"degree", row.first}}, row.second); };
  const auto cause = [&](const Cause& each) { return cause_json(certificate, each); };
  const Shard shard = certificate.shard;
  std::vector<JsonMember> members{
      {"format", file_format},
      {"subject", certificate.subject.name},
      {"subject_version", certificate.subject.version},
      {"verdict", certificate.passed() ? "pass" : "fail"},
      {"grade", to_string(certificate.grade())},
      {"grade_elsewhere", name_json(certificate.grade_elsewhere)},
      {"required", to_string(certificate.required)},
      {"causes", JsonText::list(certificate.causes, block, cause)},
      {"known", JsonText::list(certificate.known, block, known_result_json)},
      {"unexplained", certificate.unexplained},
      {"values", certificate.values()},
      {"uninformative", certificate.uninformative()},
      {"asked", certificate.asked},
      {"excused", certificate.excused},
      {"requests", certificate.requests},
      {"seed", certificate.seed},
      {"effort", to_string(certificate.effort)},
      {"tier", to_string(certificate.tier)},
      {"shard", JsonText::object({{"index", shard.index}, {"count", shard.count}})},
      {"splines_digest", certificate.splines_digest},
      {"invocation", certificate.invocation},
      {"stopped", certificate.stopped},
      {"capabilities", capabilities_json(certificate.subject)},
      {"environment", environment_json(certificate.environment)},
      {"pools", JsonText::map(certificate.pools, block, pool_json)},
      {"checks", JsonText::list(certificate.checks, block, check_json)},
      {"by_degree", JsonText::list(certificate.by_degree, block, degree)},
      {"by_operation", grades_json(certificate.by_operation)},
      {"proofs", JsonText::list(certificate.proofs, block, proof_json)},
      {"skipped", JsonText::map(certificate.skipped, block)},
      {"unsupported", JsonText::map(certificate.unsupported, block)},
      {"untested", JsonText::list(certificate.untested, block)},
      {"counterexamples", JsonText::list(certificate.counterexamples, block, counterexample_json)}};
  members.push_back({"coverage", JsonText::map(certificate.coverage, block, [](const Coverage& each) {
                       return JsonText::object({{"asked", each.asked},
                                                {"judged", each.judged},
                                                {"reached", JsonText::map(each.reached, Layout::line)}});
                     })});
  if (certificate.suite) members.push_back({"suite", suite_json(*certificate.suite)});
  if (shard.count > 1) {
    members.push_back({"symptoms", JsonText::list(certificate.symptoms, block, symptom_json)});
    members.push_back({"sample", JsonText::list(certificate.sample, block)});
  }
  return JsonText::object(members, block).str() + '\n';
}

}  // namespace splinecert::reports
