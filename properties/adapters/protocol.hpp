// The line protocol, shared by the C++ adapters. Each is a program of its own and links nothing of
// splinecert.
#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <variant>
#include <vector>

namespace adapter {

using Numbers = std::vector<double>;

/// The canonical form: flat and row-major, the component fastest, the weights not multiplied in.
struct Spline {
  std::vector<int> degree;
  std::vector<Numbers> knots;
  int components = 1;
  Numbers coefficients{};
  Numbers weights{};

  /// The number of B-splines along an axis.
  [[nodiscard]] int size(std::size_t axis) const {
    return static_cast<int>(knots[axis].size()) - degree[axis] - 1;
  }
};

/// An operation that the library lacks stays null. An exception is a refusal.
struct Library {
  std::string name;
  std::string version;
  /// The optional fields of the hello reply.
  std::map<std::string, std::variant<bool, int>> limits{};
  /// Points are flat with the variable fastest, and the results with the component fastest.
  Numbers (*evaluate)(const Spline&, const std::vector<int>& derivative, const Numbers& points) = nullptr;
  Spline (*insert_knot)(const Spline&, int axis, double knot, int times) = nullptr;
  Spline (*differentiate)(const Spline&, int axis) = nullptr;
};

/// Answers requests until the end of input.
void serve(const Library& library);

}  // namespace adapter
