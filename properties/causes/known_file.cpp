#include <splinecert/properties/known_file.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "certifier/faults.hpp"
#include "certifier/protocol.hpp"
#include "certifier/requests.hpp"
#include "text/refuse.hpp"

namespace splinecert {
namespace {

constexpr int known_format = 2;

}  // namespace

double Extent::error() const {
  return failed == 0 ? 0 : std::exp2(-static_cast<double>(right_bits) / static_cast<double>(failed));
}

bool KnownFault::operator==(const KnownFault& other) const {  // a point may be NaN
  return JsonText::object(entry_members(*this)).str() == JsonText::object(entry_members(other)).str();
}

std::string KnownResult::growth() const {
  return splinecert::growth(fault.extent, extent);
}

// The requests of one case tend to fail together, so the limits are wider than for independent samples.
std::string growth(const Extent& before, const Extent& now) {
  constexpr std::uint64_t fewest = 10;
  if (before.failed == 0 || now.failed < fewest) return {};
  const double chance = 1 / std::sqrt(static_cast<double>(std::min(before.failed, now.failed)));
  const auto share = [](const Extent& each) {
    return static_cast<double>(each.failed) / static_cast<double>(std::max(each.asked, each.failed));
  };
  if (share(now) > share(before) * (1.5 + 6 * chance))
    return fmt::format("it fails {} of {} requests, from {} of {}", now.failed, now.asked, before.failed,
                       before.asked);
  if (now.error() > before.error() * std::exp2(4 + 24 * chance))
    return fmt::format("its errors are about {:.2g}, from {:.2g}", now.error(), before.error());
  return {};
}

JsonText extent_json(const Extent& extent, bool exactly) {
  std::vector<JsonMember> members{{"failed", extent.failed}, {"asked", extent.asked}};
  if (extent.right_bits > 0)
    members.push_back({"error", Json(parse_json(fmt::format("{:.2g}", extent.error()))).number()});
  if (exactly) members.push_back({"right_bits", extent.right_bits});
  return JsonText::object(members);
}

Extent read_extent(const Json& object) {
  object.require_keys_among({"failed", "asked", "error", "right_bits"});
  Extent extent{object["asked"].count(), object["failed"].count()};
  if (extent.failed > extent.asked || extent.asked > UINT32_MAX)
    object["failed"].refuse("at most `asked`, which is below 2^32");
  object.read_if_given("error", extent.right_bits, [&](const Json& error) {
    if (!(error.number() > 0 && error.number() <= 1)) error.refuse("above 0, and at most 1");
    return std::llround(-std::log2(error.number()) * static_cast<double>(extent.failed));
  });
  object.read_if_given("right_bits", extent.right_bits, &Json::count);
  return extent;
}

std::vector<JsonMember> entry_members(const KnownFault& fault) {
  std::vector<JsonMember> members{
      {"when", fault.when}, {"symptom", to_string(fault.symptom)}, {"note", fault.note}};
  if (fault.extent.failed > 0) members.push_back({"seen", extent_json(fault.extent, false)});
  if (fault.example) members.push_back({"example", request_json(*fault.example)});
  if (!fault.history.empty())
    members.push_back({"history", JsonText::list(fault.history, Layout::line, request_json)});
  return members;
}

KnownFault read_entry(const Json& object) {
  KnownFault fault{read_condition(object["when"]), by_name(parse_symptom)(object["symptom"])};
  object.read_if_given("note", fault.note, &Json::string);
  object.read_if_given("seen", fault.extent, read_extent);
  object.read_if_given("example", fault.example, read_request);
  object.read_if_given("history", fault.history, [](const Json& list) { return list.list_of(read_request); });
  return fault;
}

std::vector<KnownFault> parse_known(std::string_view json) {
  const JsonTree tree = parse_commented_json(json);
  const Json root(tree);
  if (const auto format = root.find("format")) require_format(*format, known_format);
  if (root.find("subject")) refuse("it is a certificate or a baseline; give the known.json of a failing run");
  root.require_keys_among({"format", "known"});
  return root["known"].list_of([](const Json& entry) {  // people edit it, so an unknown key is a misspelt one
    entry.require_keys_among({"when", "symptom", "note", "seen", "example", "history"});
    return read_entry(entry);
  });
}

std::vector<KnownFault> read_known(const std::filesystem::path& file) {
  std::vector<KnownFault> known;
  read_json_file(file, "known faults", [&](std::string_view json) { known = parse_known(json); });
  return known;
}

KnownFault entry_for(const Certificate& certificate, const Cause& cause) {
  constexpr std::size_t longest = 20000;  // characters of an example
  KnownFault fault{cause.when, cause.symptom};
  if (cause.symptom >= SymptomKind::refusal && cause.extent.failed > 0)
    fault.extent = cause.extent;  // a crash is soon left out
  if (!cause.counterexample || !cause.tier) return fault;
  const Counterexample& found = certificate.counterexamples.at(*cause.counterexample);
  if (!found.reproduced || found.compare_alone || to_json(found.request).size() > longest) return fault;
  fault.example = found.request;
  fault.history = found.history;
  return fault;
}

std::vector<KnownFault> known_faults(const Certificate& certificate) {
  std::vector<KnownFault> known;
  for (const KnownResult& result : certificate.known) {
    known.push_back(result.fault);
    if (!result.growth().empty()) known.back().extent = result.extent;
  }
  for (const Cause& cause : certificate.causes) {
    const auto is_listed = [&](const KnownFault& fault) {
      return fault.when == cause.when && fault.symptom == cause.symptom;
    };
    if (!cause.unfinished && std::ranges::none_of(known, is_listed))
      known.push_back(entry_for(certificate, cause));
  }
  return known;
}

std::string to_json(const std::vector<KnownFault>& known) {
  const auto entry = [](const KnownFault& fault) { return JsonText::object(entry_members(fault)); };
  const bool remembers = std::ranges::any_of(
      known, [](const KnownFault& fault) { return fault.example || fault.extent.failed > 0; });
  return JsonText::object({{"format", remembers ? known_format : 1},
                           {"known", JsonText::list(known, Layout::block, entry)}},
                          Layout::block)
             .str() +
         '\n';
}

}  // namespace splinecert
