// A case is a spline with points; a law makes its requests from one.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "families/family.hpp"
#include "traits/scope.hpp"

namespace splinecert {

struct Case {
  SplineData spline;
  std::vector<double> points;  ///< flat, the variable fastest
  std::uint64_t salt = 0;      ///< seeds the law's own choices
};

/// The cases that a law takes.
struct Shape {
  enum class Weights : std::uint8_t { never, sometimes, always };

  int min_degree = 0;
  int max_degree = 8;  ///< to keep the cost down; a subject that takes none so low gets its lowest
  int min_variables = 1;
  int max_variables = 3;
  Weights weights = Weights::never;
  std::size_t max_spans = 0;  ///< in the family `long`; 0 if the law is too slow for long splines
  std::size_t points = 8;     ///< about this many, fewer where each is dear
  bool sweeps = false;        ///< goes through every degree, number of variables and of components in turn
  bool cubic = false;         ///< one degree for all axes, at first 3, and each number of variables in turn
  bool lowest = false;        ///< the second round is of the lowest degree, and mostly of surfaces
  bool grid = false;          ///< only of the family `long`, with max_spans along every axis
  bool most_variables_first = false;
  bool periodic = false;  ///< some variable is
};

/// Whether the law and the subject have any case of this family in common.
bool has_cases(const Shape& shape, const Family& family, const Scope& scope);

/// `index` counts the cases of a run, and picks among the sizes that must all come up.
Case draw_case(Draw& draw, std::size_t index, const Shape& shape, const Family& family, const Scope& scope);

/// What keeps a law from a given spline; empty if nothing does.
std::string misfit(const Shape& shape, const SplineData& spline);

/// A case on a given spline.
Case draw_case(Draw& draw, const Shape& shape, const SplineData& spline, Format format);

std::vector<double> draw_coefficients(Draw& draw, const SplineData& spline, Format format, bool extreme);
std::vector<double> draw_weights(Draw& draw, std::size_t count, Format format, bool extreme);

/// Inside spans, on knots, an ULP or a little more to either side of them, and at the ends.
double draw_coordinate(Draw& draw, const std::vector<double>& breakpoints, Format format, bool extreme);
std::vector<double> draw_points(Draw& draw, const SplineData& spline, std::size_t count, Format format,
                                bool extreme);

/// Takes up to `count` of the points out of the domain: by an ULP, by part of a span, or by many lengths,
/// which are fewer for a rule under which values `grow`.
void move_outside(Draw& draw, const SplineData& spline, std::vector<double>& points, std::size_t count,
                  Format format, bool grow);

}  // namespace splinecert
