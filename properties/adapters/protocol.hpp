// The line protocol, shared by the C++ adapters. Each is a program of its own and links nothing of
// splinecert.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "script.hpp"

namespace adapter {

/// The canonical form: flat and row-major, the component fastest, the weights not multiplied in.
/// A periodic axis has its first knot once, and the seam's other copies at the end of the period.
struct Spline {
  std::vector<int> degree;
  std::vector<Numbers> knots;
  int components = 1;
  Numbers coefficients{};
  Numbers weights{};
  std::vector<bool> periodic{};  ///< empty if no variable is

  [[nodiscard]] bool is_periodic(std::size_t axis) const { return axis < periodic.size() && periodic[axis]; }
  [[nodiscard]] bool is_curve() const { return degree.size() == 1; }
  /// The number of B-splines along an axis.
  [[nodiscard]] int size(std::size_t axis) const {
    return static_cast<int>(knots[axis].size()) - (is_periodic(axis) ? 0 : degree[axis]) - 1;
  }
};

/// All the digits of a curve and its points, of which a Request's other fields hold the nearest doubles.
struct Digits {
  Texts knots{};
  Texts coefficients{};
  Texts points{};
};

struct Request {
  std::string operation;
  Spline spline;
  std::vector<int> derivative{};
  Numbers points{};  ///< flat, the variable fastest
  bool from_left = false;
  int axis = 0;
  Numbers knots{};        ///< to insert, remove, split or trim at, each as often as asked, in order
  std::string routine{};  ///< one that the hello names, or empty for the usual one
  int times = 1;
  Digits digits{};  ///< if the hello names a precision
};

/// A limit that the library states, but that no condition of the hello can.
struct Unsupported : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Prints values in the reply's order, in rows of any length. For each spline it prints a row of degrees, a
/// row of knots for each axis, the coefficients, and the weights or an empty row. The degrees may be followed
/// by a 1 for each periodic axis and a 0 for each other. A reversed spline may have any domain. An exception
/// is a refusal.
using Operation = void (*)(Script& script, const Request& request);

struct Library {
  std::string name;
  std::string version;
  std::string limits;    ///< the optional fields of the hello reply, as a JSON object
  std::string preamble;  ///< what a script needs before main(): its headers and helpers
  std::vector<std::pair<std::string, Operation>> operations;
};

/// Answers requests until the end of input.
void serve(const Library& library);

}  // namespace adapter
