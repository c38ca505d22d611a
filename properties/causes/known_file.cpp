#include <splinecert/properties/known_file.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "certifier/protocol.hpp"
#include "text/refuse.hpp"

namespace splinecert {
namespace {

constexpr int known_format = 1;

/// People edit this file, so an unknown key is taken for a misspelt one.
KnownFault read_known_entry(const Json& entry) {
  entry.require_keys_among({"when", "symptom", "note"});
  KnownFault fault{read_condition(entry["when"]), by_name(parse_symptom)(entry["symptom"])};
  entry.read_if_given("note", fault.note, &Json::string);
  return fault;
}

}  // namespace

std::vector<KnownFault> parse_known(std::string_view json) {
  const JsonTree tree = parse_json(json);
  const Json root(tree);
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
  const auto entry = [](const KnownFault& fault) {
    return JsonText::object(
        {{"when", fault.when}, {"symptom", to_string(fault.symptom)}, {"note", fault.note}});
  };
  return JsonText::object({{"format", known_format}, {"known", JsonText::list(known, Layout::block, entry)}},
                          Layout::block)
             .str() +
         '\n';
}

}  // namespace splinecert
