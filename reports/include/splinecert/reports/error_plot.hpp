// A scatter plot of errors, for the Python package.
#pragma once

#include <array>
#include <string>
#include <vector>

namespace splinecert::reports {

struct ErrorPlot {
  struct Points {
    std::string name;
    std::vector<std::array<double, 2>> points;  ///< one with a NaN is left out, and breaks a guide
    bool is_guide = false;                      ///< a dashed line, instead of dots
  };

  std::string title;
  std::array<std::string, 2> labels;
  /// Along a logarithmic axis, the points hold exponents of ten.
  std::array<bool, 2> logarithmic;
  std::vector<Points> series{};
};

/// An SVG file.
std::string to_svg(const ErrorPlot& errors);

}  // namespace splinecert::reports
