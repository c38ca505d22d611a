// Checks of what callers pass, with the messages that they get.
#pragma once

#include <cstddef>
#include <span>
#include <string>

#include "state.hpp"

namespace splinecert::fast::detail {

/// The shortest text that reads back as the same double.
std::string text(double value);

/// Throws, naming the place, if a knot is not finite or is less than the one before.
void check_knots(std::span<const double> knots);

/// Throws unless a periodic axis can have this degree, and these knots make a period.
void check_period(int degree, std::span<const double> knots);

void check_variables(std::size_t variables);
void check_order(int order);

/// Throws, naming the place, unless there is one positive and finite weight for each control point.
void check_weights(std::span<const double> weights, double control_points);

/// Checks the options, and returns the derivative's orders. With `whole_box`, all lower orders will be
/// computed too.
Orders checked_orders(const Options& options, std::size_t variables, bool whole_box);

/// The number of points.
std::size_t checked_point_count(std::span<const double> points, std::size_t variables);

void check_room(std::span<const double> values, std::size_t points, std::size_t components);

void check_apart(std::span<const double> a, std::span<const double> b, const char* message);

/// The number of points, if the values have room for their results and do not overlap them.
std::size_t checked_batch(const SplineState& spline, std::span<const double> points,
                          std::span<const double> values);

/// a * b, if that many doubles can be addressed.
std::size_t checked_product(std::size_t a, std::size_t b);

/// A vector of this size, or std::length_error.
std::vector<double> allocate_values(std::size_t count);

const AxisState& checked_axis(const SplineState& spline, std::size_t axis);
void check_no_weights(const SplineState& spline, const std::string& what);

/// `what` names the number, as in "point 3".
[[noreturn]] void throw_outside(const AxisState& axis, double x, const std::string& what);

}  // namespace splinecert::fast::detail
