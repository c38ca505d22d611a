// Reads JSON values as the fields, counts and arrays of a spline.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <splinecert/formats/refuse.hpp>

#include "draft.hpp"
#include "text/json_tree.hpp"

namespace splinecert::formats {

/// Whether the object has this key. Keys match whatever their letter case, blanks, hyphens and underscores.
bool has_key(Json object, std::string_view key);

/// An object whose every key is accounted for. A repeated key is refused. So is an unknown one, unless it
/// holds text and is nothing like a known one: that earns a note. Labels such as "name" are always allowed.
class Fields {
 public:
  Fields(Json object, std::string_view what, const std::vector<std::string>& known, Findings& findings);

  /// Nothing if the key is missing or null.
  [[nodiscard]] std::optional<Json> find(std::string_view key) const;
  [[nodiscard]] Json get(std::string_view key) const;

 private:
  std::vector<std::pair<std::string, Json>> fields_;
};

std::size_t read_count(Json value, std::string_view what, std::size_t most);

/// Nested lists of equal lengths, flattened.
struct Array {
  std::vector<std::size_t> shape;
  Numbers numbers;
};
Array read_array(Json value, const std::string& what, Decimals decimals);

/// A list without nesting.
Numbers read_list(Json value, const std::string& what, Decimals decimals);

/// Reads the splines under the key "shape" of a geomdl file.
void read_geomdl(Json object, Findings& findings);

/// One list for each variable, from a list of lists or from one flat list.
std::vector<Json> lists_by_axis(Json value, std::string_view what);

/// A single degree serves every variable.
std::vector<AxisDraft> read_axes(Json degree, Json knots, const std::string& degree_key,
                                 const std::string& knots_key, Decimals decimals);

/// Nested coefficients have a dimension for each variable, or one for all of them; the rest are components.
void set_coefficients(Draft& draft, Array array, std::optional<std::size_t> components);

/// Whether this is one of SciPy's tuples, and the spline in one, or in an object with its names for keys.
bool is_tck(Json value);
Draft read_tck(Json value, Findings& findings);

/// Adds the draft that `read` makes, labelled by its place among the file's splines.
template <class Read>
void add_numbered(Findings& findings, bool one_of_several, Read read) {
  const std::size_t index = findings.splines.size();
  findings.add(fmt::format("[{}]", index), one_of_several || index > 0 ? fmt::format("spline {}", index) : "",
               read);
}

}  // namespace splinecert::formats
