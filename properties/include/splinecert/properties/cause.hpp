// What is wrong with a subject, and when.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <splinecert/properties/condition.hpp>
#include <splinecert/properties/symptom.hpp>

namespace splinecert {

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

  bool operator==(const Cause&) const = default;
};

/// A failure that meets the condition, with the symptom, is expected.
struct KnownFault {
  Condition when;
  SymptomKind symptom = SymptomKind::wrong_value;
  std::string note{};

  bool operator==(const KnownFault&) const = default;
};

/// What became of a known fault in a run.
struct KnownResult {
  KnownFault fault;
  std::uint64_t values = 0;    ///< asked for under its condition
  std::uint64_t failures = 0;  ///< that it excused

  [[nodiscard]] bool mended() const { return values > 0 && failures == 0; }
  bool operator==(const KnownResult&) const = default;
};

}  // namespace splinecert
