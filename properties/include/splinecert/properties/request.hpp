// What a subject is asked, and what it answers. docs/protocol.md gives the JSON of both.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <splinecert/fast/spline.hpp>
#include <splinecert/properties/grade.hpp>
#include <splinecert/properties/operation.hpp>
#include <splinecert/properties/spline_data.hpp>
#include <splinecert/properties/symptom.hpp>

namespace splinecert {

using fast::Outside;
using fast::Side;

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

  /// One of Capabilities::routines for the operation, or empty for the usual one.
  std::string routine{};
  int times = 1;  ///< by how many degrees to elevate
  /// If this is wider than a double, each double above stands for the number that number_text() gives.
  Precision precision = Precision::float64;

  bool operator==(const Request&) const = default;
};

struct Reply {
  std::vector<double> values{};  ///< flat, the component fastest
  std::optional<SplineData> spline{};
  std::optional<Mishap> mishap{};
  std::string message{};              ///< what went wrong, with a mishap
  std::string standard_error{};       ///< the end of what a subject's process has written there
  std::vector<SplineData> splines{};  ///< the lower and the upper part of a split
  /// Why the request is beyond the subject. That is no failure, but it is counted and shown.
  std::optional<std::string> unsupported{};
  /// For more digits than a double has: nothing, or a decimal, a hexadecimal float or "p/q" for each of
  /// `values`, or for the knots, coefficients and weights of each spline in turn. An empty one stands for its
  /// double.
  std::vector<std::string> digits{};
};

/// The number that a double of a request stands for, as an exact decimal, or as "p/q" for `exact`. In a
/// format wider than a double, a double of over 45 significant bits is moved by less than half its last
/// place, so that it fills the format. Order and equality stay as they are.
std::string number_text(double number, Precision precision);

/// One line of the protocol, without the newline.
std::string to_json(const Request& request);

/// Reads what to_json() writes. Throws std::invalid_argument unless it is a request that can be judged.
Request parse_request(std::string_view json);

}  // namespace splinecert
