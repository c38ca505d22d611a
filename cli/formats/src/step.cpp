// The B-spline curves and surfaces of a STEP file (ISO 10303-42).
//
// A simple record lists the name, then the attributes of B_SPLINE_CURVE or B_SPLINE_SURFACE, then its own.
// A complex record, which is how weights are given, has each group in a partial entity.
#include <array>
#include <span>
#include <unordered_map>
#include <unordered_set>

#include <splinecert/formats/limits.hpp>
#include <splinecert/formats/printable.hpp>
#include <splinecert/formats/refuse.hpp>

#include "draft.hpp"
#include "step_syntax.hpp"
#include "text/ascii.hpp"

namespace splinecert::formats {
namespace {

using Attributes = std::span<const StepValue>;

enum class KnotRule : std::uint8_t { stated, uniform, quasi_uniform, bezier };

struct KnotEntity {
  std::string_view name;
  std::size_t variables;
  KnotRule rule;
};

constexpr std::array<KnotEntity, 8> knot_entities{{
    {"B_SPLINE_CURVE_WITH_KNOTS", 1, KnotRule::stated},
    {"B_SPLINE_SURFACE_WITH_KNOTS", 2, KnotRule::stated},
    {"UNIFORM_CURVE", 1, KnotRule::uniform},
    {"UNIFORM_SURFACE", 2, KnotRule::uniform},
    {"QUASI_UNIFORM_CURVE", 1, KnotRule::quasi_uniform},
    {"QUASI_UNIFORM_SURFACE", 2, KnotRule::quasi_uniform},
    {"BEZIER_CURVE", 1, KnotRule::bezier},
    {"BEZIER_SURFACE", 2, KnotRule::bezier},
}};

/// A quick test that spares most records the parser.
bool may_be_spline(std::string_view text) {
  constexpr std::array<std::string_view, 3> marks{"B_SPLINE_", "UNIFORM_", "BEZIER_"};
  return std::any_of(marks.begin(), marks.end(),
                     [&](std::string_view mark) { return text.find(mark) != std::string_view::npos; });
}

const StepValue* find_entity(const StepValue& record, std::string_view name) {
  if (!record.word.empty()) return record.word == name ? &record : nullptr;
  for (const StepValue& part : record.list) {
    if (part.word == name) return &part;
  }
  return nullptr;
}

Attributes attributes_of(const StepValue& entity, std::size_t count) {
  if (entity.list.size() != count) {
    refuse("{} has {}, but needs {}", entity.word, counted(entity.list.size(), "attribute"), count);
  }
  return entity.list;
}

Attributes items_of(const StepValue& value, std::string_view what) {
  if (!value.word.empty() || value.list.empty()) refuse("{} must be a list, and not an empty one", what);
  return value.list;
}

std::string_view word_of(const StepValue& value, std::string_view what) {
  if (value.has_list) refuse("{}: there is a list where a single value belongs", what);
  return value.word;
}

Numbers numbers_of(const StepValue& value, std::string_view what, Decimals decimals) {
  Numbers numbers;
  for (const StepValue& item : items_of(value, what)) {
    const std::string_view word = word_of(item, what);
    within(what, [&] { numbers.parse(word, decimals); });
  }
  return numbers;
}

/// A curve's list, or a surface's list of lists, flattened. Returns the shape.
template <class Visit>
std::vector<std::size_t> for_each_in_grid(const StepValue& grid, std::size_t variables, std::string_view what,
                                          Visit visit) {
  const Attributes rows = variables == 1 ? Attributes(&grid, 1) : items_of(grid, what);
  for (const StepValue& row : rows) {
    if (row.list.size() != rows[0].list.size()) refuse("the rows of {} differ in length", what);
    for (const StepValue& item : items_of(row, what)) visit(word_of(item, what));
  }
  if (variables == 1) return {grid.list.size()};
  return {rows.size(), rows[0].list.size()};
}

/// The implied knots are one apart, and the domain starts at 0.
void imply_knots(AxisDraft& axis, std::size_t size, KnotRule rule) {
  const std::size_t n = axis.degree;
  if (size <= n) refuse("degree {} needs more than {}", n, counted(size, "control point"));
  if (rule == KnotRule::uniform) {
    for (std::size_t i = 0; i <= size + n; ++i) {
      axis.knots.values.push_back(static_cast<double>(i) - static_cast<double>(n));
    }
    return;
  }
  const std::size_t inner = rule == KnotRule::bezier ? n : 1;
  if (inner == 0 || (size - n - 1) % inner != 0) {
    refuse("{} do not make whole Bezier pieces of degree {}", counted(size, "control point"), n);
  }
  const std::size_t pieces = (size - n - 1) / inner + 1;
  std::vector<std::size_t>& multiplicities = axis.multiplicities.emplace(pieces + 1, inner);
  multiplicities.front() = multiplicities.back() = n + 1;
  for (std::size_t i = 0; i <= pieces; ++i) axis.knots.values.push_back(static_cast<double>(i));
}

class StepFile {
 public:
  StepFile(std::string_view file, Findings& findings) : findings_(&findings) {
    std::unordered_set<std::uint64_t> numbers;
    for_each_step_record(file, [&](std::uint64_t number, std::string_view text) {
      if (!numbers.insert(number).second) refuse("#{} is defined twice", number);
      if (may_be_spline(text)) candidates_.emplace_back(number, text);
      if (text.find("CARTESIAN_POINT") != std::string_view::npos) points_[number].text = text;
    });
  }

  void read_splines() {
    for (const auto& candidate : candidates_) {
      const std::string label = fmt::format("#{}", candidate.first);
      findings_->add(label, label, [&] { return read_record(parse_step_record(candidate.second), label); });
    }
  }

 private:
  struct Point {
    std::string text;
    Numbers coordinates;  ///< empty until a spline uses it
    bool damaged = false;
  };

  const Numbers& point(std::string_view reference) {
    const auto found = points_.find(parse_step_reference(reference));
    if (found == points_.end())
      refuse("the control point {} is missing, or is no CARTESIAN_POINT", reference);
    Point& entry = found->second;
    if (entry.coordinates.size() > 0) return entry.coordinates;
    if (entry.damaged) refuse("the control point {} is damaged", reference);
    entry.damaged = true;  // until it is read, so that it is parsed only once
    within(reference, [&] {
      const StepValue record = parse_step_record(entry.text);
      const StepValue* entity = find_entity(record, "CARTESIAN_POINT");
      if (entity == nullptr) refuse("a control point must be a CARTESIAN_POINT");
      Numbers coordinates = numbers_of(attributes_of(*entity, entity == &record ? 2 : 1).back(),
                                       "the coordinates", findings_->decimals());
      if (coordinates.size() > 3) refuse("a point has at most 3 coordinates");
      entry = {"", std::move(coordinates)};
    });
    return entry.coordinates;
  }

  /// `common` starts with the degrees and the control points; `own` with the multiplicities and the knots.
  Draft draft_from(const KnotEntity& kind, Attributes common, Attributes own) {
    Draft draft;
    draft.shape =
        for_each_in_grid(common[kind.variables], kind.variables, "the control points", [&](auto word) {
          const Numbers& coordinates = point(word);
          if (draft.coefficients.size() == 0) draft.components = coordinates.size();
          if (coordinates.size() != draft.components)
            refuse("the control points differ in dimension at {}", word);
          draft.coefficients.copy(coordinates, 0, coordinates.size());
        });
    for (std::size_t v = 0; v < kind.variables; ++v) {
      AxisDraft& axis = draft.axes.emplace_back();
      axis.degree = parse_count(word_of(common[v], "the degree"), "the degree", limits::degree);
      if (kind.rule != KnotRule::stated) {
        imply_knots(axis, draft.shape[v], kind.rule);
        continue;
      }
      std::vector<std::size_t>& counts = axis.multiplicities.emplace();
      for (const StepValue& item : items_of(own[v], "the multiplicities")) {
        counts.push_back(parse_count(word_of(item, "the multiplicities"), "a multiplicity", limits::numbers));
      }
      axis.knots = numbers_of(own[kind.variables + v], "the knots", findings_->decimals());
    }
    return draft;
  }

  Draft read_spline(const StepValue& record, const KnotEntity& kind, const StepValue& entity) {
    const std::size_t common_count = 2 * kind.variables + 3;
    const std::size_t own_count = kind.rule == KnotRule::stated ? 2 * kind.variables + 1 : 0;
    if (&entity == &record) {
      const Attributes all = attributes_of(record, 1 + common_count + own_count);
      return draft_from(kind, all.subspan(1), all.last(own_count));
    }
    const std::string base = kind.variables == 1 ? "B_SPLINE_CURVE" : "B_SPLINE_SURFACE";
    const StepValue* common = find_entity(record, base);
    if (common == nullptr) refuse("the record lacks its {}", base);
    const Attributes own = attributes_of(entity, own_count);
    Draft draft = draft_from(kind, attributes_of(*common, common_count), own);
    for (const StepValue& part : record.list) {
      if (part.word.find("RATIONAL") == std::string_view::npos) continue;
      if (part.word != "RATIONAL_" + base || draft.weights)
        refuse("{} does not belong here", quote(part.word));
      Numbers& weights = draft.weights.emplace();
      const auto shape = for_each_in_grid(
          attributes_of(part, 1)[0], kind.variables, "the weights",
          [&](auto word) { within("the weights", [&] { weights.parse(word, findings_->decimals()); }); });
      if (shape != draft.shape) refuse("the weights do not have the shape of the control points");
    }
    return draft;
  }

  std::optional<Draft> read_record(const StepValue& record, const std::string& label) {
    for (const KnotEntity& kind : knot_entities) {
      if (const StepValue* entity = find_entity(record, kind.name)) {
        Draft draft = read_spline(record, kind, *entity);
        if (findings_->periodic_forms() == PeriodicForms::all
                ? keep_periodic(draft)
                : unroll_periodic(draft, findings_->decimals())) {
          findings_->note(label + " has the knots of one period only, so it is read as periodic");
        }
        return draft;
      }
    }
    for (const StepValue& part : record.word.empty() ? Attributes(record.list) : Attributes(&record, 1)) {
      if (!may_be_spline(part.word)) continue;
      findings_->note(fmt::format("{} is left out: {} is not a curve or a surface with known knots", label,
                                  quote(part.word)));
      break;
    }
    return std::nullopt;
  }

  Findings* findings_;
  std::vector<std::pair<std::uint64_t, std::string>> candidates_;
  std::unordered_map<std::uint64_t, Point> points_;
};

}  // namespace

bool is_step(std::string_view text) {
  for (consume_while(text, is_blank); consume(text, "/*"); consume_while(text, is_blank)) {
    if (text.find("*/") == std::string_view::npos) return false;
    text.remove_prefix(text.find("*/") + 2);
  }
  return text.starts_with("ISO-10303-21") || text.starts_with("iso-10303-21");
}

void read_step(std::string_view text, Findings& findings) {
  StepFile(text, findings).read_splines();
}

}  // namespace splinecert::formats
