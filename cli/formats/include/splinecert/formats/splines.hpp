// Reads spline files: JSON (canonical, geomdl's, SciPy's), STEP and IGES, told apart by their content.
// docs/formats.md describes them. Bad input throws std::invalid_argument, naming the file and the place.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <splinecert/formats/number.hpp>
#include <splinecert/properties/spline_data.hpp>

namespace splinecert::formats {

/// The texts of those numbers of a list that mean something other than their doubles. The others are empty,
/// or missing from the end.
using Literals = std::vector<std::string>;

struct NamedSpline {
  /// "wing.json", "wing.json[2]" for one of several, or with its entity number "wing.step#41". Printable.
  std::string name;
  SplineData data;  ///< valid and within the limits, unless there is a problem

  /// For to_exact(), in exact.hpp.
  std::vector<Literals> knot_literals{};
  Literals coefficient_literals{};
  Literals weight_literals{};

  /// Why it could not be read, if so. It keeps its place, so that mending it moves no other's index.
  std::string problem{};
};

/// In SciPy's (t, c, k), BSpline has a row of c for each control point, and splprep for each component.
enum class TckLayout : std::uint8_t { inferred, bspline, splprep };

/// What becomes of periodic splines. JSON declares them; in STEP they show in the counts.
enum class PeriodicForms : std::uint8_t {
  refused,   ///< a declared one is a problem, and STEP's are spelt out
  declared,  ///< a declared one is kept, and STEP's are spelt out
  all,       ///< both are kept
};

/// Every spline in a file, in order, of which at least one has no problem. The path "-" is standard input.
/// Notes, such as how many splines a CAD file holds or which key was passed over, go to standard error.
std::vector<NamedSpline> read_splines(const std::string& path, Decimals decimals = Decimals::nearest,
                                      TckLayout layout = TckLayout::inferred,
                                      PeriodicForms periodic = PeriodicForms::refused);

/// The same for the bytes of a file that is called `name`. Notes are added to `notes`.
std::vector<NamedSpline> parse_splines(std::string_view bytes, const std::string& name, Decimals decimals,
                                       std::vector<std::string>& notes,
                                       TckLayout layout = TckLayout::inferred,
                                       PeriodicForms periodic = PeriodicForms::declared);

/// The spline that `--index` picks, which has no problem. Without an index there must be only one.
NamedSpline pick_spline(std::vector<NamedSpline> splines, std::optional<std::size_t> index);

}  // namespace splinecert::formats
