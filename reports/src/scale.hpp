// The range and the ticks of one axis of a plot.
#pragma once

#include <string>
#include <vector>

#include "plot.hpp"

namespace splinecert::reports {

class Scale {
 public:
  Scale(const PlotAxis& axis, const std::vector<long double>& values);

  /// From 0 at the low edge to 1 at the high one.
  [[nodiscard]] double place(long double value) const;

  struct Tick {
    double place = 0;
    std::string markup;
  };
  [[nodiscard]] const std::vector<Tick>& ticks() const { return ticks_; }

  /// The axis's label, with any origin that was taken off the ticks.
  [[nodiscard]] const std::string& label() const { return label_; }

 private:
  void fit_logarithmic(long double least, long double most);
  void fit_linear(long double least, long double most, bool whole);
  /// A logarithm, or a distance from the origin.
  [[nodiscard]] long double coordinate(long double value) const;

  bool logarithmic_;
  std::string label_;
  long double origin_ = 0;
  long double low_ = 0;
  long double high_ = 1;
  std::vector<Tick> ticks_;
};

}  // namespace splinecert::reports
