// Facts about a request: whether it is valid, what it calls for, and whether it is fair to send.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <splinecert/properties/subject.hpp>

#include "certifier/format.hpp"

namespace splinecert {

/// What a request of an operation holds besides its spline, and what its reply holds. The protocol reads and
/// writes these fields, and the generators draw, change and shrink them.
struct Fields {
  /// A row of the reply for each point; the grid that their coordinates span; or two corners of a box.
  enum class Points : std::uint8_t { none, batch, grid, corners };
  enum class Orders : std::uint8_t { none, one, all_up_to };
  /// `knot`; `knot` and `times`; or `knots`.
  enum class Knots : std::uint8_t { none, one, repeated, list };
  enum class Reply : std::uint8_t { values, spline, splines };

  Points points = Points::none;
  Orders derivative = Orders::none;
  bool side = false;
  bool axis = false;
  Knots knots = Knots::none;
  Reply reply = Reply::values;
  bool times = false;  ///< `times`, without a knot
};

/// How an operation's result is related to the request's spline.
struct Meaning {
  int order = 0;        ///< 1 for a derivative along the axis, and -1 for an integral. Neither takes weights
  int knot_change = 0;  ///< 1 if the request's knots are added, and -1 if they are taken away
  bool of_basis = false;   ///< it is of the B-splines, and the coefficients have no part in it
  bool mirrored = false;   ///< its point -x is the spline's x
  bool opens = false;      ///< a periodic axis along which it works is an ordinary one in the result
  bool unwidened = false;  ///< in a wide format, its doubles stand for themselves
};

const Fields& fields_of(Operation operation);
const Meaning& meaning_of(Operation operation);
std::optional<Operation> find_operation(std::string_view name);
std::vector<Operation> all_operations();

inline bool gives_values(Operation operation) {
  return fields_of(operation).reply == Fields::Reply::values;
}

/// Whether the reply has a row for each point of the request.
inline bool is_pointwise(Operation operation) {
  return fields_of(operation).points == Fields::Points::batch;
}

inline bool is_over_box(Operation operation) {
  return fields_of(operation).points == Fields::Points::corners;
}

inline bool inserts_knots(Operation operation) {
  return meaning_of(operation).knot_change > 0;
}

/// A simpler operation that takes the same request, to which a counterexample may shrink.
std::optional<Operation> simpler_operation(Operation operation);

/// What only this operation needs, and the subject has not declared; empty if nothing.
std::string own_objection(const Request& request, const Capabilities& subject);

/// A trait that the splines of a reply may have, although the subject takes none that has it; or empty.
std::string_view trait_allowed_in_reply(Operation operation, const Capabilities& subject);

/// The limit that the request asks for at a knot, of a subject that otherwise takes `usual`.
inline Side side_of(const Request& request, Side usual) {
  return fields_of(request.operation).side ? request.side : usual;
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

/// No point is outside along a periodic axis.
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

/// The same spline with each periodic axis as an ordinary one, whose first n control points come again at its
/// end. Its outer knots are rounded, unless has_exact_shifts(). Coefficients may be missing.
SplineData spelt_out(SplineData spline);
/// The inverse, along these axes: it drops the outer knots and the last n control points.
SplineData folded(SplineData spline, const std::vector<bool>& periodic);
/// Whether the format holds each of these knots of a periodic axis, moved by as many periods as it takes to
/// spell the axis out.
bool has_exact_shifts(const SplineData& spline, std::size_t axis, std::span<const double> knots,
                      Format format);

/// A double of at most so many significant bits stands for itself in every format.
inline constexpr int most_bits_kept = 45;
bool is_widened(double number, Format format);
/// The format by which the request's doubles are widened.
inline Format widening_of(const Request& request) {
  return meaning_of(request.operation).unwidened ? Format() : Format(request.precision);
}

/// The spline with the absolute values of the coefficients.
SplineData with_absolute_values(SplineData spline);

/// The spline with each number rounded to the format.
SplineData rounded_to(SplineData spline, Format format);

/// Whether no sound algorithm overflows or underflows on the way.
bool within_range(const Request& request, Format format);

/// Whether a sound subject can answer. Without `any_magnitude`, the request must also be within_range().
bool is_fair(const Request& request, Format format, bool any_magnitude);

}  // namespace splinecert
