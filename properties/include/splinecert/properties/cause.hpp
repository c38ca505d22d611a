// What is wrong with a subject, and when.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <splinecert/properties/condition.hpp>
#include <splinecert/properties/request.hpp>
#include <splinecert/properties/symptom.hpp>
#include <splinecert/properties/tier.hpp>

namespace splinecert {

/// How often and how badly a fault showed in a run.
struct Extent {
  std::uint64_t asked = 0;       ///< requests that meet its condition
  std::uint64_t failed = 0;      ///< those of them that have its symptom
  std::uint64_t right_bits = 0;  ///< the sum over those of how many bits their worst value has right

  /// The geometric mean of the failed requests' errors, relative to the sizes of their splines; at most 1.
  [[nodiscard]] double error() const;
  Extent& operator+=(const Extent& other) {
    return *this = {asked + other.asked, failed + other.failed, right_bits + other.right_bits};
  }
  bool operator==(const Extent&) const = default;
};

/// A symptom, and the widest condition under which it was seen.
struct Cause {
  Condition when;
  SymptomKind symptom = SymptomKind::wrong_value;
  std::uint64_t failures = 0;  ///< values; a request without an answer counts as one
  /// Its place in Certificate::counterexamples.
  std::optional<std::size_t> counterexample{};
  bool known = false;  ///< it is an entry of Certificate::known, with that condition and symptom
  /// Only in a shard: all that held of each of its failures, by which merge() tells causes apart.
  Condition always{};
  std::uint64_t requests = 0;  ///< that have any of its failures
  Extent extent{};             ///< with no failure if only experiments or a known fault's example showed it
  std::optional<Tier> tier{};  ///< of its counterexample; versions before 1.2 did not work it out
  /// A reading of the requests by which the failing replies are right, such as "premultiplied"; or empty.
  std::string agrees_with{};
  bool unfinished = false;  ///< its experiments were cut short, so it gets no entry in known.json

  bool operator==(const Cause&) const = default;
};

/// A sentence or two on what to change, for a cause's `agrees_with`; empty for any other name.
std::string_view advice_for(std::string_view agrees_with);

/// A failure that meets the condition, with the symptom, is expected.
struct KnownFault {
  Condition when;
  SymptomKind symptom = SymptomKind::wrong_value;
  std::string note{};
  Extent extent{};                   ///< when it was written down; the run fails if it grows a lot
  std::optional<Request> example{};  ///< the fault is mended only once this passes
  std::vector<Request> history{};    ///< to send before the example

  bool operator==(const KnownFault& other) const;
};

/// What became of a known fault in a run.
struct KnownResult {
  KnownFault fault;
  std::uint64_t values = 0;    ///< asked for under its condition
  std::uint64_t failures = 0;  ///< that it excused
  Extent extent{};
  std::optional<bool> example_fails{};  ///< if it has an example, and that could be sent

  [[nodiscard]] bool mended() const {
    return failures == 0 && (fault.example ? example_fails == false : values > 0);
  }
  /// In words, how it has got worse than its entry says; empty if it has not.
  [[nodiscard]] std::string growth() const;
  bool operator==(const KnownResult&) const = default;
};

}  // namespace splinecert
