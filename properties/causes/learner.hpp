// Finds the list of causes that describes a table of failures and passes in the fewest bits. It sends
// nothing, and knows no trait by name. docs/causes.md explains the method.
#pragma once

#include <vector>

#include "causes/evidence.hpp"

namespace splinecert {

/// A cause, as the learner holds it.
struct Rule {
  SymptomKind symptom;
  Features when;
  std::vector<std::size_t> members{};  ///< the places of its failures in the table

  [[nodiscard]] bool explains(const Observation& row) const {
    return row.shows(symptom) && meets(row.features, when);
  }
};

/// Every failure that is not excused is a member of one rule, and no rule lies inside another that covers its
/// symptom. The search starts both from nothing and from `earlier`. The gravest symptoms come first.
std::vector<Rule> learn(const std::vector<Observation>& table, const std::vector<Rule>& earlier = {});

/// The rules, which must cover the failures, with their members. A threshold is moved out for as long as too
/// little has passed just beyond it to show that the fault ends there.
std::vector<Rule> with_margins(const std::vector<Observation>& table, const std::vector<Rule>& rules);

/// The smallest box around the members.
Features hull_of(const std::vector<Observation>& table, const std::vector<std::size_t>& members);

}  // namespace splinecert
