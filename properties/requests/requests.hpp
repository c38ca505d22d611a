// Facts about a request: whether it is valid, what it calls for, and whether it is fair to send.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <splinecert/properties/subject.hpp>

#include "requests/format.hpp"

namespace splinecert {

std::optional<Operation> find_operation(std::string_view name);
std::vector<Operation> all_operations();

inline bool gives_values(Operation operation) {
  return operation <= Operation::integrate || operation == Operation::derivatives;
}

/// Whether the reply has a row for each point of the request.
inline bool is_pointwise(Operation operation) {
  return gives_values(operation) && operation != Operation::integrate &&
         operation != Operation::evaluate_grid;
}

inline bool inserts_knots(Operation operation) {
  return operation == Operation::insert_knot || operation == Operation::refine;
}

/// Equality, by which a NaN equals a NaN.
bool is_same(const Request& a, const Request& b);

/// Throws std::invalid_argument unless the request can be judged.
void validate(const Request& request);

/// The coordinates of the points along each axis, which for evaluate_grid span the grid.
std::vector<std::vector<double>> grid_coordinates(const Request& request);

/// The reply to a request for values has this many rows, of this many numbers.
std::size_t reply_rows(const Request& request);
std::size_t reply_width(const Request& request);

/// The point of each row.
std::vector<double> reply_points(const Request& request);

bool has_outside_point(const Request& request);
bool has_nan_point(const Request& request);

/// The orders whose values a row holds, in its order: one, or for `derivatives` all up to it.
std::vector<std::vector<int>> reply_orders(const Request& request);

/// The degrees and knots of the one or two splines that a request for them calls for, without coefficients.
std::vector<SplineData> reply_spaces(const Request& request);

/// The number of control points that share their indices along this axis and those before it.
std::size_t slice_size(const SplineData& spline, std::size_t axis);

/// Whether, along every axis, the knots repeat with the domain's length and the last n control points are the
/// first.
bool is_periodic(const SplineData& spline);

/// The spline with the absolute values of the coefficients.
SplineData with_absolute_values(SplineData spline);

/// The spline with each number rounded to the format.
SplineData rounded_to(SplineData spline, Format format);

/// Whether no sound algorithm overflows or underflows on the way.
bool within_range(const Request& request, Format format);

/// Whether a sound subject can answer: it is within_range() or, with `any_magnitude`, its reply_is_finite();
/// and a knot to remove is removable.
bool is_fair(const Request& request, Format format, bool any_magnitude);

/// Whether the coefficients of a spline in reply are sure to be finite.
bool reply_is_finite(const Request& request, Format format);

}  // namespace splinecert
