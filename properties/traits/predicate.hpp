// A condition, parsed.
#pragma once

#include <string>
#include <vector>

#include <splinecert/properties/condition.hpp>

#include "traits/traits.hpp"

namespace splinecert {

struct Term {
  enum class Relation : std::uint8_t { is, is_not, equal, less, at_most, more, at_least };

  std::size_t trait;  ///< its place in all_traits()
  Relation relation;  ///< the first two are for flags, and `is_not` also for an operation
  double value = 0;
  std::string name{};  ///< of a routine, whose code is the value

  /// Throws std::invalid_argument, with the mend.
  static Term parse(std::string_view text);
  [[nodiscard]] std::string text() const;
  [[nodiscard]] bool holds(const Range& range) const;
  [[nodiscard]] bool implies(const Term& other) const;
};

struct Predicate {
  std::vector<Term> terms;

  explicit Predicate(const Condition& condition);
  [[nodiscard]] bool operator()(const Facts& facts) const;
  /// At one of the request's points, or of the request as a whole.
  [[nodiscard]] bool holds_anywhere(Observer& request) const;
  /// The last of the levels that its traits have.
  [[nodiscard]] Trait::Level level() const;
};

}  // namespace splinecert
