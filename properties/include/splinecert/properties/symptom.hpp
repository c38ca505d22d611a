// How a fault shows.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace splinecert {

/// The gravest first.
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

/// The symptoms of a request that got no answer. symptom_of() gives each its SymptomKind.
enum class Mishap : std::uint8_t { refusal, crash, hang, flood, noise, wrong_shape };

/// As its symptom's, but "wrong_shape".
std::string_view to_string(Mishap mishap);

constexpr SymptomKind symptom_of(Mishap mishap) {
  using enum SymptomKind;
  return std::array{refusal, crash, hang, flood, noise, wrong_shape}.at(static_cast<std::size_t>(mishap));
}

}  // namespace splinecert
