#include "json_fields.hpp"

#include <array>
#include <numeric>
#include <set>

#include <splinecert/formats/limits.hpp>
#include <splinecert/formats/printable.hpp>

#include "text/ascii.hpp"

namespace splinecert::formats {
namespace {

constexpr std::array<std::string_view, 7> label_keys{"name",        "id",   "title",  "comment",
                                                     "description", "note", "$schema"};

std::string plain_key(std::string_view key) {
  std::string plain;
  for (const char c : key) {
    if (c != '_' && c != '-' && !is_blank(c)) plain += to_lower(c);
  }
  return plain;
}

/// What an unknown key was probably meant to be, as the end of a message.
std::string guess_at(const std::string& key, const std::vector<std::string>& known) {
  if (key == "order") return "; give the degree, which is the order less one";
  constexpr std::size_t longest_key = 40;
  std::size_t least = 3;
  std::string guess;
  for (const std::string& candidate : known) {
    if (key.size() > longest_key || candidate.size() < 3) continue;
    const std::size_t distance = edit_distance(key, plain_key(candidate));
    if (distance >= least || 3 * distance > candidate.size()) continue;
    least = distance;
    guess = fmt::format(R"(; did you mean "{}"?)", candidate);
  }
  return guess;
}

std::string key_list(const std::vector<std::string>& known) {
  std::string text = "; the keys here are";
  for (const std::string& key : known) text += (&key == known.data() ? " " : ", ") + key;
  return text;
}

std::string description(Json value) {
  if (value.is_list()) return fmt::format("a list of {}", value.size());
  if (value.is_object()) return "an object";
  return value.kind() == JsonKind::string ? quote(value.text()) : std::string(value.text().substr(0, 48));
}

bool may_be_number(Json value) {
  return value.kind() == JsonKind::number || value.kind() == JsonKind::string;
}

/// `index` is where the value stands, and is left there by a refusal.
void flatten(Json value, std::vector<std::size_t>& index, Decimals decimals, Array& array) {
  if (index.size() == array.shape.size()) {
    if (!may_be_number(value)) refuse("there is {} where a number belongs", description(value));
    array.numbers.parse(value.text(), decimals);
    return;
  }
  if (!value.is_list() || value.size() != array.shape[index.size()]) {
    refuse("there is {} where a list of {} belongs, like those before it", description(value),
           array.shape[index.size()]);
  }
  index.push_back(0);
  for (const Json child : value) {
    flatten(child, index, decimals, array);
    ++index.back();
  }
  index.pop_back();
}

}  // namespace

bool has_key(Json object, std::string_view key) {
  for (Json name = object.begin(); name != object.end(); ++ ++name) {
    if (plain_key(name.text()) == plain_key(key)) return true;
  }
  return false;
}

Fields::Fields(Json object, std::string_view what, const std::vector<std::string>& known,
               Findings& findings) {
  if (!object.is_object()) refuse("{} must be an object, not {}", what, description(object));
  std::set<std::string> seen;
  for (Json name = object.begin(); name != object.end(); ++ ++name) {
    const Json value = name.end();
    const std::string key = plain_key(name.text());
    if (!seen.insert(key).second) refuse("the key {} is there twice; keep one", quote(name.text()));
    if (std::any_of(known.begin(), known.end(), [&](const std::string& k) { return plain_key(k) == key; })) {
      if (value.kind() != JsonKind::null) fields_.emplace_back(key, value);
    } else if (value.has_children() ||
               std::find(label_keys.begin(), label_keys.end(), key) == label_keys.end()) {
      const std::string guess = guess_at(key, known);
      if (!guess.empty() || value.kind() != JsonKind::string) {
        refuse("unknown key {}{}", quote(name.text()), guess.empty() ? key_list(known) : guess);
      }
      findings.note(fmt::format("the unknown key {} is ignored", quote(name.text())));
    }
  }
}

std::optional<Json> Fields::find(std::string_view key) const {
  const std::string plain = plain_key(key);
  for (const auto& [name, value] : fields_) {
    if (name == plain) return value;
  }
  return std::nullopt;
}

Json Fields::get(std::string_view key) const {
  const std::optional<Json> value = find(key);
  if (!value) refuse(R"(the key "{}" is missing or null)", key);
  return *value;
}

std::size_t read_count(Json value, std::string_view what, std::size_t most) {
  if (!may_be_number(value)) refuse("{} must be a whole number, not {}", what, description(value));
  return parse_count(value.text(), what, most);
}

Array read_array(Json value, const std::string& what, Decimals decimals) {
  if (!value.is_list()) refuse("{} must be a list, not {}", what, description(value));
  Array array;
  for (Json first = value; first.is_list(); first = first.begin()) {
    array.shape.push_back(first.size());
    if (first.size() == 0) break;
  }
  std::vector<std::size_t> index;
  try {
    flatten(value, index, decimals, array);
  } catch (const std::invalid_argument& error) {
    std::string place = what;
    for (const std::size_t i : index) place += fmt::format("[{}]", i);
    refuse("{}: {}", place, error.what());
  }
  return array;
}

Numbers read_list(Json value, const std::string& what, Decimals decimals) {
  Array array = read_array(value, what, decimals);
  if (array.shape.size() > 1) refuse("{} must be a list of numbers, not of lists", what);
  return std::move(array.numbers);
}

std::vector<Json> lists_by_axis(Json value, std::string_view what) {
  if (!value.is_list()) refuse("{} must be a list", what);
  if (value.size() == 0 || !value.begin().is_list()) return {value};
  if (value.size() > limits::variables) {
    refuse("{} has {} lists; the limit is {} variables", what, value.size(), limits::variables);
  }
  std::vector<Json> lists;
  for (const Json list : value) lists.push_back(list);
  return lists;
}

std::vector<AxisDraft> read_axes(Json degree, Json knots, const std::string& degree_key,
                                 const std::string& knots_key, Decimals decimals) {
  const std::vector<Json> lists = lists_by_axis(knots, knots_key);
  if (degree.is_list() && degree.size() != lists.size()) {
    refuse("there are {} but {} of knots; give one of each for each of 1 to {} variables",
           counted(degree.size(), "degree"), counted(lists.size(), "list"), limits::variables);
  }
  std::vector<AxisDraft> axes;
  Json next_degree = degree.is_list() ? degree.begin() : degree;
  for (const Json list : lists) {
    const std::string place = lists.size() == 1 ? "" : fmt::format("[{}]", axes.size());
    axes.push_back({read_count(next_degree, degree_key + place, limits::degree),
                    read_list(list, knots_key + place, decimals)});
    if (degree.is_list()) ++next_degree;
  }
  return axes;
}

void set_coefficients(Draft& draft, Array array, std::optional<std::size_t> components) {
  const std::size_t variables = draft.axes.size();
  const std::vector<std::size_t>& shape = array.shape;
  const bool control_point_list =
      shape.size() == 2 && (variables > 2 || shape[0] == capped_product(sizes_of(draft.axes)));
  if (shape.size() == 1) {
    draft.components = components.value_or(1);
  } else if (control_point_list) {
    draft.components = shape[1];
  } else if (shape.size() >= variables) {
    const auto split = shape.begin() + static_cast<std::ptrdiff_t>(variables);
    draft.shape.assign(shape.begin(), split);
    draft.components = capped_product({split, shape.end()});
  } else {
    refuse("the coefficients are nested {} deep, but there are {} variables", shape.size(), variables);
  }
  if (components && *components != draft.components) {
    refuse("components is {}, but the nested coefficients have {}", *components, draft.components);
  }
  draft.coefficients = std::move(array.numbers);
}

}  // namespace splinecert::formats
