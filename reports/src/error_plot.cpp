#include <splinecert/reports/error_plot.hpp>

#include "plot.hpp"

namespace splinecert::reports {

std::string to_svg(const ErrorPlot& errors) {
  const auto axis = [&](std::size_t i) {
    return PlotAxis{
        .label = errors.labels[i], .logarithmic = errors.logarithmic[i], .exponents = errors.logarithmic[i]};
  };
  Plot plot{errors.title, axis(0), axis(1)};
  for (const ErrorPlot::Points& each : errors.series) {
    const Stroke markers = each.points.size() > 30 ? Stroke::dots : Stroke::markers;
    Series series{each.name, plot.series.size(), each.is_guide ? Stroke::dashed : markers};
    for (const auto& [x, y] : each.points) series.points.push_back({x, y});
    plot.series.push_back(std::move(series));
  }
  return to_svg(plot);
}

}  // namespace splinecert::reports
