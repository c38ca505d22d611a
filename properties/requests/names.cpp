// The names of the enumerations, as files and the command line spell them.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <stdexcept>

#include <splinecert/properties/certificate.hpp>
#include <splinecert/properties/tier.hpp>

#include "certifier/requests.hpp"

namespace splinecert {
namespace {

constexpr auto grade_names = std::to_array<std::string_view>(
    {"rounded", "componentwise", "normwise", "backward", "unstable", "wrong"});
constexpr auto effort_names = std::to_array<std::string_view>({"quick", "standard", "thorough"});
constexpr auto outside_names = std::to_array<std::string_view>(
    {"error", "nan", "extend", "clamp", "periodic", "sum", "linear", "mirror", "hold"});
constexpr auto tier_names = std::to_array<std::string_view>({"everyday", "corner", "stress"});
constexpr auto knots_names =
    std::to_array<std::string_view>({"any", "uniform", "integer", "simple", "linspace"});
constexpr auto symptom_names = std::to_array<std::string_view>(
    {"crash", "hang", "flood", "noise", "refusal", "wrong shape", "NaN", "wrong value", "inaccurate"});

template <class Enum>
Enum parse_name(const auto& names, std::string_view name, std::string_view what) {
  const auto found = std::find(names.begin(), names.end(), name);
  if (found == names.end()) {
    throw std::invalid_argument(
        fmt::format("there is no {} '{}'; there are {}", what, name, fmt::join(names, ", ")));
  }
  return static_cast<Enum>(found - names.begin());
}

}  // namespace

std::string_view to_string(Grade grade) {
  return grade_names.at(static_cast<std::size_t>(grade));
}

std::string_view to_string(Precision precision) {
  static const std::vector<std::string> numbers = [] {
    std::vector<std::string> all;
    for (int bits = 0; bits <= most_precision_bits; ++bits) all.push_back(std::to_string(bits));
    return all;
  }();
  const auto index = static_cast<std::size_t>(precision);
  if (index < first_unnamed_precision) return format_rows.at(index).name;
  return numbers.at(index - first_unnamed_precision);
}

std::string_view to_string(Effort effort) {
  return effort_names.at(static_cast<std::size_t>(effort));
}

std::string_view to_string(Mishap mishap) {
  return mishap == Mishap::wrong_shape ? "wrong_shape" : to_string(symptom_of(mishap));
}

std::string_view to_string(Outside rule) {
  return outside_names.at(static_cast<std::size_t>(rule));
}

std::string_view to_string(Knots knots) {
  return knots_names.at(static_cast<std::size_t>(knots));
}

std::string_view to_string(SymptomKind symptom) {
  return symptom_names.at(static_cast<std::size_t>(symptom));
}

Outside parse_outside(std::string_view name) {
  return parse_name<Outside>(outside_names, name, "rule outside the domain");
}

std::string_view to_string(Tier tier) {
  return tier_names.at(static_cast<std::size_t>(tier));
}

Tier parse_tier(std::string_view name) {
  return parse_name<Tier>(tier_names, name, "tier");
}

Knots parse_knots(std::string_view name) {
  return parse_name<Knots>(knots_names, name, "kind of knots");
}

SymptomKind parse_symptom(std::string_view name) {
  return parse_name<SymptomKind>(symptom_names, name == "nan" ? "NaN" : name, "symptom");
}

Grade parse_grade(std::string_view name) {
  return parse_name<Grade>(grade_names, name, "grade");
}

Precision parse_precision(std::string_view name) {
  const auto* row = std::ranges::find(format_rows, name, &FormatRow::name);
  if (row != format_rows.end()) return static_cast<Precision>(row - format_rows.begin());
  int bits = 0;
  if (std::from_chars(name.begin(), name.end(), bits).ptr != name.end() || bits < least_precision_bits ||
      bits > most_precision_bits)
    throw std::invalid_argument(
        fmt::format("there is no precision '{:.40}'; there are {}", name, precision_choices()));
  return precision_of_bits(bits);
}

Precision precision_of_bits(int bits) {
  if (bits < least_precision_bits || bits > most_precision_bits)
    throw std::invalid_argument(
        fmt::format("there is no precision of {} bits; there are {}", bits, precision_choices()));
  return static_cast<Precision>(first_unnamed_precision + bits);
}

Effort parse_effort(std::string_view name) {
  return parse_name<Effort>(effort_names, name, "effort");
}

std::string precision_choices() {
  std::string text;
  for (const FormatRow& row : format_rows) text += fmt::format("{}, ", row.name);
  return fmt::format("{}or a number of bits from {} to {}", text, least_precision_bits, most_precision_bits);
}

}  // namespace splinecert
