// What a subject can be asked to do. docs/protocol.md describes each operation.
#pragma once

#include <cstdint>
#include <string_view>

namespace splinecert {

/// The build reads this list: each line stands for the file operations/NAME.cpp. New lines go last.
enum class Operation : std::uint8_t {
  evaluate,           ///< `derivative` at `points`
  evaluate_limit,     ///< the same, from the given `side`
  evaluate_grid,      ///< `derivative` on the grid that the coordinates of `points` span
  basis,              ///< `derivative` of all m B-splines of a one-variable spline at `points`
  integrate,          ///< the integral over the box between the two `points`
  insert_knot,        ///< `knots`, all equal, along `axis`
  refine,             ///< `knots` along `axis`
  differentiate,      ///< the derivative along `axis`, as a spline
  antiderivative,     ///< the one along `axis` that is 0 at the lower end
  extract_bezier,     ///< the same function, with Bezier pieces along `axis`
  elevate_degree,     ///< the same function, one degree higher along `axis`
  remove_knot,        ///< `knots`, all equal, along `axis`; the function stays as it was
  reverse,            ///< the function s(-x) along `axis`
  split,              ///< at the one of `knots` along `axis`; answered with two splines
  derivatives,        ///< all orders up to `derivative` at `points`
  pieces,             ///< a curve's polynomial on each span, in the power form
  gram,               ///< the integrals of the products of a curve's B-splines, or of their `derivative`
  roots,              ///< the zeros of a curve of one component
  elevate_degree_by,  ///< the same function, `times` degrees higher along `axis`
  trim,               ///< the same function between the two `knots` along `axis`
  tensor_basis,       ///< `derivative` of all basis functions of a surface or a volume at `points`
};

std::string_view to_string(Operation operation);

}  // namespace splinecert
