// The parts that certificates and baselines share: how their JSON is laid out, and the fields of both.
#pragma once

#include <concepts>
#include <string>
#include <string_view>
#include <vector>

#include <splinecert/properties/certificate.hpp>

#include "text/json_field.hpp"

namespace splinecert::reports {

using Items = std::vector<std::string>;

std::string member(std::string_view key, std::string_view json);
std::string text_member(std::string_view key, std::string_view text);

template <std::integral Whole>
std::string member(std::string_view key, Whole value) {
  if constexpr (std::same_as<Whole, bool>) {
    return member(key, std::string_view(value ? "true" : "false"));
  } else {
    return member(key, std::to_string(value));
  }
}

/// `brackets` is "[]" or "{}".
std::string one_line(std::string_view brackets, const Items& items);
std::string block(std::string_view brackets, const Items& items);

template <class Range, class Writer>
Items each(const Range& range, Writer writer) {
  Items items;
  for (const auto& element : range) items.push_back(writer(element));
  return items;
}

std::string texts_json(const std::vector<std::string>& texts);
std::string number_json(double value);
/// A ratio is always a JSON number, so that scripts can compare it: the largest double stands for infinity.
std::string ratio_json(double ratio);
std::string side_member(Side side);

/// The name of an enumerator, or null.
template <class Enum>
std::string name_member(std::string_view key, const std::optional<Enum>& value) {
  return value ? text_member(key, to_string(*value)) : member(key, std::string_view("null"));
}

/// What `parse` makes of a string, with the field's place in its complaint.
template <class Parser>
auto read_name(const JsonField& field, Parser parse) {
  return field.read_with(parse, field.text());
}

/// The enumerator, from the first to `last`, that has this name.
template <class Enum>
Enum named(const JsonField& field, Enum last) {
  std::string names;
  for (int i = 0; i <= static_cast<int>(last); ++i) {
    const std::string_view name = to_string(static_cast<Enum>(i));
    if (name == field.text()) return static_cast<Enum>(i);
    names.append(i == 0 ? "one of " : ", ").append(name);
  }
  field.refuse(names);
}

/// Leaves the target as it is if the object has no such field.
template <class Target, class Reader>
void read_if_given(const JsonField& object, std::string_view key, Target& target, Reader reader) {
  if (const std::optional<JsonField> value = object.find(key)) target = std::invoke(reader, *value);
}

Grade read_grade(const JsonField& field);
Precision read_precision(const JsonField& field);
Side read_side(const JsonField& field);
Outside read_outside(const JsonField& field);
double read_ratio(const JsonField& field);
Condition read_condition(const JsonField& field);
SymptomKind read_symptom_kind(const JsonField& field);
Request read_request(const JsonField& field);

/// The field `capabilities`.
std::string capabilities_json(const Capabilities& subject);
/// From `subject`, `subject_version` and `capabilities`.
Capabilities read_subject(const JsonField& root);

}  // namespace splinecert::reports
