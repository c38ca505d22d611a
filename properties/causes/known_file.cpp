#include <splinecert/properties/known_file.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "text/json_field.hpp"
#include "text/refuse.hpp"

namespace splinecert {
namespace {

constexpr int known_format = 1;

/// People edit this file, so an unknown key is taken for a misspelt one.
KnownFault read_known_entry(const JsonField& entry) {
  entry.require_keys_among({"when", "symptom", "note"});
  const JsonField when = entry["when"];
  const JsonField symptom = entry["symptom"];
  const std::optional<JsonField> note = entry.find("note");
  KnownFault fault{when.texts(), symptom.read_with(parse_symptom, symptom.text()), note ? note->text() : ""};
  when.read_with(check_condition, fault.when);
  return fault;
}

}  // namespace

std::vector<KnownFault> parse_known(std::string_view json) {
  const JsonField root = JsonField::parse(json);
  if (const auto format = root.find("format")) require_format(*format, known_format);
  if (root.find("subject")) refuse("it is a certificate or a baseline; give the known.json of a failing run");
  root.require_keys_among({"format", "known"});
  return root["known"].list_of(read_known_entry);
}

std::vector<KnownFault> read_known(const std::filesystem::path& file) {
  std::vector<KnownFault> known;
  read_json_file(file, "known faults", [&](std::string_view json) { known = parse_known(json); });
  return known;
}

std::vector<KnownFault> known_faults(const Certificate& certificate) {
  std::vector<KnownFault> known;
  for (const KnownResult& result : certificate.known) known.push_back(result.fault);
  for (const Cause& cause : certificate.causes) {
    const auto is_listed = [&](const KnownFault& fault) {
      return fault.when == cause.when && fault.symptom == cause.symptom;
    };
    if (std::none_of(known.begin(), known.end(), is_listed)) known.push_back({cause.when, cause.symptom});
  }
  return known;
}

std::string to_json(const std::vector<KnownFault>& known) {
  std::vector<std::string> entries;
  for (const KnownFault& fault : known) {
    std::vector<std::string> terms;
    for (const std::string& term : fault.when) terms.push_back(json_string(term));
    entries.push_back(fmt::format(R"({}{{"when": [{}], "symptom": "{}", "note": {}}})", "\n    ",
                                  fmt::join(terms, ", "), to_string(fault.symptom), json_string(fault.note)));
  }
  return fmt::format("{{\n  \"format\": {},\n  \"known\": [{}\n  ]\n}}\n", known_format,
                     fmt::join(entries, ","));
}

}  // namespace splinecert
