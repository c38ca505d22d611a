// The fields that certificates and baselines share.
#pragma once

#include <splinecert/properties/certificate.hpp>

#include "certifier/protocol.hpp"

namespace splinecert::reports {

/// The name of an enumerator, or null.
template <class Enum>
JsonText name_json(const std::optional<Enum>& value) {
  return value ? to_string(*value) : JsonText();
}

/// The enumerator, from the first to `last`, that has this name.
template <class Enum>
Enum named(const Json& field, Enum last) {
  std::string names;
  for (int i = 0; i <= static_cast<int>(last); ++i) {
    const std::string_view name = to_string(static_cast<Enum>(i));
    if (name == field.string()) return static_cast<Enum>(i);
    names.append(i == 0 ? "one of " : ", ").append(name);
  }
  field.refuse(names);
}

inline Grade read_grade(const Json& field) {
  return named(field, Grade::wrong);
}

/// A ratio is always a JSON number, so that scripts can compare it: the largest double stands for infinity.
JsonText ratio_json(double ratio);
double read_ratio(const Json& field);

JsonText grades_json(const std::map<std::string, Grade>& grades);

/// From `subject`, `subject_version` and `capabilities`.
Capabilities read_subject(const Json& root);

}  // namespace splinecert::reports
