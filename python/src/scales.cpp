// The scales S and M of a spline whose numbers need not be doubles.
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <splinecert/reference/scales.hpp>

#include "exact.hpp"
#include "module.hpp"

namespace splinecert::python {
namespace {

using reference::Integer;
using reference::Rational;

Integer from_hexadecimal(const std::string& text) {
  return text.starts_with('-') ? -Integer("0x" + text.substr(1)) : Integer("0x" + text);
}

std::vector<Rational> rationals(const Ratios& ratios) {
  std::vector<Rational> numbers;
  for (const auto& [above, below] : ratios)
    numbers.push_back(
        reference::to_rational(reference::Unreduced{from_hexadecimal(above), from_hexadecimal(below)}));
  return numbers;
}

Ratio ratio(const Rational& size) {
  return {numerator(size).str(0, std::ios::hex), denominator(size).str(0, std::ios::hex)};
}

/// S and then M, for each point and component. They are empty at a point outside the domain.
std::vector<std::optional<Ratio>> scales(const fast::Spline& like, const ExactSpline& exact,
                                         const Ratios& points, const fast::Options& options) {
  std::vector<reference::Axis<Rational>> axes;
  for (const Ratios& knots : exact.knots()) {
    const fast::Axis& axis = like.axes()[axes.size()];
    axes.emplace_back(axis.degree(), rationals(knots), axis.periodic());
  }
  const reference::Spline<Rational> spline(axes, rationals(exact.coefficients()), like.components(),
                                           rationals(exact.weights()));
  const reference::Options rules{options.derivative, static_cast<reference::Side>(options.side)};
  std::vector<std::optional<Ratio>> all;
  std::vector<Rational> point;
  bool inside = true;
  for (const Rational& x : rationals(points)) {
    inside = inside && axes[point.size()].contains(x);
    point.push_back(x);
    if (point.size() < axes.size()) continue;
    if (inside) {
      for (const auto& [componentwise, normwise] : reference::scales(spline, point, rules))
        all.insert(all.end(), {ratio(componentwise), ratio(normwise)});
    } else {
      all.resize(all.size() + 2 * like.components());
    }
    point.clear();
    inside = true;
  }
  return all;
}

}  // namespace

void bind_scales(nanobind::module_& module) {
  module.def("scales", scales, nanobind::call_guard<nanobind::gil_scoped_release>());
}

}  // namespace splinecert::python
