// Plots as SVG. Series differ in marker as well as in colour, and the first seven colours are Okabe
// and Ito's.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace splinecert::reports {

/// A NaN breaks the line.
struct PlotPoint {
  double x = 0;
  double y = 0;
};

enum class Stroke : std::uint8_t {
  marked_line,
  line,
  markers,
  dots,    ///< small markers, for hundreds of points
  dashed,  ///< in grey: a tolerance or an envelope
  dotted,  ///< in grey
};

struct Series {
  std::string name;
  std::size_t style = 0;  ///< picks the colour and the marker
  Stroke stroke = Stroke::marked_line;
  std::vector<PlotPoint> points{};
  bool bold = false;  ///< drawn thicker, and over the others
};

/// The range fits the data. A value beyond it, such as 0 on a logarithmic axis, is drawn on the edge, whose
/// label then starts with an inequality sign.
struct PlotAxis {
  std::string label;
  bool logarithmic = false;
  bool whole = false;             ///< ticks only at whole numbers
  std::optional<double> least{};  ///< the range reaches no further
  std::optional<double> most{};
  /// On a logarithmic axis, its values and limits are given as exponents of ten, so any size can be shown.
  bool exponents = false;
};

struct Plot {
  std::string title;
  PlotAxis x;
  PlotAxis y;
  std::vector<Series> series{};
  std::vector<double> knots{};     ///< in order; marked along the x axis, with their multiplicities
  std::optional<double> marked{};  ///< an x to draw a vertical line at
  std::string marked_name{};
  int height = 400;
};

/// An <svg> element, which also stands as a file.
std::string to_svg(const Plot& plot);

}  // namespace splinecert::reports
