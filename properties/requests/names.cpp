// The names of the enumerations, as files and the command line spell them.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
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
constexpr auto knots_names = std::to_array<std::string_view>({"any", "uniform", "integer"});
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
  return format_rows.at(static_cast<std::size_t>(precision)).name;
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
  return parse_name<Precision>(precision_names(), name, "precision");
}

Effort parse_effort(std::string_view name) {
  return parse_name<Effort>(effort_names, name, "effort");
}

std::vector<std::string> precision_names() {
  std::vector<std::string> names;
  for (const FormatRow& row : format_rows) names.emplace_back(row.name);
  return names;
}

}  // namespace splinecert
