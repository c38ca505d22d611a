// What the results of one spline should be, inside its domain and by a rule outside it.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "judge/scales.hpp"

namespace splinecert {

inline reference::Side to_reference(Side side) {
  return side == Side::left ? reference::Side::left : reference::Side::right;
}

reference::Outside to_reference(Outside rule);

/// One result, by its place.
struct Question {
  std::span<const double> point;
  std::size_t component;
  const std::vector<int>& derivative;  // NOLINT(cppcoreguidelines-avoid-const-or-ref-data-members)
  Side side;
};

class Oracle {
 public:
  Oracle(const SplineData& spline, Format format, std::optional<Outside> outside = {});
  /// For a function with other scales than its own, and an allowance that does not depend on the order.
  Oracle(ExactSpline exact, Scaler scaler, double allowance, Format format);

  [[nodiscard]] const ExactSpline& exact() const { return exact_; }

  /// For each point and each component. Anything will do at a NaN. Without a rule, a point outside the domain
  /// throws std::domain_error.
  [[nodiscard]] std::vector<Expected> expected(std::span<const double> points,
                                               const std::vector<int>& derivative, Side side) const;
  [[nodiscard]] std::vector<Expected> expected(std::span<const reference::Rational> points,
                                               const std::vector<int>& derivative, Side side) const;

  /// measure(), with room for the rounding of a point that is wrapped.
  [[nodiscard]] Judgement grade(double got, const Expected& expected, const Question& question) const;
  /// The same judgement, raised to `backward` if the result is right for a point nearby. That is dear.
  [[nodiscard]] Judgement with_backward(Judgement judgement, double got, const Expected& expected,
                                        const Question& question) const;

 private:
  [[nodiscard]] Place place_of(std::size_t axis, reference::Rational x, Side side) const;
  [[nodiscard]] std::vector<Expected> expected_outside(const std::vector<reference::Rational>& point,
                                                       const std::vector<int>& derivative, Side side) const;
  void add_hull(std::span<const Place> point, std::span<Expected> results) const;
  /// Against the closest of the values that the function takes within `reach` of the point along each axis.
  [[nodiscard]] Judgement measure_nearby(double got, const Expected& expected, const Question& question,
                                         const std::vector<Wide>& reach) const;

  ExactSpline exact_;
  Scaler scaler_;
  Format format_;
  std::optional<Outside> outside_;
  std::optional<double> allowance_;
  std::vector<double> hull_;  // the coefficients, if there are weights
};

/// x less a whole number of the domain's lengths, from its lower end up to but not at its upper.
reference::Rational wrapped(const reference::Axis<reference::Rational>& axis, const reference::Rational& x);

}  // namespace splinecert
