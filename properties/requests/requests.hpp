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
  return operation <= Operation::integrate;
}

/// Throws std::invalid_argument unless the request can be judged.
void validate(const Request& request);

/// The coordinates of the points along each axis, which for evaluate_grid span the grid.
std::vector<std::vector<double>> grid_coordinates(const Request& request);

/// The reply to a request for values has this many rows, of this many numbers.
std::size_t reply_rows(const Request& request);
std::size_t reply_width(const Request& request);

/// The degrees and knots of the spline that a request for one calls for, without coefficients.
SplineData reply_space(const Request& request);

/// What the request needs that the subject has not declared; empty if nothing.
std::string undeclared(const Capabilities& subject, const Request& request);

/// Whether no sound algorithm overflows or underflows on the way.
bool within_range(const Request& request, Format format);

/// Whether the coefficients of a spline in reply are sure to be finite.
bool reply_is_finite(const Request& request, Format format);

}  // namespace splinecert
