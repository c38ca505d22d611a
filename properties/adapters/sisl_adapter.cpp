// SISL's curves and surfaces. A surface's coefficients run with its first direction fastest, so that
// direction is given our second variable.
#include <sisl.h>

#include <array>
#include <memory>
#include <stdexcept>

#include "protocol.hpp"

// SISL records no version, so the build passes that of its package.
#ifndef PACKAGE_VERSION
#define PACKAGE_VERSION ""
#endif

namespace {

using adapter::Numbers;
using adapter::Spline;
using Curve = std::unique_ptr<SISLCurve, decltype(&freeCurve)>;
using Surface = std::unique_ptr<SISLSurf, decltype(&freeSurf)>;

constexpr int polynomial_kind = 1;
constexpr int rational_kind = 2;
constexpr int copy_arrays = 1;

/// Calls a routine whose last argument is its status: negative for an error, positive for a warning.
template <class Routine, class... Arguments>
void call(const char* name, Routine routine, Arguments... arguments) {
  int status = 0;
  routine(arguments..., &status);
  if (status < 0) throw std::runtime_error(std::string(name) + " gave status " + std::to_string(status));
}

int kind_of(const Spline& spline) {
  return spline.weights.empty() ? polynomial_kind : rational_kind;
}

/// With weights they are homogeneous: (w x, w y, ..., w).
Numbers vertices_of(const Spline& spline) {
  if (spline.weights.empty()) return spline.coefficients;
  Numbers vertices;
  const double* coefficient = spline.coefficients.data();
  for (const double weight : spline.weights) {
    for (int i = 0; i < spline.components; ++i) vertices.push_back(weight * *coefficient++);
    vertices.push_back(weight);
  }
  return vertices;
}

Curve to_curve(const Spline& spline) {
  Curve curve(newCurve(spline.size(0), spline.degree[0] + 1, Numbers(spline.knots[0]).data(),
                       vertices_of(spline).data(), kind_of(spline), spline.components, copy_arrays),
              freeCurve);
  if (!curve) throw std::runtime_error("newCurve failed");
  return curve;
}

Surface to_surface(const Spline& spline) {
  Surface surface(newSurf(spline.size(1), spline.size(0), spline.degree[1] + 1, spline.degree[0] + 1,
                          Numbers(spline.knots[1]).data(), Numbers(spline.knots[0]).data(),
                          vertices_of(spline).data(), kind_of(spline), spline.components, copy_arrays),
                  freeSurf);
  if (!surface) throw std::runtime_error("newSurf failed");
  return surface;
}

/// `ecoef` holds the control points, and `rcoef` their homogeneous form.
template <class Shape>
Spline with_vertices(Spline spline, const Shape& shape, int count) {
  spline.coefficients.assign(shape.ecoef, shape.ecoef + count * shape.idim);
  if (shape.ikind == rational_kind) {
    for (int i = 0; i < count; ++i) spline.weights.push_back(shape.rcoef[i * (shape.idim + 1) + shape.idim]);
  }
  return spline;
}

/// These take ownership.
Spline to_spline(SISLCurve* made) {
  const Curve c(made, freeCurve);
  if (!c) throw std::runtime_error("no curve was returned");
  return with_vertices({{c->ik - 1}, {Numbers(c->et, c->et + c->in + c->ik)}, c->idim}, *c, c->in);
}

Spline to_spline(SISLSurf* made) {
  const Surface s(made, freeSurf);
  if (!s) throw std::runtime_error("no surface was returned");
  const std::vector knots{Numbers(s->et2, s->et2 + s->in2 + s->ik2),
                          Numbers(s->et1, s->et1 + s->in1 + s->ik1)};
  return with_vertices({{s->ik2 - 1, s->ik1 - 1}, knots, s->idim}, *s, s->in1 * s->in2);
}

Numbers evaluate(const Spline& spline, const std::vector<int>& derivative, const Numbers& points) {
  // Both routines give every derivative up to the one wanted, which comes last.
  std::size_t count = spline.components;
  for (const int order : derivative) count *= order + 1;
  Numbers derivatives(count);
  Numbers values;
  const auto keep_last = [&] {
    values.insert(values.end(), derivatives.end() - spline.components, derivatives.end());
  };
  int first_span = 0;
  int second_span = 0;
  if (spline.degree.size() == 1) {
    const Curve curve = to_curve(spline);
    for (const double x : points) {
      call("s1221", s1221, curve.get(), derivative[0], x, &first_span, derivatives.data());
      keep_last();
    }
    return values;
  }
  const Surface surface = to_surface(spline);
  for (std::size_t i = 0; i < points.size(); i += 2) {
    std::array point{points[i + 1], points[i]};
    call("s1424", s1424, surface.get(), derivative[1], derivative[0], point.data(), &first_span, &second_span,
         derivatives.data());
    keep_last();
  }
  return values;
}

Spline insert_knot(const Spline& spline, int axis, double knot, int times) {
  Numbers knots(times, knot);
  if (spline.degree.size() == 1) {
    SISLCurve* curve = nullptr;
    call("s1018", s1018, to_curve(spline).get(), knots.data(), times, &curve);
    return to_spline(curve);
  }
  SISLSurf* surface = nullptr;
  call("s1025", s1025, to_surface(spline).get(), knots.data(), axis == 1 ? times : 0, knots.data(),
       axis == 0 ? times : 0, &surface);
  return to_spline(surface);
}

Spline differentiate(const Spline& spline, int axis) {
  if (spline.degree.size() == 1) {
    SISLCurve* curve = nullptr;
    call("s1720", s1720, to_curve(spline).get(), 1, &curve);
    return to_spline(curve);
  }
  SISLSurf* surface = nullptr;
  call("s1386", s1386, to_surface(spline).get(), axis == 1 ? 1 : 0, axis == 0 ? 1 : 0, &surface);
  return to_spline(surface);
}

}  // namespace

int main() {
  adapter::serve({.name = "sisl",
                  .version = PACKAGE_VERSION,
                  .limits = {{"max_variables", 2}, {"rational", true}},
                  .evaluate = evaluate,
                  .insert_knot = insert_knot,
                  .differentiate = differentiate});
}
