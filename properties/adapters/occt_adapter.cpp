// Open CASCADE's Geom_BSplineCurve and Geom_BSplineSurface. Their headers state 0 < degree <= MaxDegree(),
// and that an interior knot's multiplicity is at most the degree. Poles are in space: spare coordinates are
// zero.
#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Standard_Failure.hxx>
#include <Standard_Version.hxx>
#include <gp.hxx>
#include <gp_Vec.hxx>
#include <stdexcept>

#include "protocol.hpp"

namespace {

using adapter::Numbers;
using adapter::Spline;

/// Open CASCADE's exceptions are not std::exceptions.
template <class Function>
auto translating_failures(Function function) {
  try {
    return function();
  } catch (const Standard_Failure& failure) {
    throw std::runtime_error(std::string(failure.DynamicType()->Name()) + ": " + failure.GetMessageString());
  }
}

/// Distinct knots, with their multiplicities.
struct Knots {
  explicit Knots(const Numbers& flat) {
    for (const double knot : flat) {
      if (distinct.empty() || knot != distinct.back()) {
        distinct.push_back(knot);
        counts.push_back(0);
      }
      ++counts.back();
    }
  }
  [[nodiscard]] TColStd_Array1OfReal values() const { return {distinct[0], 1, size()}; }
  [[nodiscard]] TColStd_Array1OfInteger multiplicities() const { return {counts[0], 1, size()}; }
  [[nodiscard]] int size() const { return static_cast<int>(distinct.size()); }

  Numbers distinct;
  std::vector<int> counts;
};

std::vector<gp_Pnt> poles_of(const Spline& spline) {
  if (spline.components > 3) throw std::invalid_argument("a pole has at most 3 components");
  std::vector<gp_Pnt> poles(spline.coefficients.size() / spline.components);
  const double* coefficient = spline.coefficients.data();
  for (gp_Pnt& pole : poles) {
    for (int i = 1; i <= spline.components; ++i) pole.SetCoord(i, *coefficient++);
  }
  return poles;
}

Handle(Geom_BSplineCurve) to_curve(const Spline& spline) {
  const Knots u(spline.knots[0]);
  const std::vector<gp_Pnt> points = poles_of(spline);
  const TColgp_Array1OfPnt poles(points[0], 1, spline.size(0));
  if (spline.weights.empty())
    return new Geom_BSplineCurve(poles, u.values(), u.multiplicities(), spline.degree[0]);
  const TColStd_Array1OfReal weights(spline.weights[0], 1, spline.size(0));
  return new Geom_BSplineCurve(poles, weights, u.values(), u.multiplicities(), spline.degree[0]);
}

Handle(Geom_BSplineSurface) to_surface(const Spline& spline) {
  const Knots u(spline.knots[0]);
  const Knots v(spline.knots[1]);
  const std::vector<gp_Pnt> points = poles_of(spline);
  const TColgp_Array2OfPnt poles(points[0], 1, spline.size(0), 1, spline.size(1));
  if (spline.weights.empty()) {
    return new Geom_BSplineSurface(poles, u.values(), v.values(), u.multiplicities(), v.multiplicities(),
                                   spline.degree[0], spline.degree[1]);
  }
  const TColStd_Array2OfReal weights(spline.weights[0], 1, spline.size(0), 1, spline.size(1));
  return new Geom_BSplineSurface(poles, weights, u.values(), v.values(), u.multiplicities(),
                                 v.multiplicities(), spline.degree[0], spline.degree[1]);
}

void append(Numbers& numbers, const gp_XYZ& point, int components) {
  for (int i = 1; i <= components; ++i) numbers.push_back(point.Coord(i));
}

Numbers to_numbers(const TColStd_Array1OfReal& array) {
  return {&array.First(), &array.First() + array.Length()};
}

Numbers evaluate(const Spline& spline, const std::vector<int>& derivative, const Numbers& points) {
  return translating_failures([&] {
    Numbers values;
    if (spline.degree.size() == 1) {
      const auto curve = to_curve(spline);
      for (const double u : points) {
        append(values, derivative[0] == 0 ? curve->Value(u).XYZ() : curve->DN(u, derivative[0]).XYZ(),
               spline.components);
      }
      return values;
    }
    const auto surface = to_surface(spline);
    for (std::size_t i = 0; i < points.size(); i += 2) {
      append(values,
             derivative[0] + derivative[1] == 0
                 ? surface->Value(points[i], points[i + 1]).XYZ()
                 : surface->DN(points[i], points[i + 1], derivative[0], derivative[1]).XYZ(),
             spline.components);
    }
    return values;
  });
}

Spline insert_knot(const Spline& spline, int axis, double knot, int times) {
  return translating_failures([&] {
    Spline result{spline.degree, {}, spline.components};
    const auto add_pole = [&](const gp_Pnt& pole, double weight) {
      append(result.coefficients, pole.XYZ(), spline.components);
      if (!spline.weights.empty()) result.weights.push_back(weight);
    };
    if (spline.degree.size() == 1) {
      const auto curve = to_curve(spline);
      curve->InsertKnot(knot, times);
      result.knots = {to_numbers(curve->KnotSequence())};
      for (int i = 1; i <= curve->NbPoles(); ++i) add_pole(curve->Pole(i), curve->Weight(i));
      return result;
    }
    const auto surface = to_surface(spline);
    if (axis == 0) {
      surface->InsertUKnot(knot, times, gp::Resolution());  // the least tolerance that the header allows
    } else {
      surface->InsertVKnot(knot, times, gp::Resolution());
    }
    result.knots = {to_numbers(surface->UKnotSequence()), to_numbers(surface->VKnotSequence())};
    for (int i = 1; i <= surface->NbUPoles(); ++i) {
      for (int j = 1; j <= surface->NbVPoles(); ++j) add_pole(surface->Pole(i, j), surface->Weight(i, j));
    }
    return result;
  });
}

}  // namespace

int main() {
  adapter::serve({.name = "occt",
                  .version = OCC_VERSION_COMPLETE,
                  .limits = {{"min_degree", 1},
                             {"max_degree", Geom_BSplineCurve::MaxDegree()},
                             {"max_variables", 2},
                             {"max_components", 3},
                             {"jumps", false},
                             {"rational", true}},
                  .evaluate = evaluate,
                  .insert_knot = insert_knot});
}
