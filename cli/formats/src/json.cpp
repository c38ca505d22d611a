// Splines in JSON: the canonical form, its shorthands, and SciPy's t, c and k.
#include <splinecert/formats/limits.hpp>
#include <splinecert/formats/printable.hpp>

#include "json_fields.hpp"
#include "text/ascii.hpp"
#include "text/unicode.hpp"

namespace splinecert::formats {
namespace {

/// One list for each variable, from a list of lists or from one flat list.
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

/// A single degree serves every variable.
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

void read_multiplicities(Json value, std::vector<AxisDraft>& axes) {
  const std::vector<Json> lists = lists_by_axis(value, "multiplicities");
  if (lists.size() != axes.size()) refuse("multiplicities must have a list for each list of knots");
  for (std::size_t v = 0; v < axes.size(); ++v) {
    if (!lists[v].is_list()) refuse("multiplicities[{}] must be a list", v);
    std::vector<std::size_t>& counts = axes[v].multiplicities.emplace();
    for (const Json count : lists[v]) counts.push_back(read_count(count, "a multiplicity", limits::numbers));
  }
}

std::vector<std::size_t> sizes_of(const std::vector<AxisDraft>& axes) {
  std::vector<std::size_t> sizes;
  for (const AxisDraft& axis : axes) sizes.push_back(axis.size());
  return sizes;
}

/// Nested coefficients have a dimension for each variable, or one for all of them; the rest are components.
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

void set_weights(Draft& draft, Array array) {
  std::vector<std::size_t>& shape = array.shape;
  const std::vector<std::size_t> sizes = sizes_of(draft.axes);
  if (shape != sizes && shape.size() > 1 && shape.back() == 1) shape.pop_back();
  const bool coefficients_fit = capped_product(sizes) * draft.components == draft.coefficients.size();
  if (shape.size() > 1 && shape != sizes && coefficients_fit) {
    refuse("nested weights must have the shape of the control points, the first variable outermost");
  }
  draft.weights = std::move(array.numbers);
}

Draft read_canonical(Json object, Findings& findings) {
  const Fields fields(object, "a spline",
                      {"degree", "knots", "multiplicities", "components", "coefficients", "weights"},
                      findings);
  const Decimals decimals = findings.decimals();
  Draft draft;
  const Json degree = fields.get("degree");
  draft.axes = read_axes(degree, fields.get("knots"), "degree", "knots", decimals);
  if (const auto value = fields.find("multiplicities")) read_multiplicities(*value, draft.axes);
  std::optional<std::size_t> components;
  if (const auto value = fields.find("components"))
    components = read_count(*value, "components", limits::numbers);
  set_coefficients(draft, read_array(fields.get("coefficients"), "coefficients", decimals), components);
  if (const auto value = fields.find("weights")) set_weights(draft, read_array(*value, "weights", decimals));
  return draft;
}

/// FITPACK makes c as long as t, with zeros.
void drop_padding(const AxisDraft& axis, Array& c) {
  if (c.shape[0] != axis.knot_count() || axis.size() == 0) return;
  const std::size_t kept = c.numbers.size() / c.shape[0] * axis.size();
  for (std::size_t i = kept; i < c.numbers.size(); ++i) {
    if (c.numbers.values[i] == 0) continue;
    refuse(
        "c is as long as t, as FITPACK pads it, but the last {} of its entries are not all zero; "
        "if they are padding, keep only the first {}",
        axis.degree + 1, axis.size());
  }
  c.shape[0] = axis.size();
  c.numbers.values.resize(kept);
  c.numbers.literals.resize(std::min(kept, c.numbers.literals.size()));
}

Draft read_tck(Json t, Json c, Json k, Decimals decimals) {
  Draft draft;
  draft.axes = read_axes(k, t, "k", "t", decimals);
  Array array = read_array(c, "c", decimals);
  if (draft.axes.size() == 1) drop_padding(draft.axes[0], array);
  set_coefficients(draft, std::move(array), std::nullopt);
  return draft;
}

Draft read_scipy(Json object, Findings& findings) {
  const Fields fields(object, "a spline", {"t", "c", "k", "extrapolate"}, findings);
  if (fields.find("extrapolate")) findings.note(R"("extrapolate" is ignored; --outside sets that rule)");
  const Json t = fields.get("t");
  const Json c = fields.get("c");
  return read_tck(t, c, fields.get("k"), findings.decimals());
}

void read_object(Json object, bool one_of_several, Findings& findings) {
  const auto has = [&](std::string_view key) { return object.is_object() && has_key(object, key); };
  const bool canonical = has("knots") || has("coefficients");
  if (has("shape") && !canonical) {
    read_geomdl(object, findings);
    return;
  }
  const bool scipy = !canonical && (has("t") || has("c"));
  add_numbered(findings, one_of_several,
               [&] { return scipy ? read_scipy(object, findings) : read_canonical(object, findings); });
}

void read_document(Json root, bool one_of_several, Findings& findings) {
  if (root.is_object()) {
    read_object(root, one_of_several, findings);
  } else if (root.size() == 3 && root.begin().is_list()) {
    const Json t = root.begin();
    add_numbered(findings, one_of_several,
                 [&] { return read_tck(t, t.end(), t.end().end(), findings.decimals()); });
  } else {
    for (const Json object : root) read_object(object, one_of_several || root.size() > 1, findings);
  }
}

/// The text from the next document on.
std::string_view past_comments(std::string_view text) {
  while (true) {
    consume_while(text, is_blank);
    if (text.starts_with("//") || text.starts_with('#')) {
      consume_line(text);
    } else if (text.starts_with("/*") && text.find("*/", 2) != std::string_view::npos) {
      text.remove_prefix(text.find("*/", 2) + 2);
    } else if (!consume(text, "\xef\xbb\xbf")) {  // files that were joined keep their byte-order marks
      return text;
    }
  }
}

}  // namespace

bool is_json(std::string_view text) {
  text = past_comments(text);
  return text.starts_with('{') || text.starts_with('[');
}

void read_json(std::string_view text, Findings& findings) {
  // Keys and numbers are ASCII, so the code page of a label need not be known.
  const std::optional<std::string> mended = mended_utf8(text);
  if (mended) text = *mended;

  for (std::string_view rest = past_comments(text); !rest.empty();) {
    std::size_t offset = text.size() - rest.size();
    if (!is_json(rest)) {
      refuse("line {}: {} follows the end of the JSON; remove it",
             std::count(text.begin(), text.begin() + offset, '\n') + 1, quote(trimmed(rest)));
    }
    const auto parse = [&] { return parse_json(text, offset); };
    const JsonTree tree =
        mended ? within("the file is not in UTF-8, which may be the cause", parse) : parse();
    rest = past_comments(text.substr(offset));
    read_document(Json(tree), is_json(rest), findings);
  }
}

}  // namespace splinecert::formats
