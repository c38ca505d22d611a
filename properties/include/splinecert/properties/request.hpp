// What a subject is asked, and what it answers. docs/protocol.md gives the JSON of both.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <splinecert/fast/spline.hpp>
#include <splinecert/properties/spline_data.hpp>

namespace splinecert {

using fast::Outside;
using fast::Side;

enum class Operation : std::uint8_t {
  // These are answered with values.
  evaluate,        ///< `derivative` at `points`
  evaluate_limit,  ///< the same, from the given `side`
  evaluate_grid,   ///< `derivative` on the grid that the coordinates of `points` span
  basis,           ///< `derivative` of all m B-splines of a one-variable spline at `points`
  integrate,       ///< the integral over the box between the two `points`
  // These are answered with a spline.
  insert_knot,  ///< `knots`, all equal, along `axis`
  refine,       ///< `knots` along `axis`
  differentiate,
  antiderivative,
  extract_bezier,
  elevate_degree,
  remove_knot,  ///< `knots`, all equal, along `axis`; the function stays as it was
  reverse,      ///< the function s(-x) along `axis`
  split,        ///< at the one of `knots` along `axis`; answered with two splines
  derivatives,  ///< answered with values: all orders up to `derivative` at `points`
};

std::string_view to_string(Operation operation);
std::string_view to_string(Outside rule);
/// Throws std::invalid_argument, listing the names.
Outside parse_outside(std::string_view name);

struct Request {
  Operation operation = Operation::evaluate;
  SplineData spline;
  std::vector<int> derivative{};  ///< an order for each variable
  std::vector<double> points{};   ///< flat, the variable fastest
  Side side = Side::right;
  std::size_t axis = 0;
  std::vector<double> knots{};
  bool integer_points = false;  ///< the points are whole, and are written as JSON integers

  bool operator==(const Request&) const = default;
};

/// Why a subject gave no answer.
enum class Mishap : std::uint8_t { refusal, crash, hang, flood, noise, wrong_shape };

std::string_view to_string(Mishap mishap);

struct Reply {
  std::vector<double> values{};  ///< flat, the component fastest
  std::optional<SplineData> spline{};
  std::optional<Mishap> mishap{};
  std::string message{};              ///< what went wrong, with a mishap
  std::string standard_error{};       ///< the end of what a subject's process has written there
  std::vector<SplineData> splines{};  ///< the lower and the upper part of a split
  /// Why the request is beyond the subject. That is no failure, but it is counted and shown.
  std::optional<std::string> unsupported{};
};

/// One line of the protocol, without the newline.
std::string to_json(const Request& request);

/// Reads what to_json() writes. Throws std::invalid_argument unless it is a request that can be judged.
Request parse_request(std::string_view json);

}  // namespace splinecert
