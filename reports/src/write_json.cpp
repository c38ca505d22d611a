// Writing certificates and counterexamples. A row takes one line, so that two certificates diff well.
#include <fmt/format.h>

#include <cmath>
#include <limits>

#include <splinecert/reports/files.hpp>

#include "text/json_tree.hpp"

namespace splinecert::reports {
namespace {

using Items = std::vector<std::string>;

std::string member(std::string_view key, std::string_view json) {
  return fmt::format("{}: {}", json_string(key), json);
}

template <std::integral Whole>
std::string member(std::string_view key, Whole value) {
  return member(key, fmt::to_string(value));
}

std::string text_member(std::string_view key, std::string_view text) {
  return member(key, json_string(text));
}

/// `brackets` is "[]" or "{}".
std::string one_line(std::string_view brackets, const Items& items) {
  return fmt::format("{}{}{}", brackets[0], fmt::join(items, ", "), brackets[1]);
}

std::string block(std::string_view brackets, const Items& items) {
  if (items.empty()) return std::string(brackets);
  std::string result;
  for (const char c : fmt::format("{}\n{}", brackets[0], fmt::join(items, ",\n"))) {
    result += c;
    if (c == '\n') result += "  ";
  }
  return result + '\n' + brackets[1];
}

template <class Range, class Writer>
Items each(const Range& range, Writer writer) {
  Items items;
  for (const auto& element : range) items.push_back(writer(element));
  return items;
}

std::string number_json(double value) {
  if (std::isnan(value)) return R"("NaN")";
  if (std::isinf(value)) return value > 0 ? R"("Infinity")" : R"("-Infinity")";
  return value == 0 && std::signbit(value) ? "-0.0" : fmt::to_string(value);
}

/// A ratio is always a JSON number, so that scripts can compare it: the largest double stands for infinity.
std::string ratio_json(double ratio) {
  return number_json(std::isfinite(ratio) ? ratio : std::numeric_limits<double>::max());
}

std::string limit_member(std::string_view key, int limit) {
  return limit == Capabilities::unlimited ? member(key, "null") : member(key, limit);
}

std::string side_member(Side side) {
  return text_member("side", side == Side::left ? "left" : "right");
}

std::string row_json(Items row, const Tally& tally) {
  row.insert(row.end(), {member("values", tally.values), text_member("grade", to_string(tally.grade)),
                         member("worst_ratio", ratio_json(tally.worst_ratio)),
                         member("rms_ratio", ratio_json(tally.rms_ratio())),
                         member("worst_componentwise_ratio", ratio_json(tally.worst_componentwise_ratio)),
                         member("worst_normwise_ratio", ratio_json(tally.worst_normwise_ratio)),
                         member("square_sum", tally.square_sum)});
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

std::string capabilities_json(const Capabilities& subject) {
  const auto name = [](Operation operation) { return json_string(to_string(operation)); };
  return block(
      "{}",
      {member("operations", one_line("[]", each(subject.operations, name))),
       member("min_degree", subject.min_degree), limit_member("max_degree", subject.max_degree),
       member("min_variables", subject.min_variables), limit_member("max_variables", subject.max_variables),
       member("min_components", subject.min_components),
       limit_member("max_components", subject.max_components),
       limit_member("max_derivative", subject.max_derivative), member("above_degree", subject.above_degree),
       member("unclamped", subject.unclamped), member("jumps", subject.jumps),
       member("degenerate", subject.degenerate), member("rational", subject.rational),
       member("batch_independent", subject.batch_independent), side_member(subject.side),
       text_member("precision", to_string(subject.precision))});
}

std::string environment_json(const Environment& environment) {
  const auto library = [](const auto& entry) { return text_member(entry.first, entry.second); };
  return block("{}",
               {text_member("version", environment.version), text_member("compiler", environment.compiler),
                text_member("cpu", environment.cpu), text_member("simd_target", environment.simd_target),
                member("libraries", one_line("{}", each(environment.libraries, library)))});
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
                member("mishap", found.mishap ? json_string(to_string(*found.mishap)) : "null"),
                text_member("message", found.message),
                text_member("standard_error", found.standard_error),
                member("notes", one_line("[]", each(found.notes, json_string))),
                member("failures", found.failures)});
}

std::string symptom_json(const Symptom& symptom) {
  return block("{}",
               {text_member("key", symptom.key), member("failures", symptom.failures),
                member("rank", fmt::format("[{}]", fmt::join(symptom.rank, ", "))),
                member("counterexample",
                       symptom.counterexample ? counterexample_json(*symptom.counterexample) : "null")});
}

}  // namespace

std::string to_json(const Counterexample& counterexample) {
  return counterexample_json(counterexample) + '\n';
}

std::string to_json(const Certificate& certificate) {
  const auto degree = [](const auto& row) { return row_json({member("degree", row.first)}, row.second); };
  const auto skip = [](const auto& entry) { return member(entry.first, entry.second); };
  const Shard shard = certificate.shard;
  Items fields{
      member("format", file_format),
      text_member("subject", certificate.subject.name),
      text_member("subject_version", certificate.subject.version),
      text_member("verdict", certificate.passed() ? "pass" : "fail"),
      text_member("grade", to_string(certificate.grade())),
      text_member("required", to_string(certificate.required)),
      member("values", certificate.values()),
      member("seed", certificate.seed),
      text_member("effort", to_string(certificate.effort)),
      member("shard", one_line("{}", {member("index", shard.index), member("count", shard.count)})),
      text_member("splines_digest", certificate.splines_digest),
      text_member("invocation", certificate.invocation),
      text_member("stopped", certificate.stopped),
      member("capabilities", capabilities_json(certificate.subject)),
      member("environment", environment_json(certificate.environment)),
      member("checks", block("[]", each(certificate.checks, check_json))),
      member("by_degree", block("[]", each(certificate.by_degree, degree))),
      member("proofs", block("[]", each(certificate.proofs, proof_json))),
      member("skipped", block("{}", each(certificate.skipped, skip))),
      member("untested", block("[]", each(certificate.untested, json_string))),
      member("counterexamples", block("[]", each(certificate.counterexamples, counterexample_json)))};
  if (shard.count > 1) {
    fields.push_back(member("symptoms", block("[]", each(certificate.symptoms, symptom_json))));
  }
  return block("{}", fields) + '\n';
}

}  // namespace splinecert::reports
