// The range and the ticks of one axis of a plot.
#pragma once

#include <string>
#include <vector>

#include "plot.hpp"

namespace splinecert::reports {

class Scale {
 public:
  Scale(const PlotAxis& axis, const std::vector<double>& values);

  /// From 0 at the low edge to 1 at the high one.
  [[nodiscard]] double place(double value) const;

  struct Tick {
    double place = 0;
    std::string markup;
  };
  [[nodiscard]] const std::vector<Tick>& ticks() const { return ticks_; }

  /// The axis's label, with any origin that was taken off the ticks.
  [[nodiscard]] const std::string& label() const { return label_; }

 private:
  void fit_exponents(double least, double most);
  void fit_linear(double least, double most, bool whole);
  /// A logarithm, or a magnified distance from the origin.
  [[nodiscard]] double coordinate(double value) const;

  bool logarithmic_;
  bool exponents_;
  std::string label_;
  double origin_ = 0;
  double magnification_ = 1;  ///< keeps a linear axis clear of overflow and underflow
  double low_ = 0;
  double high_ = 1;
  std::vector<Tick> ticks_;
};

}  // namespace splinecert::reports
