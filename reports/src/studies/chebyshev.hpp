// The condition number of a B-spline basis in the maximum norm: the largest of max |c_i| / max |s(x)|.
#pragma once

#include <vector>

namespace splinecert::reports {

/// Up to rounding, it lies between these. They agree to 7 digits unless the iteration has failed.
struct BasisCondition {
  double least = 1;
  double most = 1;
};

/// The degree is at least 1, and the knots are clamped, with none more than degree + 1 times.
BasisCondition basis_condition(int degree, const std::vector<double>& knots);

}  // namespace splinecert::reports
