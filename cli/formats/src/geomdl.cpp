// The JSON that geomdl (NURBS-Python) exports. Its control points run v fastest, then u, then w.
#include <splinecert/formats/limits.hpp>
#include <splinecert/formats/printable.hpp>

#include "json_fields.hpp"

namespace splinecert::formats {
namespace {

std::vector<std::string> axis_suffixes(Json shape) {
  if (!shape.is_object()) return {""};
  if (has_key(shape, "degree_w") || has_key(shape, "knotvector_w")) return {"_u", "_v", "_w"};
  if (has_key(shape, "degree_u") || has_key(shape, "knotvector_u")) return {"_u", "_v"};
  return {""};
}

void read_control_points(const Fields& shape, Draft& draft, Findings& findings) {
  const Fields fields(shape.get("control_points"), "control_points", {"points", "weights"}, findings);
  Array points = read_array(fields.get("points"), "points", findings.decimals());
  if (points.shape.size() != 2 || points.shape[1] == 0) refuse("points must be a list of lists of numbers");
  const std::size_t count = points.shape[0];
  draft.components = points.shape[1];
  draft.coefficients = std::move(points.numbers);
  if (draft.shape.empty()) draft.shape = {count};
  if (capped_product(draft.shape) != count) {
    refuse("there are {}, which is not the product of the sizes", counted(count, "control point"));
  }
  if (const auto weights = fields.find("weights")) {
    draft.weights = read_list(*weights, "weights", findings.decimals());
    if (draft.weights->size() != count) {
      refuse("there are {} but {}; give one for each", counted(draft.weights->size(), "weight"),
             counted(count, "control point"));
    }
  }
}

/// geomdl itself goes by the control points alone, so a file in which these disagree has been damaged.
void check_claims(const Fields& shape, const Draft& draft) {
  if (const auto rational = shape.find("rational");
      rational && rational->text() == "true" && !draft.weights) {
    refuse(R"("rational" is true, but control_points has no "weights")");
  }
  if (const auto dimension = shape.find("dimension")) {
    const std::size_t stated = read_count(*dimension, "dimension", limits::numbers);
    if (stated != draft.components)
      refuse("dimension is {}, but the points have {}", stated, draft.components);
  }
}

Draft read_shape(Json shape, Findings& findings) {
  const std::vector<std::string> suffixes = axis_suffixes(shape);
  std::vector<std::string> known{"control_points", "type",     "rational", "dimension",
                                 "delta",          "reversed", "sense",    "trims"};
  for (const std::string& suffix : suffixes) {
    known.insert(known.end(), {"degree" + suffix, "knotvector" + suffix});
    if (!suffix.empty()) known.push_back("size" + suffix);
  }
  const Fields fields(shape, "each entry of data", known, findings);
  if (fields.find("trims")) findings.note("trimming is not applied");

  Draft draft;
  for (const std::string& suffix : suffixes) {
    const auto count = [&](const std::string& key, std::size_t most) {
      return read_count(fields.get(key + suffix), key + suffix, most);
    };
    const std::size_t degree = count("degree", limits::degree);
    draft.axes.push_back(
        {degree, read_list(fields.get("knotvector" + suffix), "knotvector" + suffix, findings.decimals())});
    if (!suffix.empty()) draft.shape.push_back(count("size", limits::numbers));
  }
  read_control_points(fields, draft, findings);
  check_claims(fields, draft);
  if (draft.shape.size() == 3) {
    const std::vector<std::size_t> strides{draft.shape[1], 1, draft.shape[0] * draft.shape[1]};
    draft.coefficients = to_row_major(draft.coefficients, draft.shape, strides, draft.components);
    if (draft.weights) draft.weights = to_row_major(*draft.weights, draft.shape, strides, 1);
  }
  return draft;
}

}  // namespace

void read_geomdl(Json object, Findings& findings) {
  const Fields file(object, "the file", {"shape"}, findings);
  const Fields shapes(file.get("shape"), "shape", {"type", "count", "data"}, findings);
  const Json data = shapes.get("data");
  if (!data.is_list()) refuse("shape.data must be a list");
  if (const auto count = shapes.find("count")) {
    const std::size_t stated = read_count(*count, "count", limits::splines);
    if (stated != data.size()) refuse("shape.count is {}, but shape.data has {}", stated, data.size());
  }
  for (const Json shape : data) {
    add_numbered(findings, data.size() > 1, [&] { return read_shape(shape, findings); });
  }
}

}  // namespace splinecert::formats
