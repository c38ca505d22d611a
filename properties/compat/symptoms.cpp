#include "compat/symptoms.hpp"

#include <algorithm>
#include <tuple>

#include "causes/notes.hpp"

namespace splinecert {

void add_symptom(std::vector<Symptom>& symptoms, Symptom symptom) {
  const auto same =
      std::find_if(symptoms.begin(), symptoms.end(), [&](const Symptom& s) { return s.key == symptom.key; });
  if (same == symptoms.end()) {
    symptoms.push_back(std::move(symptom));
  } else {
    symptom.failures += same->failures;
    same->failures = symptom.failures;
    if (symptom.rank < same->rank) *same = std::move(symptom);
  }
  std::sort(symptoms.begin(), symptoms.end(),
            [](const Symptom& a, const Symptom& b) { return a.rank < b.rank; });

  constexpr int most_decisive = 20;
  constexpr int most_others = 2;
  int decisive = 0;
  int others = 0;
  for (Symptom& each : symptoms) {
    if (!each.counterexample) continue;
    if (each.counterexample->decisive ? ++decisive > most_decisive : ++others > most_others)
      each.counterexample.reset();
  }
}

std::vector<Counterexample> group_alike(const std::vector<Symptom>& symptoms) {
  std::vector<Counterexample> causes;
  for (const Symptom& symptom : symptoms) {
    if (!symptom.counterexample) continue;
    Counterexample found = *symptom.counterexample;
    found.failures = symptom.failures;
    const auto same = std::find_if(causes.begin(), causes.end(), [&](const Counterexample& cause) {
      return likeness(cause) == likeness(found);
    });
    if (same == causes.end()) {
      causes.push_back(std::move(found));
      continue;
    }
    found.failures += same->failures;
    same->failures = found.failures;
    const auto merit = [](const Counterexample& c) {
      return std::tuple(c.decisive, c.grade, -std::ssize(to_json(c.request)));
    };
    if (merit(found) > merit(*same)) *same = std::move(found);
  }
  std::stable_sort(causes.begin(), causes.end(), [](const Counterexample& a, const Counterexample& b) {
    return std::pair(a.decisive, a.grade) > std::pair(b.decisive, b.grade);
  });
  return causes;
}

}  // namespace splinecert
