// The plot of the distance between two splines along one variable.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace splinecert::reports {

struct DistanceStep {
  double from = 0;
  double to = 0;
  double distance = 0;  ///< the most that it can be between them
};

struct DistancePlot {
  std::string title;
  std::string parameter;  ///< the label of the horizontal axis
  std::vector<DistanceStep> steps;
  double largest_at = 0;
  std::optional<double> tolerance{};
};

/// An SVG file.
std::string to_svg(const DistancePlot& distances);

}  // namespace splinecert::reports
