// What a subject may be sent: all that it declares, as conditions.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include <splinecert/properties/subject.hpp>

#include "certifier/conditions.hpp"
#include "certifier/format.hpp"
#include "traits/predicate.hpp"

namespace splinecert {

class Scope {
 public:
  /// Throws std::invalid_argument for a declaration that is malformed, or that nothing meets.
  Scope(const Capabilities& declared,
        Tier harshest = Tier::stress);  // NOLINT(google-explicit-constructor): it says the same

  // What the generators build within. The limits and flags are tightened by each exclusion of one term.
  Capabilities subject;
  Format format;
  Tier tier;  ///< nothing harsher is sent
  bool repeated_knots = true;
  bool mixed_degrees = true;
  bool periodic = false;  ///< it takes nothing else
  int longest_batch = Capabilities::unlimited;
  double least_gap = 0;
  double least_relative_gap = 0;
  std::optional<double> first_knot{};

  [[nodiscard]] bool offers(Operation operation) const;
  /// The others than the usual one.
  [[nodiscard]] std::span<const std::string> routines(Operation operation) const;
  /// How it is asked for values: by `evaluate`, or by the first that it offers of the others that give them.
  [[nodiscard]] Operation for_values() const;

  /// What the request needs that the subject has not declared; empty if nothing.
  [[nodiscard]] std::string objection(const Request& request) const;
  /// The same for a spline, whatever is asked of it.
  [[nodiscard]] std::string objection(const SplineData& spline) const;

  /// Moves each point that is out of scope to an ordinary place in its span, and drops it if that is no help.
  /// Returns how many were dropped.
  std::size_t move_points(Request& request) const;

 private:
  struct Exclusion {
    Predicate when;
    std::string reason;
  };

  void tighten(const Term& term);
  [[nodiscard]] std::string result_objection(const Request& request) const;
  [[nodiscard]] double exact_when_shifted(const SplineData& spline, std::size_t axis, double x) const;

  std::vector<Exclusion> exclusions_;
  std::size_t limit_count_ = 0;  // those that come first, and are of the hello's limits and flags
};

/// Whether all gaps are the same number, each without a rounding.
bool is_exactly_uniform(const std::vector<double>& knots);

}  // namespace splinecert
