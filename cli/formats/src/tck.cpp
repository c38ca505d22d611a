// SciPy's splines in JSON: (t, c, k) as BSpline, NdBSpline, splrep and splprep have it, and bisplrep's
// (tx, ty, c, kx, ky).
#include <splinecert/formats/limits.hpp>

#include "json_fields.hpp"

namespace splinecert::formats {
namespace {

/// SciPy makes c as long as t, and never reads the surplus: zeros or, in an antiderivative, the last row
/// again.
void drop_padding(const AxisDraft& axis, Array& c, Findings& findings) {
  if (c.shape[0] != axis.knot_count() || axis.size() == 0) return;
  std::vector<double>& values = c.numbers.values;
  const std::size_t width = values.size() / c.shape[0];
  const std::size_t kept = width * axis.size();
  for (std::size_t i = kept; i < values.size(); ++i) {
    if (values[i] == 0 || values[i] == values[i - width]) continue;
    findings.note(
        fmt::format("c is as long as t, so all after its first {} is ignored, as SciPy ignores it; "
                    "if that is no padding, knots are missing",
                    counted(axis.size(), "row")));
    break;
  }
  c.shape[0] = axis.size();
  values.resize(kept);
  c.numbers.literals.resize(std::min(kept, c.numbers.literals.size()));
}

bool has_rows_of_components(const AxisDraft& axis, const Array& c, Findings& findings) {
  if (c.shape.size() != 2 || c.numbers.size() < 2) return false;
  if (findings.tck_layout() != TckLayout::inferred) return findings.tck_layout() == TckLayout::splprep;
  constexpr std::size_t most_components = 10;  // that splprep takes
  // The length is that of t where FITPACK has padded it, as insert() does.
  const auto fits = [&](std::size_t length) { return length == axis.size() || length == axis.knot_count(); };
  if (!fits(c.shape[1]) || c.shape[0] > most_components) return false;
  if (fits(c.shape[0])) {
    findings.note(
        "c is read with a row for each control point, as BSpline has it (--tck bspline); it would also fit "
        "with a row for each component, as splprep has it: for that, give --tck splprep");
    return false;
  }
  findings.note("c is read with a row for each component, as splprep has it (--tck splprep)");
  return true;
}

Draft tck_draft(Json t, Json c, Json k, Findings& findings) {
  Draft draft;
  draft.axes = read_axes(k, t, "k", "t", findings.decimals());
  Array array = read_array(c, "c", findings.decimals());
  if (draft.axes.size() == 1) {
    if (has_rows_of_components(draft.axes[0], array, findings)) {
      std::swap(array.shape[0], array.shape[1]);
      array.numbers = to_row_major(array.numbers, array.shape, {1, array.shape[0]}, 1);
    }
    drop_padding(draft.axes[0], array, findings);
  }
  set_coefficients(draft, std::move(array), std::nullopt);
  return draft;
}

/// The items are tx, ty, c, kx and ky.
Draft bivariate_draft(const std::vector<Json>& items, Decimals decimals) {
  Draft draft;
  draft.axes.push_back({read_count(items[3], "kx", limits::degree), read_list(items[0], "tx", decimals)});
  draft.axes.push_back({read_count(items[4], "ky", limits::degree), read_list(items[1], "ty", decimals)});
  set_coefficients(draft, read_array(items[2], "c", decimals), std::nullopt);
  return draft;
}

Draft named_draft(Json object, Findings& findings) {
  const bool bivariate = has_key(object, "tx");
  const std::vector<std::string> keys = bivariate ? std::vector<std::string>{"tx", "ty", "c", "kx", "ky"}
                                                  : std::vector<std::string>{"t", "c", "k"};
  std::vector<std::string> known = keys;
  known.emplace_back("extrapolate");
  const Fields fields(object, "a spline", known, findings);
  if (fields.find("extrapolate")) findings.note(R"("extrapolate" is ignored; --outside sets that rule)");
  std::vector<Json> items;
  for (const std::string& key : keys) items.push_back(fields.get(key));
  return bivariate ? bivariate_draft(items, findings.decimals())
                   : tck_draft(items[0], items[1], items[2], findings);
}

bool is_flat_list(Json value) {
  return value.is_list() && (value.size() == 0 || !value.begin().has_children());
}

}  // namespace

bool is_tck(Json value) {
  if (!value.is_list() || (value.size() != 3 && value.size() != 5) || !value.begin().is_list()) return false;
  Json last = value.begin();
  while (last.end() != value.end()) ++last;
  return !last.has_children() || is_flat_list(last);  // in a list of tuples, it would start with a list
}

Draft read_tck(Json value, Findings& findings) {
  if (value.is_object()) return named_draft(value, findings);
  std::vector<Json> items;
  for (const Json item : value) items.push_back(item);
  if (items.size() == 5) return bivariate_draft(items, findings.decimals());
  if (is_flat_list(items[0]) && is_flat_list(items[1]) && items[2].size() > 1) {
    refuse(
        "this looks like the (tx, ty, c) of a BivariateSpline; add its two degrees, as (tx, ty, c, kx, ky)");
  }
  return tck_draft(items[0], items[1], items[2], findings);
}

}  // namespace splinecert::formats
