// A law has two halves. It tests its identity in the reference, with equality; and it sends the subject
// requests on which a fault of that kind shows, each judged against the reference. To add one, write
// NAME.cpp, which defines NAME_law(), and add NAME to the list in CMakeLists.txt and a row to docs/laws.md.
#pragma once

#include <string_view>
#include <vector>

#include <splinecert/reference/pieces.hpp>
#include <splinecert/reference/transform.hpp>

#include "laws/trial.hpp"
#include "requests/knot_runs.hpp"

namespace splinecert {

using Polynomial = reference::Polynomial<Rational>;

/// One span with its 2n + 2 knots, and the B-splines that are active there as polynomials.
struct SpanPattern {
  ExactAxis axis;
  std::vector<Polynomial> b;
};

struct Law {
  std::string_view name;
  std::string_view identity;
  Shape shape{};
  int cases = 4;  ///< for each family, at the standard effort
  void (*run)(Trial&) = nullptr;
  /// If the identity can be stated for polynomials: whether it holds for all x on this span.
  bool (*prove)(const SpanPattern&) = nullptr;
  /// If it has something to ask only of some subjects: whether this is one.
  bool (*applies)(const Scope&) = nullptr;

  [[nodiscard]] bool is_for(const Scope& scope) const { return applies == nullptr || applies(scope); }
};

template <Operation Wanted>
bool offers(const Scope& scope) {
  return scope.offers(Wanted);
}

const std::vector<Law>& all_laws();

/// How many patterns of equal and distinct knots there are around a span.
std::size_t pattern_count(int degree);
SpanPattern make_pattern(int degree, std::size_t index);

/// The spline whose components are the B-splines of the axis.
ExactSpline unit_spline(const ExactAxis& axis);

/// The sum of c_j b_j.
Polynomial combination(const std::vector<Rational>& c, const std::vector<Polynomial>& b);

}  // namespace splinecert
