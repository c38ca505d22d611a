// From a failed request to a counterexample that a person can use.
#pragma once

#include <string>
#include <vector>

#include <splinecert/properties/certificate.hpp>

#include "judge/examiner.hpp"

namespace splinecert {

/// What is special about a failure, in words.
std::vector<std::string> notes(const Counterexample& failure);

/// Equal for failures that look alike. Before shrinking it tells which to shrink, and after it which share a
/// cause.
std::string symptom_key(const Counterexample& failure);
std::string cause_key(const Counterexample& failure);

/// Adds a symptom to a list that is kept in order of rank, and drops the counterexamples of all but the first
/// few, which are the ones to shrink.
void add_symptom(std::vector<Symptom>& symptoms, Symptom symptom);

/// One counterexample for each cause.
std::vector<Counterexample> group_by_cause(const std::vector<Symptom>& symptoms);

/// Sends the history and then the request to a subject, and fills in the notes of a failure.
std::optional<Counterexample> reproduce(Subject& subject, const Counterexample& saved);

/// The smallest request that fails in the same way, confirmed on a fresh instance of the subject.
Counterexample shrink(const SubjectFactory& factory, const Capabilities& subject,
                      const Counterexample& failure, bool any_magnitude);

}  // namespace splinecert
