// What is wrong with a subject, and when.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <splinecert/properties/condition.hpp>

namespace splinecert {

/// How a fault shows, the gravest first.
enum class SymptomKind : std::uint8_t {
  crash,
  hang,
  flood,
  noise,
  refusal,
  wrong_shape,
  nan,          ///< a NaN, where a number is right
  wrong_value,  ///< the grade `wrong`
  inaccurate,   ///< a better grade, but not the required one
};

/// "wrong value", "NaN" and so on.
std::string_view to_string(SymptomKind symptom);
/// Throws std::invalid_argument, listing the names.
SymptomKind parse_symptom(std::string_view name);

/// A symptom covers itself, and since a wrong value may happen to be close, that covers an inaccurate one.
inline bool covers(SymptomKind wide, SymptomKind narrow) {
  return wide == narrow || (wide == SymptomKind::wrong_value && narrow == SymptomKind::inaccurate);
}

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
