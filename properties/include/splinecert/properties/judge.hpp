// The rule by which a value is judged. docs/grades.md derives it.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include <splinecert/properties/grade.hpp>
#include <splinecert/properties/request.hpp>
#include <splinecert/properties/spline_data.hpp>

namespace splinecert {

/// One exact value and its tolerances, as nearly as long doubles hold them. The judge itself has no such
/// limit.
struct Truth {
  long double value = 0;                ///< the exact value
  double nearest = 0;                   ///< the exact value rounded to the subject's precision
  long double componentwise_scale = 0;  ///< S
  long double normwise_scale = 0;       ///< M
  long double componentwise_tolerance = 0;
  long double normwise_tolerance = 0;
};

struct Judgement {
  Grade grade = Grade::rounded;
  double componentwise_ratio = 0;  ///< error over tolerance; infinite for a NaN
  double normwise_ratio = 0;
  bool informative = true;  ///< false if the tolerance of that grade lets nearly anything pass here

  /// Against the componentwise tolerance if `required` is that or better, or else the normwise one.
  [[nodiscard]] double ratio(Grade required) const {
    return required <= Grade::componentwise ? componentwise_ratio : normwise_ratio;
  }
};

/// The reference's view of one spline. Cheap to copy, and safe to use from many threads.
class Judge {
 public:
  explicit Judge(const SplineData& spline, Precision precision = Precision::float64);
  /// With a rule for points outside the domain.
  Judge(const SplineData& spline, Precision precision, Outside rule);

  /// For each point and each component. An empty `derivative` means the value.
  [[nodiscard]] std::vector<Truth> truths(std::span<const double> points,
                                          const std::vector<int>& derivative = {},
                                          Side side = Side::right) const;

  /// Grades `got`, which stands for `truth`: that of one component at one point.
  [[nodiscard]] Judgement grade(double got, const Truth& truth, std::span<const double> point,
                                std::size_t component = 0, const std::vector<int>& derivative = {},
                                Side side = Side::right) const;

 private:
  struct State;
  std::shared_ptr<const State> state_;
};

}  // namespace splinecert
