// Exact matrices of a spline's basis. A column belongs to a control point, in row-major order; given an
// `axis`, it belongs to a B-spline of that variable alone. Each function may throw WorkLimit.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include <splinecert/certified/answer.hpp>

namespace splinecert::certified {

struct Matrix {
  struct Entry {
    std::size_t column = 0;
    Rational value;
  };
  std::size_t columns = 0;
  std::vector<std::vector<Entry>> rows;  ///< the entries that are not zero, by column
};

/// The integrals over the domain of D B_i times D B_j, where D is the derivative of these orders: one for
/// each variable, or one for the axis. With unequal weights they are not rational, and are refused.
Matrix gram_matrix(const Spline& spline, const std::vector<int>& derivative = {},
                   std::optional<std::size_t> axis = {}, const Effort& effort = {});

/// Takes the control points to the Bezier points of the pieces, n + 1 for each span of each variable. With
/// weights, this matrix and the next act on the weights, and on the control points times their weights.
Matrix extraction_matrix(const Spline& spline, std::optional<std::size_t> axis = {},
                         const Effort& effort = {});

/// Takes the control points along one axis to those of reference::refine().
Matrix insertion_matrix(const Spline& spline, const std::vector<Rational>& knots, std::size_t axis = 0,
                        const Effort& effort = {});

}  // namespace splinecert::certified
