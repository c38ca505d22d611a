// The three stages of a correctly rounded result: an enclosure in double-double, which nearly always decides
// it; an argument that settles exact zeros and ties; and the reference.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include "state.hpp"

namespace splinecert::fast::detail {

/// One derivative of one spline.
struct RoundingTask {
  const SplineState* spline;
  Orders orders;
  Side side;
  double relative_error;  ///< the enclosure's radius is this times S, plus the absolute error
  double absolute_error;
};

/// The exact value lies within `radius` of high + low.
struct Enclosure {
  std::size_t index;  ///< among the values
  double high;
  double low;
  double radius;
};

/// Writes the values that their enclosures decide, and appends the other enclosures. Returns false if a point
/// is outside the domain or NaN; such a point's results mean nothing.
bool enclose(const RoundingTask& task, const double* points, std::size_t count, double* values,
             std::vector<Enclosure>& undecided);

/// The rounded value, if the exact one can be shown to be zero, a tie, or on one side of a tie.
std::optional<double> settle(const RoundingTask& task, const double* point, std::size_t component,
                             const Enclosure& enclosure);

/// Rounds what the reference gives.
class ExactEvaluator {
 public:
  ExactEvaluator(const RoundingTask& task, Outside outside);
  ExactEvaluator(const ExactEvaluator&) = delete;
  ExactEvaluator& operator=(const ExactEvaluator&) = delete;
  ~ExactEvaluator();

  /// At any finite point that the rule allows.
  void evaluate(const double* point, double* values);

 private:
  struct WholeSpline;
  const RoundingTask* task_;
  Outside outside_;
  std::unique_ptr<WholeSpline>
      whole_;  ///< made for the first point outside the domain, or of a periodic spline
};

/// The control points that are active at a point.
struct ActiveWindow {
  const SplineState* spline;
  std::array<std::size_t, max_variables> spans{};
  Orders degrees{};

  ActiveWindow(const RoundingTask& task, const double* point) : spline(task.spline) {
    for (std::size_t v = 0; v < spline->plain.variables; ++v) {
      spans[v] = spline->axis(v).span(point[v], task.side);
      degrees[v] = spline->axis(v).n;
    }
  }

  /// The index of the control point at j, 0 <= j <= degrees, in the window.
  [[nodiscard]] std::size_t control_point(const Orders& j) const {
    std::size_t index = 0;
    for (std::size_t v = 0; v < spline->plain.variables; ++v)
      index = index * spline->axis(v).size + spans[v] - degrees[v] + j[v];
    return index;
  }
};

}  // namespace splinecert::fast::detail
