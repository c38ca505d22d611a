#include <splinecert/reports/distance_plot.hpp>

#include <algorithm>

#include "plot.hpp"

namespace splinecert::reports {

std::string to_svg(const DistancePlot& distances) {
  Series bound{"upper bound", 0, Stroke::line};
  double largest = 0;
  for (const DistanceStep& step : distances.steps) {
    bound.points.push_back({step.from, step.distance});
    bound.points.push_back({step.to, step.distance});
    largest = std::max(largest, step.distance);
  }
  Plot plot{distances.title, {distances.parameter}, {.label = "distance", .least = 0}, {bound}};
  plot.marked = distances.largest_at;
  plot.marked_name = "largest";
  // A tolerance far above the distance would flatten the curve.
  if (distances.tolerance && *distances.tolerance <= 10 * largest) {
    plot.series.push_back({"tolerance",
                           1,
                           Stroke::dashed,
                           {{distances.steps.front().from, *distances.tolerance},
                            {distances.steps.back().to, *distances.tolerance}}});
  }
  return to_svg(plot);
}

}  // namespace splinecert::reports
