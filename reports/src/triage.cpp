#include "triage.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "findings.hpp"
#include "suite_text.hpp"
#include "text.hpp"

namespace splinecert::reports {
namespace {

/// A quick run of even a narrow subject judges more values than this, and the suite a fifth as many.
constexpr std::uint64_t thin_values = 10'000;
/// A pass is thin too if more than this share of what was asked said nothing.
constexpr double thin_share = 0.2;

std::string with_note(const std::string& remark, const KnownFault& fault) {
  return fault.note.empty() ? remark : remark + ": " + fault.note;
}

bool is_entry_of(const KnownResult& entry, const Cause& cause) {
  return cause.known && cause.when == entry.fault.when && cause.symptom == entry.fault.symptom;
}

std::string failures_text(const Cause& cause) {
  if (cause.extent.failed > 0)
    return fmt::format("{} of {}", grouped(cause.extent.failed), counted(cause.extent.asked, "request"));
  if (cause.failures == 0) return cause.known ? "its example" : "in experiments";
  return counted(cause.failures, cause.symptom < SymptomKind::nan ? "request" : "value");
}

TriageRow cause_row(const Certificate& certificate, std::size_t index) {
  const Cause& cause = certificate.causes[index];
  TriageRow row{.state = cause.known ? TriageRow::State::known : TriageRow::State::found,
                .number = index + 1,
                .symptom = std::string(to_string(cause.symptom)),
                .when = condition_text(cause.when),
                .failures = failures_text(cause),
                .counterexample = cause.counterexample,
                .tier = cause.tier ? std::string(to_string(*cause.tier)) : "",
                .advice = std::string(advice_for(cause.agrees_with))};
  for (const KnownResult& entry : certificate.known) {
    if (!is_entry_of(entry, cause)) continue;
    const std::string growth = entry.growth();
    if (!growth.empty()) row.state = TriageRow::State::found;
    row.remark = with_note(growth.empty() ? "known" : "known, but worse", entry.fault);
  }
  return row;
}

TriageRow entry_row(const Certificate& certificate, const KnownResult& entry) {
  TriageRow row{.state = TriageRow::State::unseen,
                .symptom = std::string(to_string(entry.fault.symptom)),
                .when = condition_text(entry.fault.when),
                .remark = "known, but no request met its condition"};
  if (entry.failures > 0) {
    row.state = TriageRow::State::known;
    row.remark = "known";
  } else if (entry.fault.example && !entry.mended()) {
    row.remark = entry.example_fails ? "known; its example now fails in another way"
                                     : "known, but its example could not be sent";
  } else if (entry.mended()) {
    // Another shard, or the rest of the run, may yet meet it.
    const bool whole = certificate.shard.count == 1 && certificate.stopped.empty();
    if (whole) row.state = TriageRow::State::mended;
    row.remark = fmt::format("{} in {}", whole ? "mended, with no such failure" : "known, and not yet seen",
                             counted(entry.values, "value"));
  }
  row.remark = with_note(row.remark, entry.fault);
  return row;
}

double share_of(std::uint64_t part, std::uint64_t whole) {
  return whole == 0 ? 0 : static_cast<double>(part) / static_cast<double>(whole);
}

std::vector<std::string> why_thin(const Certificate& certificate) {
  std::vector<std::string> reasons;
  const Tally decisive = decisive_tally(certificate);
  const std::uint64_t passing = passing_values(certificate);
  if (passing < thin_values / (certificate.suite ? 5 : 1) / certificate.shard.count)
    reasons.push_back(fmt::format("it rests on only {}", counted(passing, "value")));
  const auto add = [&](double share, std::string_view what) {
    if (share > thin_share) reasons.push_back(fmt::format("{:.0f}% of {}", 100 * share, what));
  };
  add(share_of(decisive.uninformative, decisive.values + decisive.uninformative),
      "the values were uninformative");
  add(share_of(unsupported_requests(certificate), certificate.requests), "the requests were unsupported");
  add(share_of(certificate.excused, certificate.asked), "the values are excused by known faults");
  std::ranges::move(coverage_gaps(certificate), std::back_inserter(reasons));
  return reasons;
}

/// What bars a pass, whatever the grade.
std::vector<std::string> obstacles(const Certificate& certificate) {
  std::vector<std::string> list;
  if (const std::uint64_t broken = broken_in_reference(certificate); broken > 0) {
    list.push_back(fmt::format("{} failed in the reference, which is a fault in splinecert itself",
                               counted(broken, "identity", "identities")));
  }
  if (!certificate.stopped.empty()) list.push_back("the run stopped early: " + certificate.stopped);
  if (certificate.mostly_unsupported() && !certificate.passed()) {
    list.push_back(fmt::format("{} of {} were unsupported, which is over half",
                               grouped(unsupported_requests(certificate)),
                               counted(certificate.requests, "request")));
  }
  for (const KnownResult& entry : certificate.known) {
    if (const std::string growth = entry.growth(); !growth.empty())
      list.push_back(fmt::format("a known fault has got worse: {}: {}",
                                 fault_text(entry.fault.symptom, entry.fault.when), growth));
  }
  if (certificate.mostly_excused()) {
    list.push_back(
        fmt::format("the known faults are too wide: they excuse {:.0f}% of the values, which is over half",
                    100 * share_of(certificate.excused, certificate.asked)));
  }
  return list;
}

/// The grade of `evaluate`, if only a few other operations fall short of it; and words for those.
std::pair<Grade, std::string> usual_grade(const Certificate& certificate, Grade elsewhere) {
  const auto values = certificate.by_operation.find("evaluate");
  const Grade usual = values == certificate.by_operation.end() ? elsewhere : values->second;
  std::vector<std::string> lesser;
  for (const auto& [name, grade] : certificate.by_operation) {
    if (grade > usual) lesser.push_back(printable(name));
  }
  if (lesser.empty() || lesser.size() > 3) return {elsewhere, ""};
  return {usual, fmt::format(" ({} in {})", to_string(elsewhere), fmt::join(lesser, ", "))};
}

/// "componentwise, except for 2 faults, 1 of them known (normwise in integrate)"
std::string standing(const Certificate& certificate) {
  if (certificate.suite) return suite_standing(certificate);
  const std::vector<Cause>& causes = certificate.causes;
  if (causes.empty()) return std::string(to_string(certificate.grade()));
  const auto known = static_cast<std::size_t>(std::ranges::count_if(causes, &Cause::known));
  const std::string_view noun = known == causes.size() ? "known fault" : "fault";
  const std::string some =
      known == 0 || known == causes.size() ? "" : fmt::format(", {} of them known", known);
  const Grade elsewhere = certificate.grade_elsewhere.value_or(Grade::wrong);
  if (elsewhere == Grade::wrong)
    return fmt::format("{}, with {}{}", to_string(certificate.grade()), counted(causes.size(), noun), some);
  const auto [usual, lesser] = usual_grade(certificate, elsewhere);
  return grade_except(usual, causes.size(), noun) + some + lesser;
}

}  // namespace

std::vector<TriageRow> triage_rows(const Certificate& certificate) {
  std::vector<TriageRow> rows;
  for (std::size_t i = 0; i < certificate.causes.size(); ++i) rows.push_back(cause_row(certificate, i));
  for (const KnownResult& entry : certificate.known) {
    const auto is_its_cause = [&](const Cause& cause) { return is_entry_of(entry, cause); };
    if (std::none_of(certificate.causes.begin(), certificate.causes.end(), is_its_cause))
      rows.push_back(entry_row(certificate, entry));
  }
  return rows;
}

std::string fault_text(SymptomKind symptom, const Condition& when) {
  return fmt::format("{}{} {}", to_string(symptom), when.empty() ? "," : " when", condition_text(when));
}

std::string grade_except(Grade grade, std::size_t faults, std::string_view noun) {
  if (faults == 0) return std::string(to_string(grade));
  return fmt::format("{}, except for {}", to_string(grade), counted(faults, noun));
}

Grade headline_grade(const Certificate& certificate) {
  const Grade elsewhere = certificate.grade_elsewhere.value_or(Grade::wrong);
  if (certificate.causes.empty() || elsewhere == Grade::wrong) return certificate.grade();
  return usual_grade(certificate, elsewhere).first;
}

std::string headline(const Certificate& certificate) {
  return fmt::format("{}: {}", subject_title(certificate),
                     judged_anything(certificate) ? standing(certificate) : "nothing was judged");
}

std::string verdict_reason(const Certificate& certificate) {
  const std::string subject = subject_title(certificate);
  std::vector<std::string> parts = obstacles(certificate);
  if (judged_anything(certificate) && certificate.suite) {
    parts.push_back(
        fmt::format("{}; {} is required", headline(certificate), to_string(certificate.required)));
  } else if (judged_anything(certificate)) {
    parts.push_back(fmt::format("{} has grade {}; {} is required{}", subject, standing(certificate),
                                to_string(certificate.required),
                                has_new_cause(certificate) ? " everywhere" : ""));
  } else {
    parts.push_back(fmt::format("no result of {} that counts toward the verdict was judged", subject));
  }
  if (const std::vector<std::string> thin = why_thin(certificate); certificate.passed() && !thin.empty())
    parts.push_back(fmt::format("the pass is thin: {}", fmt::join(thin, ", and ")));
  if (certificate.shard.count > 1) {
    parts.push_back(fmt::format("this is only shard {} of {}, so merge them all for the run's verdict",
                                certificate.shard.index, certificate.shard.count));
  }
  return fmt::to_string(fmt::join(parts, "; "));
}

std::vector<std::string> warnings(const Certificate& certificate) {
  std::vector<std::string> list;
  if (!certificate.unexplained.empty()) list.push_back(certificate.unexplained);
  for (std::size_t i = 0; i < certificate.causes.size(); ++i) {
    const Cause& cause = certificate.causes[i];
    if (!cause.when.empty() || cause.requests == 0 || 2 * cause.requests > certificate.requests) continue;
    list.push_back(
        fmt::format("fault {} reads `always` because no trait tells when it happens; it showed in {} of {}",
                    i + 1, grouped(cause.requests), counted(certificate.requests, "request")));
  }
  if (!certificate.subject.unknown.empty()) {
    list.push_back(fmt::format("unknown to splinecert, and so ignored in the hello: {}",
                               fmt::join(certificate.subject.unknown, ", ")));
  }
  return list;
}

bool is_folded(const Certificate& certificate, const Cause& cause) {
  const auto is_extreme = [](const Cause& each) { return !each.known && each.tier == Tier::stress; };
  return is_extreme(cause) && std::ranges::count_if(certificate.causes, is_extreme) > 1 &&
         std::ranges::any_of(certificate.causes,
                             [&](const Cause& each) { return !each.known && !is_extreme(each); });
}

std::string folded_faults(const Certificate& certificate) {
  std::vector<std::string_view> symptoms;
  std::size_t count = 0;
  for (const Cause& cause : certificate.causes) {
    if (!is_folded(certificate, cause)) continue;
    ++count;
    if (std::ranges::count(symptoms, to_string(cause.symptom)) == 0)
      symptoms.push_back(to_string(cause.symptom));
  }
  if (count == 0) return "";
  return fmt::format("{} more faults need extreme inputs ({}); report.html lists them", count,
                     fmt::join(symptoms, ", "));
}

const Cause* cause_of(const Certificate& certificate, std::size_t counterexample) {
  const auto found = std::find_if(certificate.causes.begin(), certificate.causes.end(),
                                  [&](const Cause& cause) { return cause.counterexample == counterexample; });
  return found == certificate.causes.end() ? nullptr : &*found;
}

// The law and the family that first met a failure go unnamed, since shrinking leaves them.
std::string counterexample_title(const Certificate& certificate, std::size_t counterexample) {
  const Counterexample& found = certificate.counterexamples[counterexample];
  const Cause* cause = cause_of(certificate, counterexample);
  const std::string what =
      cause == nullptr ? std::string(to_string(found.symptom())) : fault_text(cause->symptom, cause->when);
  if (certificate.suite)
    return fmt::format("Counterexample {}: {} in {}", counterexample + 1, what, found.family);
  const bool known = cause != nullptr && cause->known;
  return fmt::format("Counterexample {}: {}{}{}", counterexample + 1, what, known ? " (known)" : "",
                     found.decisive ? "" : " at extreme magnitudes, which does not count");
}

std::string snippet_text(const Snippet& snippet) {
  std::string text;
  for (const char letter : snippet.code) text += letter == '\t' ? "    " : std::string(1, letter);
  return text;
}

}  // namespace splinecert::reports
