// Splines in JSON: the canonical form and its shorthands, and which reader takes each other form.
#include <splinecert/formats/limits.hpp>
#include <splinecert/formats/printable.hpp>

#include "json_fields.hpp"
#include "text/ascii.hpp"
#include "text/unicode.hpp"

namespace splinecert::formats {
namespace {

void read_multiplicities(Json value, std::vector<AxisDraft>& axes) {
  const std::vector<Json> lists = lists_by_axis(value, "multiplicities");
  if (lists.size() != axes.size()) refuse("multiplicities must have a list for each list of knots");
  for (std::size_t v = 0; v < axes.size(); ++v) {
    if (!lists[v].is_list()) refuse("multiplicities[{}] must be a list", v);
    std::vector<std::size_t>& counts = axes[v].multiplicities.emplace();
    for (const Json count : lists[v]) counts.push_back(read_count(count, "a multiplicity", limits::numbers));
  }
}

void read_periodic(Json value, std::vector<AxisDraft>& axes) {
  if (value.is_list() ? value.size() != axes.size() : axes.size() > 1) {
    refuse("periodic must be a list with true or false for each variable, and the spline has {}",
           axes.size());
  }
  Json flag = value.is_list() ? value.begin() : value;
  for (AxisDraft& axis : axes) {
    axis.periodic = flag.flag();
    ++flag;
  }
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
  const Fields fields(
      object, "a spline",
      {"degree", "knots", "multiplicities", "periodic", "components", "coefficients", "weights"}, findings);
  const Decimals decimals = findings.decimals();
  Draft draft;
  const Json degree = fields.get("degree");
  draft.axes = read_axes(degree, fields.get("knots"), "degree", "knots", decimals);
  if (const auto value = fields.find("multiplicities")) read_multiplicities(*value, draft.axes);
  if (const auto value = fields.find("periodic")) read_periodic(*value, draft.axes);
  std::optional<std::size_t> components;
  if (const auto value = fields.find("components"))
    components = read_count(*value, "components", limits::numbers);
  set_coefficients(draft, read_array(fields.get("coefficients"), "coefficients", decimals), components);
  if (const auto value = fields.find("weights")) set_weights(draft, read_array(*value, "weights", decimals));
  return draft;
}

void read_item(Json item, bool one_of_several, Findings& findings) {
  const auto has = [&](std::string_view key) { return item.is_object() && has_key(item, key); };
  const bool canonical = has("knots") || has("coefficients");
  if (has("shape") && !canonical) {
    read_geomdl(item, findings);
    return;
  }
  const bool scipy = is_tck(item) || (!canonical && (has("t") || has("c")));
  add_numbered(findings, one_of_several,
               [&] { return scipy ? read_tck(item, findings) : read_canonical(item, findings); });
}

/// splprep returns (tck, u), where u holds the parameters of the data.
bool is_tck_with_parameters(Json list) {
  if (list.size() != 2 || !is_tck(list.begin())) return false;
  const Json u = list.begin().end();
  return u.is_list() && u.size() > 0 && u.begin().is_number();
}

void read_document(Json root, bool one_of_several, Findings& findings) {
  if (root.is_object() || is_tck(root)) {
    read_item(root, one_of_several, findings);
  } else if (is_tck_with_parameters(root)) {
    findings.note("the list after (t, c, k) is taken for splprep's u, and ignored");
    read_item(root.begin(), one_of_several, findings);
  } else {
    for (const Json item : root) read_item(item, one_of_several || root.size() > 1, findings);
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
