// The list that opens every report: what is wrong, and when. It is plain text, which a renderer has to
// escape.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <splinecert/properties/certificate.hpp>

namespace splinecert::reports {

/// A cause; or a known fault that did not show.
struct TriageRow {
  enum class State : std::uint8_t { found, known, mended, unseen };

  State state = State::found;
  std::size_t number = 0;  ///< from 1, for a cause
  std::string symptom;
  std::string when;
  std::string failures{};  ///< "31 of 120 requests"
  std::optional<std::size_t> counterexample{};
  std::string remark{};  ///< of a known fault: what became of it, and its note
  std::string tier{};    ///< of its counterexample
  std::string advice{};  ///< what the subject computed instead, and what to change
};

std::vector<TriageRow> triage_rows(const Certificate& certificate);

/// "NaN when at-right-end, repeated-end"
std::string fault_text(SymptomKind symptom, const Condition& when);
/// "componentwise", or "componentwise, except for 2 faults".
std::string grade_except(Grade grade, std::size_t faults, std::string_view noun);

/// The grade that the headline gives.
Grade headline_grade(const Certificate& certificate);
/// "mylib 2.1: componentwise, except for 2 faults"
std::string headline(const Certificate& certificate);
/// Why the run passed or failed, in a sentence that names the subject, and says if a pass is thin.
std::string verdict_reason(const Certificate& certificate);
/// What a reader must know to trust the list: that it may be incomplete, or that a declaration was ignored.
std::vector<std::string> warnings(const Certificate& certificate);

/// Whether it is one of several new faults that need extreme inputs, which short reports sum up in a line.
bool is_folded(const Certificate& certificate, const Cause& cause);
/// That line; or empty.
std::string folded_faults(const Certificate& certificate);

/// The cause that a counterexample stands for, if any.
const Cause* cause_of(const Certificate& certificate, std::size_t counterexample);
std::string counterexample_title(const Certificate& certificate, std::size_t counterexample);
/// With tabs as spaces, which no renderer has to spell out.
std::string snippet_text(const Snippet& snippet);

}  // namespace splinecert::reports
