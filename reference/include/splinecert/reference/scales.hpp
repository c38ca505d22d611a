// The scales against which a rounding error is measured.
#pragma once

#include <vector>

#include <splinecert/reference/spline.hpp>

namespace splinecert::reference {

template <class Number>
struct Scales {
  /// S: the result when every coefficient is replaced by its absolute value and every difference by a sum.
  Number componentwise;
  /// M: the largest active |c_i|, times the most that differentiation along each variable can amplify it.
  Number normwise;
};

/// The scales of each component at a point of the domain. With weights they follow Leibniz's rule on
/// absolute values; docs/grades.md has the derivation.
template <class Number>
std::vector<Scales<Number>> scales(const Spline<Number>& spline, const std::vector<Number>& point,
                                   const Options& options = {});

}  // namespace splinecert::reference
