#include "suite/cases.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "certifier/protocol.hpp"
#include "certifier/requests.hpp"
#include "text/ascii.hpp"

namespace splinecert {

std::string_view suite_text();

namespace {

// A line is read in parts, since a run needs neither its answers nor, for most subjects, half of the
// requests.
constexpr std::string_view request_key = R"(,"request":)";

SuiteCase read_head(std::string_view line) {
  const JsonTree tree = parse_json(std::string(line.substr(0, line.find(R"(,"traits":)"))) + '}');
  const Json head(tree);
  SuiteCase each{head["id"].string(), head["since"].whole(), parse_tier(head["tier"].text()), {}, line};
  head.read_if_given("outside", each.outside, by_name(parse_outside));
  return each;
}

}  // namespace

Request SuiteCase::request() const {
  std::size_t offset = line.find(request_key) + request_key.size();
  const JsonTree tree = parse_json(line, offset);
  return read_request(Json(tree));
}

std::optional<Operation> SuiteCase::operation() const {
  return find_operation(std::string_view(id).substr(0, id.find('/')));
}

const std::vector<SuiteCase>& suite_cases() {
  static const std::vector<SuiteCase> cases = [] {
    std::vector<SuiteCase> all;
    for (std::string_view rest = suite_text(); !rest.empty(); rest.remove_prefix(all.back().line.size() + 1))
      all.push_back(read_head(rest.substr(0, rest.find('\n'))));
    return all;
  }();
  return cases;
}

bool matches(std::string_view pattern, std::string_view id) {
  const auto next_part = [&] { return consume_while(pattern, [](char letter) { return letter != '*'; }); };
  if (!consume(id, next_part())) return false;
  while (consume(pattern, "*")) {
    const std::string_view part = next_part();
    if (pattern.empty()) return id.ends_with(part);
    const std::size_t place = id.find(part);
    if (place == std::string_view::npos) return false;
    id.remove_prefix(place + part.size());
  }
  return id.empty();
}

bool is_chosen(const SuiteCase& each, Tier tier, const std::vector<std::string>& patterns) {
  const auto fits = [&](const std::string& pattern) { return matches(pattern, each.id); };
  return each.tier <= tier && (patterns.empty() || std::ranges::any_of(patterns, fits));
}

std::vector<std::string_view> suite_lines(Tier tier, const std::vector<std::string>& patterns) {
  std::vector<std::string_view> lines;
  for (const SuiteCase& each : suite_cases()) {
    if (is_chosen(each, tier, patterns)) lines.push_back(each.line);
  }
  if (lines.empty()) {
    throw std::invalid_argument(fmt::format(
        "no case of the tier {} or a milder one matches; an id is like {}, and * stands for any text",
        to_string(tier), suite_cases().front().id));
  }
  return lines;
}

std::string objection(const SuiteCase& each, const Request& request, const Scope& scope) {
  if (each.outside && each.outside != scope.subject.outside) return "another rule outside the domain";
  if (std::string reason = scope.objection(request); !reason.empty()) return reason;
  const auto is_held = [&](double x) { return std::isnan(x) || scope.format.round(x) == x; };
  if (scope.format.is_narrow() &&
      (rounded_to(request.spline, scope.format) != request.spline ||
       !std::ranges::all_of(request.points, is_held) || !std::ranges::all_of(request.knots, is_held) ||
       !within_range(request, scope.format)))
    return "more digits or a wider range than its precision has";
  return {};
}

Coverage everyday_cases_left(const Capabilities& subject) {
  Capabilities unexcluded = subject;
  unexcluded.excludes.clear();
  const Scope wide(unexcluded);
  const Scope narrow(subject);
  Coverage left;
  for (const SuiteCase& each : suite_cases()) {
    if (each.tier != Tier::everyday || !wide.offers(*each.operation())) continue;
    const Request request = each.request();
    if (!objection(each, request, wide).empty()) continue;
    ++left.asked;
    left.judged += narrow.objection(request).empty() ? 1 : 0;
  }
  return left;
}

}  // namespace splinecert
