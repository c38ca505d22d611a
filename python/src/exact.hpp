// The reference for the Python package, without Boost's headers.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <splinecert/fast/spline.hpp>

namespace splinecert::python {

/// A numerator and a positive denominator in hexadecimal, since Python limits the digits of a decimal
/// integer.
using Ratio = std::pair<std::string, std::string>;

/// The same spline, every double taken exactly.
class ExactSpline {
 public:
  explicit ExactSpline(const fast::Spline& spline);

  /// Laid out as for fast::evaluate(). A coordinate or a value is empty where that would have a NaN.
  [[nodiscard]] std::vector<std::optional<Ratio>> evaluate(const std::vector<std::optional<Ratio>>& points,
                                                           const fast::Options& options) const;

  /// As reference::removable(). An infinity or a NaN is no knot.
  [[nodiscard]] int removable(double knot, std::size_t axis) const;

 private:
  struct State;
  std::shared_ptr<const State> state_;
};

}  // namespace splinecert::python
