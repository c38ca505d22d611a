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
  std::span<const reference::Rational> exact_point{};  ///< if it is not the one that `point` stands for
};

class Oracle {
 public:
  /// The spline's doubles, and those of the points, stand for themselves widened by `widening`.
  Oracle(const SplineData& spline, Format format, std::optional<Outside> outside = {}, Format widening = {});
  Oracle(const ExactSpline& spline, Format format, std::optional<Outside> outside);
  /// For a function with other scales than its own, and an allowance that does not depend on the order.
  Oracle(ExactSpline exact, Scaler scaler, double allowance, Format format);

  /// With its periodic axes spelt out.
  [[nodiscard]] const ExactSpline& exact() const { return exact_; }
  [[nodiscard]] std::vector<reference::Rational> exact_point(std::span<const double> point) const;
  /// Allows for knots that are a few roundings from the spline's.
  void allow_rebuilt_knots();
  /// A point whose results will do as well: across the seam, or across an end where the bare sum goes on.
  [[nodiscard]] std::optional<std::vector<reference::Rational>> other_side_of_end(
      std::span<const double> point, Side side) const;

  /// For each point and each component. Anything will do at a NaN. Without a rule, a point outside the domain
  /// throws std::domain_error.
  [[nodiscard]] std::vector<Expected> expected(std::span<const double> points,
                                               const std::vector<int>& derivative, Side side) const;
  [[nodiscard]] std::vector<Expected> expected(std::span<const reference::Rational> points,
                                               const std::vector<int>& derivative, Side side) const;

  /// measure(), with room for the rounding of a point that is wrapped or reflected.
  [[nodiscard]] Judgement grade(const Got& got, const Expected& expected, const Question& question) const;
  /// The same judgement, raised to `backward` if the result is right for a point nearby. That is dear.
  [[nodiscard]] Judgement with_backward(Judgement judgement, const Got& got, const Expected& expected,
                                        const Question& question) const;

 private:
  [[nodiscard]] bool is_periodic(std::size_t axis) const {
    return axis < periodic_.size() && periodic_[axis];
  }
  [[nodiscard]] std::optional<Outside> rule_along(std::size_t axis) const {
    return is_periodic(axis) ? Outside::periodic : outside_;
  }
  [[nodiscard]] std::vector<Scales> tangent_scales(const std::vector<reference::Rational>& point,
                                                   std::span<const Place> places, std::vector<int> derivative,
                                                   std::size_t axis) const;
  [[nodiscard]] Place place_of(std::size_t axis, reference::Rational x, Side side) const;
  [[nodiscard]] std::vector<Expected> expected_outside(const std::vector<reference::Rational>& point,
                                                       const std::vector<int>& derivative, Side side) const;
  void add_hull(std::span<const Place> point, std::span<Expected> results) const;
  /// Against the closest of the values that the function takes within `reach` of the point along each axis.
  [[nodiscard]] Judgement measure_nearby(const Got& got, const Expected& expected, const Question& question,
                                         const std::vector<Wide>& reach) const;

  ExactSpline exact_;
  Scaler scaler_;
  Format format_;
  std::optional<Outside> outside_;
  Format widening_;
  std::vector<bool> periodic_;
  bool rebuilt_knots_ = false;
  std::optional<double> allowance_;
  std::vector<double> hull_;  // the coefficients, if there are weights
};

ExactSpline spelt_out(ExactSpline spline);

/// How many of the domain's lengths x is above its lower end, rounded down.
reference::Integer turns_to(const reference::Axis<reference::Rational>& axis, const reference::Rational& x);

/// x less a whole number of the domain's lengths, from its lower end up to but not at its upper.
reference::Rational wrapped(const reference::Axis<reference::Rational>& axis, const reference::Rational& x);

}  // namespace splinecert
