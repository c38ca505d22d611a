// A spline as plain doubles: the canonical form of files, requests and counterexamples.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace splinecert {

struct SplineData {
  std::vector<int> degree;                 ///< one for each variable
  std::vector<std::vector<double>> knots;  ///< one list for each variable
  std::size_t components = 1;
  std::vector<double> coefficients;  ///< row-major: the first variable slowest, the component fastest
  std::vector<double> weights{};     ///< none, or one for each control point; not multiplied in
  /// Empty if no variable is periodic, or else one for each. A periodic one has the knots of one period,
  /// t_0 .. t_m, and m control points, of which c_i multiplies the B-spline that starts at t_{i-n}.
  std::vector<bool> periodic{};

  [[nodiscard]] std::size_t variables() const { return degree.size(); }
  [[nodiscard]] bool rational() const { return !weights.empty(); }
  [[nodiscard]] bool is_periodic(std::size_t axis) const { return axis < periodic.size() && periodic[axis]; }
  [[nodiscard]] bool any_periodic() const { return periodic != std::vector<bool>(periodic.size()); }
  /// The number of B-splines along an axis.
  [[nodiscard]] std::size_t size(std::size_t axis) const {
    return knots[axis].size() - (is_periodic(axis) ? 0 : degree[axis]) - 1;
  }
  /// The ends of the domain, or of the period, along an axis.
  [[nodiscard]] double lower(std::size_t axis) const {
    return knots[axis][is_periodic(axis) ? 0 : degree[axis]];
  }
  [[nodiscard]] double upper(std::size_t axis) const { return knots[axis][size(axis)]; }

  bool operator==(const SplineData&) const = default;
};

/// Throws std::invalid_argument, naming the place and the mend, unless this is a spline.
void validate(const SplineData& spline);

/// The canonical JSON, on one line.
std::string to_json(const SplineData& spline);

}  // namespace splinecert
