// The scales S and M against which an error is measured. reference::scales() states them exactly; here they
// have a double's digits, an exponent that does not run out, and a meaning outside the domain too.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include <splinecert/properties/exact.hpp>

#include "judge/rule.hpp"

namespace splinecert {

/// A coordinate, anchor + rest, and the span whose piece holds there.
struct Place {
  std::ptrdiff_t span = 0;
  double anchor = 0;
  Wide rest{};
  /// Derivatives of this order and above are zero by the rule outside the domain.
  int vanishing_order = std::numeric_limits<int>::max();
};

class Scaler {
 public:
  explicit Scaler(const SplineData& spline);
  explicit Scaler(const ExactSpline& spline);

  std::vector<int> degree;
  std::vector<std::vector<double>> knots;
  /// For each axis, what the knots have beyond their doubles; empty if they are doubles.
  std::vector<std::vector<Wide>> tails;
  std::size_t components;
  std::vector<Wide> sizes;  ///< of the coefficients
  std::vector<Wide> weights;
  Wide amplification = 1;  ///< a factor of M

  /// For each component. Where an end piece is extended, `denominator` is the size of the weights' spline.
  [[nodiscard]] std::vector<Scales> at(std::span<const Place> point, std::vector<int> orders,
                                       std::optional<Wide> denominator = {}) const;

  /// The control points that are active, the first variable slowest; `absent` for one beyond the ends.
  [[nodiscard]] std::vector<std::size_t> active(std::span<const Place> point) const;
  static constexpr std::size_t absent = -1;
};

}  // namespace splinecert
