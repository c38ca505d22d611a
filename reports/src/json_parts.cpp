#include "json_parts.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <limits>

namespace splinecert::reports {

std::string member(std::string_view key, std::string_view json) {
  return fmt::format("{}: {}", json_string(key), json);
}

std::string text_member(std::string_view key, std::string_view text) {
  return member(key, json_string(text));
}

std::string one_line(std::string_view brackets, const Items& items) {
  return fmt::format("{}{}{}", brackets[0], fmt::join(items, ", "), brackets[1]);
}

std::string block(std::string_view brackets, const Items& items) {
  if (items.empty()) return std::string(brackets);
  std::string result;
  for (const char c : fmt::format("{}\n{}", brackets[0], fmt::join(items, ",\n"))) {
    result += c;
    if (c == '\n') result += "  ";
  }
  return result + '\n' + brackets[1];
}

std::string number_json(double value) {
  if (std::isnan(value)) return R"("NaN")";
  if (std::isinf(value)) return value > 0 ? R"("Infinity")" : R"("-Infinity")";
  return value == 0 && std::signbit(value) ? "-0.0" : fmt::to_string(value);
}

std::string ratio_json(double ratio) {
  return number_json(std::isfinite(ratio) ? ratio : std::numeric_limits<double>::max());
}

std::string side_member(Side side) {
  return text_member("side", side == Side::left ? "left" : "right");
}

std::string texts_json(const std::vector<std::string>& texts) {
  return one_line("[]", each(texts, json_string));
}

Grade read_grade(const JsonField& field) {
  return named(field, Grade::wrong);
}

Precision read_precision(const JsonField& field) {
  return named(field, Precision::float32);
}

Side read_side(const JsonField& field) {
  if (field.text() != "right" && field.text() != "left") field.refuse("right or left");
  return field.text() == "left" ? Side::left : Side::right;
}

double read_ratio(const JsonField& field) {
  const double ratio = field.number();
  if (!(ratio >= 0)) field.refuse("a number, 0 or more");
  return ratio == std::numeric_limits<double>::max() ? std::numeric_limits<double>::infinity() : ratio;
}

Outside read_outside(const JsonField& field) {
  return read_name(field, parse_outside);
}

Condition read_condition(const JsonField& field) {
  Condition condition = field.texts();
  field.read_with(check_condition, condition);
  return condition;
}

SymptomKind read_symptom_kind(const JsonField& field) {
  return read_name(field, parse_symptom);
}

Request read_request(const JsonField& field) {
  return field.read_with(parse_request, field.json());
}

std::string capabilities_json(const Capabilities& subject) {
  const auto name = [](Operation operation) { return json_string(to_string(operation)); };
  const auto limit = [](std::string_view key, int most) {
    return most == Capabilities::unlimited ? member(key, "null") : member(key, most);
  };
  return block(
      "{}", {member("operations", one_line("[]", each(subject.operations, name))),
             member("min_degree", subject.min_degree),
             limit("max_degree", subject.max_degree),
             member("min_variables", subject.min_variables),
             limit("max_variables", subject.max_variables),
             member("min_components", subject.min_components),
             limit("max_components", subject.max_components),
             limit("max_derivative", subject.max_derivative),
             member("above_degree", subject.above_degree),
             member("unclamped", subject.unclamped),
             member("jumps", subject.jumps),
             member("degenerate", subject.degenerate),
             member("rational", subject.rational),
             member("batch_independent", subject.batch_independent),
             side_member(subject.side),
             text_member("precision", to_string(subject.precision)),
             member("excludes", one_line("[]", each(subject.excludes, texts_json))),
             text_member("knots", to_string(subject.knots)),
             member("domain", subject.domain ? one_line("[]", each(*subject.domain, number_json)) : "null"),
             name_member("outside", subject.outside),
             member("protocol", subject.protocol),
             member("unknown", texts_json(subject.unknown))});
}

Capabilities read_subject(const JsonField& root) {
  const JsonField declared = root["capabilities"];
  const auto limit = [&](const std::string& key) {
    const std::optional<JsonField> value = declared.find(key);
    return value ? value->integer() : Capabilities::unlimited;
  };
  const auto operation = [](const JsonField& name) { return named(name, Operation::derivatives); };
  Capabilities subject{.name = root["subject"].text(),
                       .version = root["subject_version"].text(),
                       .operations = declared["operations"].list_of(operation),
                       .min_degree = declared["min_degree"].integer(),
                       .max_degree = limit("max_degree"),
                       .min_variables = declared["min_variables"].integer(),
                       .max_variables = limit("max_variables"),
                       .min_components = declared["min_components"].integer(),
                       .max_components = limit("max_components"),
                       .max_derivative = limit("max_derivative"),
                       .above_degree = declared["above_degree"].flag(),
                       .unclamped = declared["unclamped"].flag(),
                       .jumps = declared["jumps"].flag(),
                       .degenerate = declared["degenerate"].flag(),
                       .rational = declared["rational"].flag(),
                       .batch_independent = declared["batch_independent"].flag(),
                       .side = read_side(declared["side"]),
                       .precision = read_precision(declared["precision"])};
  // Version 1.0 wrote none of the rest.
  read_if_given(declared, "excludes", subject.excludes,
                [](const JsonField& list) { return list.list_of(read_condition); });
  read_if_given(declared, "knots", subject.knots,
                [](const JsonField& name) { return read_name(name, parse_knots); });
  read_if_given(declared, "domain", subject.domain, [](const JsonField& list) {
    const std::vector<double> ends = list.list_of(&JsonField::number);
    if (ends.size() != 2 || !(ends[0] < ends[1])) list.refuse("a lower end and a higher one");
    return std::array{ends[0], ends[1]};
  });
  read_if_given(declared, "outside", subject.outside, read_outside);
  read_if_given(declared, "protocol", subject.protocol, &JsonField::integer);
  read_if_given(declared, "unknown", subject.unknown, &JsonField::texts);
  return subject;
}

}  // namespace splinecert::reports
