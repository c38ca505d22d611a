// An operation is one row, in a file of its own. To add one, write NAME.cpp, which defines NAME_operation(),
// and add NAME to the enumeration in <splinecert/properties/operation.hpp>.
#pragma once

#include <splinecert/fast/transform.hpp>
#include <splinecert/properties/fast.hpp>
#include <splinecert/reference/transform.hpp>

#include <variant>

#include "certifier/digits.hpp"
#include "certifier/requests.hpp"
#include "judge/replies.hpp"
#include "requests/knot_runs.hpp"
#include "text/refuse.hpp"

namespace splinecert {

/// It has no default, so a row that leaves it out does not compile.
template <class T>
struct Part {
  template <std::convertible_to<T> Given>
  Part(Given given) : value(std::move(given)) {}
  const T* operator->() const { return &value; }
  decltype(auto) operator()(auto&&... arguments) const {
    return value(std::forward<decltype(arguments)>(arguments)...);
  }

  T value;
};

/// A reply of rows of numbers.
struct ValueReply {
  Part<std::size_t (*)(const Request&)> rows;
  Part<std::size_t (*)(const Request&)> width;
  /// The exact answer with its scales, for each number of the reply.
  Part<std::vector<Expected> (*)(const Request&, OracleCache&)> exact;
  /// The reply has the right size.
  Part<void (*)(const Request&, const Reply&, OracleCache&, Scorecard&)> judge;
  /// The reply may have any number of rows up to `rows`, and `exact` lists those that it must have.
  bool any_count = false;
};

/// A reply of splines, which are judged as functions. The exact answer is asked for on another spline and
/// axis than the request's where a tensor product is judged as a curve.
struct SplineReply {
  /// Periodic axes are spelt out for this, for `target` and for `check_knots`.
  /// Gives a copy of the spline without coefficients the degrees and knots of each that is called for.
  Part<std::vector<SplineData> (*)(const Request&, SplineData space)> spaces;
  Part<std::vector<ExactSpline> (*)(const Request&, const ExactSpline&, std::size_t axis)> exact;
  /// The function that they must be, with its scales.
  Part<Target (*)(const Request&, const ExactSpline&, std::size_t axis)> target;
  /// Throws std::invalid_argument for knots that will not do, beyond the domain and the request's own knots.
  Part<void (*)(const Request&, const SplineData& got)> check_knots;
  /// See trait_allowed_in_reply().
  Part<std::string_view (*)(const Capabilities&)> allowed_trait;
};

struct OperationRow {
  Part<Fields> fields;
  Part<Meaning> meaning;
  /// Throws std::invalid_argument for a request that is invalid, beyond what its fields and meaning imply.
  Part<void (*)(const Request&)> validate;
  /// Whether a valid request has an answer in the format.
  Part<bool (*)(const Request&, Format)> has_answer;
  /// See own_objection().
  Part<std::string (*)(const Request&, const Capabilities&)> objection;
  Part<std::optional<Operation>> shrinks_to;
  Part<std::variant<ValueReply, SplineReply>> reply;
  Part<Reply (*)(const fast::Spline&, const Request&, const fast::Options&)> engine;
};

const OperationRow& row_of(Operation operation);

// For the parts of a row that have nothing to add.
inline constexpr auto no_check = [](const auto&...) {};
inline constexpr auto always_answered = [](const auto&, auto) { return true; };
inline constexpr auto no_objection = [](const auto&, const auto&) { return std::string(); };
inline constexpr auto no_trait = [](const auto&) { return std::string_view(); };

/// The request's knots, with all their digits.
inline std::vector<reference::Rational> exact_knots(const Request& request) {
  return widened(request.knots, widening_of(request));
}

/// The target of an operation that keeps the function.
inline Target same_function(const Request& /*request*/, const ExactSpline& spline, std::size_t /*axis*/) {
  return {spline, Scaler(spline)};
}

// What several rows share, each defined with the first operation that uses it.

/// A row for each point, which holds each order's components.
ValueReply values_at_points();
std::size_t point_count(const Request& request);
Reply evaluate_in_engine(const fast::Spline& spline, const Request& request, const fast::Options& options);
/// A row for each point, which holds every basis function.
ValueReply basis_at_points();
Reply dense_basis(const fast::Spline& spline, const Request& request, const fast::Options& options);
/// The same function, with the degree raised by the request's `times`.
SplineReply elevation();
/// The same function, with the request's knots added.
SplineReply refinement();
/// The domain's knots with both ends `degree` + 1 times, and the others `extra` more times than before.
std::vector<double> clamped_knots(const SplineData& spline, std::size_t axis, int degree, int extra);
/// Why the request is not of a curve without weights, and of moderate size; empty if it is.
std::string objection_to_plain_curve(const Request& request, std::size_t most_splines);
/// Validates a request by the row's own objection.
void refuse_objection(const Request& request);
/// Judges each number against the row's exact answer. Its place in the reply is reported as the component.
void judge_each(const Request& request, const Reply& reply, OracleCache& oracles, Scorecard& card);
/// Whether the coefficients, times the gain, are sure to be finite.
bool stays_finite(const SplineData& spline, Wide gain, Format format);

}  // namespace splinecert
