// One vocabulary says what a subject does not support, when a fault happens, and which faults are known.
// docs/traits.md lists it.
#pragma once

#include <string>
#include <vector>

namespace splinecert {

/// Terms that all hold, such as {"at-right-end", "!weights", "degree>5", "op=insert_knot"}. With no term it
/// always holds.
using Condition = std::vector<std::string>;

/// Throws std::invalid_argument for a term that is none; for a misspelt trait it names the nearest.
void check_condition(const Condition& condition);

/// "at-right-end, degree>5", or "always".
std::string condition_text(const Condition& condition);

/// Whether `conclusion` holds wherever `premise` does, as far as their terms show one by one.
bool implies(const Condition& premise, const Condition& conclusion);

struct TraitInfo {
  std::string name;
  std::string meaning;
};

std::vector<TraitInfo> traits();

}  // namespace splinecert
