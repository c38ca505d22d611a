// A spline on one cell, as a quotient of forms: in balls, or exactly in integers.
#pragma once

#include <optional>
#include <tuple>
#include <vector>

#include "cells.hpp"
#include "form.hpp"

namespace splinecert::certified::detail {

/// numerator / denominator. The denominator has one component, and its terms are positive.
template <class Number>
struct Patch {  // NOLINT(bugprone-exception-escape): moving Terms allocates nothing
  Form<Number> numerator;
  Form<Number> denominator;
};

/// Takes b from a.
template <class Number>
void subtract(Patch<Number>& a, Patch<Number> b, Meter& meter);

/// The B-splines l - n .. l on a part [a, b] of the span l, as the components of `form` over `unit`.
template <class Number>
struct LocalBasis {  // NOLINT(bugprone-exception-escape): moving Terms allocates nothing
  Form<Number> form;
  Number unit;
  /// b - a is length / length_unit.
  Number length;
  Number length_unit;
};

template <class Number>
LocalBasis<Number> local_basis(const GivenAxis& axis, std::size_t span, const Given& a, const Given& b,
                               Meter& meter);

/// Which components are wanted.
struct Selection {
  std::size_t first = 0;
  std::size_t count = 1;
  const Given* level = nullptr;  ///< what on() takes from the result, which then has one component
};

class Patches {
 public:
  /// The spline, the cells and the meter must outlive it.
  Patches(const Numbers& spline, const Cells& cells, const std::vector<int>& derivative, Meter& meter);

  /// The spline's derivative on the cell.
  template <class Number>
  Patch<Number> on(const Cell& cell, const Selection& selection);

  /// The spline itself, times the returned number. Weights are multiplied in, and are one more component.
  template <class Number>
  Number homogeneous(const Cell& cell, const Selection& selection, Form<Number>& form);

  /// Whether the knots allow the derivative a jump at the cell's upper end.
  [[nodiscard]] bool may_jump_above(const Cell& cell, std::size_t axis) const;

 private:
  template <class Number>
  using Cache = std::vector<std::vector<std::optional<LocalBasis<Number>>>>;

  template <class Number>
  const LocalBasis<Number>& basis(const Cell& cell, std::size_t axis);
  template <class Number>
  Number control_points(const Cell& cell, const Selection& selection, Form<Number>& form);
  template <class Number>
  void differentiate(Patch<Number>& patch, const Cell& cell);

  const Numbers& spline_;
  const Cells& cells_;
  std::vector<int> orders_;
  Meter& meter_;
  std::vector<std::vector<std::size_t>> spans_;
  /// By axis and interval. A curve meets each interval once, and keeps only the latest.
  std::tuple<Cache<Ball>, Cache<Integer>> bases_;
};

}  // namespace splinecert::certified::detail
