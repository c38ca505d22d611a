// Exact values and their tolerances. docs/grades.md states the rule.
#pragma once

#include <span>
#include <vector>

#include <splinecert/properties/exact.hpp>
#include <splinecert/properties/judge.hpp>

#include "requests/format.hpp"

namespace splinecert {

/// The constant C, which covers the roundings of any sound algorithm.
long double rounding_allowance(const std::vector<int>& degrees, bool rational,
                               const std::vector<int>& derivative);

Truth make_truth(const reference::Unreduced& exact, long double componentwise_scale,
                 long double normwise_scale, long double allowance, Format format);

/// The grade and ratios of a result, by all but the test for `backward`, which needs the spline.
Judgement measure(long double got, const Truth& truth, Format format);

inline reference::Side to_reference(Side side) {
  return side == Side::left ? reference::Side::left : reference::Side::right;
}

class Oracle {
 public:
  Oracle(const SplineData& spline, Format format);
  /// For a result whose scales are those of another spline on the same knots.
  Oracle(ExactSpline exact, const ExactSpline& for_scales, Format format);

  [[nodiscard]] const ExactSpline& exact() const { return exact_; }
  [[nodiscard]] std::vector<Truth> truths(std::span<const double> points, const std::vector<int>& derivative,
                                          Side side) const;
  [[nodiscard]] Judgement grade(double got, const Truth& truth, std::span<const double> point,
                                std::size_t component, const std::vector<int>& derivative, Side side) const;

 private:
  [[nodiscard]] bool is_right_nearby(double got, const Truth& truth, std::span<const double> point,
                                     std::size_t component, const reference::Options& options) const;

  ExactSpline exact_;
  reference::Spline<long double> for_scales_;
  Format format_;
};

}  // namespace splinecert
