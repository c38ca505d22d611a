// What a study asks of a method, and how that is brought within the method's precision and scope.
#pragma once

#include <string>
#include <vector>

#include <splinecert/properties/subject.hpp>

#include "certifier/format.hpp"

namespace splinecert::reports {

/// In a format wider than a double, its doubles stand for their widened() numbers.
struct Problem {
  SplineData spline;
  std::vector<double> points;     ///< flat, the variable fastest
  std::vector<int> derivative{};  ///< an order for each variable

  // What the study is about may not be changed to suit a subject.
  bool keeps_gaps = false;   ///< the ratios of the first variable's knot gaps
  bool keeps_place = false;  ///< where the first variable's domain starts
  bool is_given = false;     ///< all of it: it is the user's own spline

  bool operator==(const Problem&) const = default;
};

/// "float32", "200 bits" or "exact".
std::string format_name(Format format);

/// Moves the knots and points to the subject's domain, spaces the knots equally if it needs that, and rounds
/// every number to its format. Returns what its format cannot hold, or else an empty text. The result may
/// still be out of scope.
std::string fit(Problem& problem, const Capabilities& subject);

}  // namespace splinecert::reports
