// SISL's curves and surfaces. Its manual asks for clamped knots. A surface's coefficients run with its first
// direction fastest, so that direction is given our second variable.
#include <sisl.h>

#include <memory>

#include "protocol.hpp"

// SISL records no version, so the build passes that of its package.
#ifndef PACKAGE_VERSION
#define PACKAGE_VERSION ""
#endif

namespace {

using adapter::Numbers;
using adapter::Request;
using adapter::Script;
using adapter::Spline;
using Curve = std::unique_ptr<SISLCurve, decltype(&freeCurve)>;
using Surface = std::unique_ptr<SISLSurf, decltype(&freeSurf)>;

// A routine's last argument is its status: negative for an error, positive for a warning.
HELPERS(
    helpers, template <class Routine, class... Arguments> void call(Routine routine, Arguments... arguments) {
      int status = 0;
      routine(arguments..., &status);
      if (status < 0) throw std::runtime_error("status " + std::to_string(status));
    })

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

Curve curve_of(Script& script, const Spline& spline) {
  GIVEN(knots, spline.knots[0]);
  GIVEN(vertices, vertices_of(spline));
  GIVEN(count, spline.size(0));
  GIVEN(order, spline.degree[0] + 1);
  GIVEN(kind, spline.weights.empty() ? 1 : 2);
  GIVEN(dimension, spline.components);
  LET(curve, newCurve(count, order, knots.data(), vertices.data(), kind, dimension, 1));
  return {curve, freeCurve};
}

Surface surface_of(Script& script, const Spline& spline) {
  GIVEN(knots1, spline.knots[1]);
  GIVEN(knots2, spline.knots[0]);
  GIVEN(vertices, vertices_of(spline));
  GIVEN(counts, std::vector{spline.size(1), spline.size(0)});
  GIVEN(orders, std::vector{spline.degree[1] + 1, spline.degree[0] + 1});
  GIVEN(kind, spline.weights.empty() ? 1 : 2);
  GIVEN(dimension, spline.components);
  LET(surface, newSurf(counts[0], counts[1], orders[0], orders[1], knots1.data(), knots2.data(),
                       vertices.data(), kind, dimension, 1));
  return {surface, freeSurf};
}

/// The routines give every derivative up to the one wanted, which comes last.
int wanted_numbers(const Request& request) {
  int count = request.spline.components;
  if (request.operation == "derivatives") {
    for (const int order : request.derivative) count *= order + 1;
  }
  return count;
}

void evaluate_curve(Script& script, const Request& request) {
  const Curve owner = curve_of(script, request.spline);
  SISLCurve* curve = owner.get();
  GIVEN(points, request.points);
  GIVEN(derivative, request.derivative[0]);
  GIVEN(wanted, wanted_numbers(request));
  GIVEN(from_left, request.from_left ? 1 : 0);
  RUN(int span = 0; for (const double x : points) {
    Numbers all((derivative + 1) * curve->idim);
    call(from_left ? s1227 : s1221, curve, derivative, x, &span, all.data());
    print({all.end() - wanted, all.end()});
  })
}

void evaluate(Script& script, const Request& request) {
  if (request.spline.is_curve()) return evaluate_curve(script, request);
  const Surface owner = surface_of(script, request.spline);
  SISLSurf* surface = owner.get();
  Numbers swapped = request.points;
  for (std::size_t i = 0; i < swapped.size(); i += 2) std::swap(swapped[i], swapped[i + 1]);
  GIVEN(points, swapped);
  GIVEN(d1, request.derivative[1]);
  GIVEN(d2, request.derivative[0]);
  GIVEN(wanted, wanted_numbers(request));
  LET(spans, std::vector<int>(2));
  LET(all, Numbers((d1 + 1) * (d2 + 1) * surface->idim));
  if (request.operation == "evaluate_limit") {
    GIVEN(side, request.from_left ? -1 : 0);
    RUN(for (std::size_t i = 0; i < points.size(); i += 2) {
      call(s1425, surface, d1, d2, side, side, &points[i], &spans[0], &spans[1], all.data());
      print({all.end() - wanted, all.end()});
    })
    return;
  }
  RUN(for (std::size_t i = 0; i < points.size(); i += 2) {
    call(s1424, surface, d1, d2, &points[i], &spans[0], &spans[1], all.data());
    print({all.end() - wanted, all.end()});
  })
}

/// For each point s1506 gives all derivatives up to a total order, by that order and then by the second.
void evaluate_grid(Script& script, const Request& request) {
  const Surface owner = surface_of(script, request.spline);
  SISLSurf* surface = owner.get();
  std::vector<Numbers> ticks(2);
  for (std::size_t i = 0; i < request.points.size(); ++i) ticks[i % 2].push_back(request.points[i]);
  GIVEN(x, ticks[1]);
  GIVEN(y, ticks[0]);
  GIVEN(size, static_cast<int>(x.size()));
  GIVEN(total, request.derivative[0] + request.derivative[1]);
  GIVEN(wanted, total * (total + 1) / 2 + request.derivative[0]);
  RUN(const int each = (total + 1) * (total + 2) / 2; Numbers all(size * size * each * surface->idim);
      Numbers normals(size * size * (surface->idim + 3));
      call(s1506, surface, total, size, x.data(), size, y.data(), all.data(), normals.data());
      for (int i = 0; i < size * size; ++i) {
        const auto first = all.begin() + (i * each + wanted) * surface->idim;
        print({first, first + surface->idim});
      })
}

// In a result, `ecoef` holds the control points, and `rcoef` their homogeneous form.
void transform_curve(Script& script, const Request& request) {
  const Curve owner = curve_of(script, request.spline);
  SISLCurve* curve = owner.get();
  const std::string& operation = request.operation;
  GIVEN(results, operation == "split" ? 2 : 1);
  LET(made, std::vector<SISLCurve*>(results));
  if (operation == "insert_knot" || operation == "refine") {
    GIVEN(added, request.knots);
    RUN(call(s1018, curve, added.data(), int(added.size()), made.data());)
  } else if (operation == "split") {
    GIVEN(cut, request.knots[0]);
    RUN(call(s1710, curve, cut, &made[0], &made[1]);)
  } else if (operation == "differentiate") {
    RUN(call(s1720, curve, 1, made.data());)
  } else if (operation.starts_with("elevate_degree")) {
    GIVEN(times, request.times);
    RUN(call(s1750, curve, curve->ik + times, made.data());)
  } else if (operation == "trim") {
    GIVEN(ends, request.knots);
    RUN(call(s1712, curve, ends[0], ends[1], made.data());)
  } else if (operation == "extract_bezier") {
    RUN(call(s1730, curve, made.data());)
  } else {
    RUN(made[0] = copyCurve(curve); s1706(made[0]);)
  }
  RUN(for (SISLCurve* c : made) {
    if (!c) throw std::runtime_error("no curve was returned");
    Numbers weights;
    for (int i = 1; c->ikind == 2 && i <= c->in; ++i) weights.push_back(c->rcoef[i * (c->idim + 1) - 1]);
    print({c->ik - 1.0});
    print({c->et, c->et + c->in + c->ik});
    print({c->ecoef, c->ecoef + c->in * c->idim});
    print(weights);
    if (c != curve) freeCurve(c);
  })
}

void transform(Script& script, const Request& request) {
  if (request.spline.is_curve()) return transform_curve(script, request);
  const Surface owner = surface_of(script, request.spline);
  SISLSurf* surface = owner.get();
  const std::string& operation = request.operation;
  GIVEN(results, operation == "split" ? 2 : 1);
  GIVEN(second, request.axis == 0 ? 1 : 0);
  LET(made, std::vector<SISLSurf*>(results));
  if (operation == "insert_knot" || operation == "refine") {
    GIVEN(added, request.knots);
    RUN(const int size = int(added.size());
        call(s1025, surface, added.data(), size * (1 - second), added.data(), size * second, made.data());)
  } else if (operation == "split") {
    GIVEN(cut, request.knots[0]);
    RUN(call(s1711, surface, 1 + second, cut, &made[0], &made[1]);)
  } else if (operation == "differentiate") {
    RUN(call(s1386, surface, 1 - second, second, made.data());)
  } else if (operation.starts_with("elevate_degree")) {
    GIVEN(times, request.times);
    RUN(call(s1387, surface, surface->ik1 + times * (1 - second), surface->ik2 + times * second,
             made.data());)
  } else {
    RUN(call(s1731, surface, made.data());)
  }
  RUN(for (SISLSurf* s : made) {
    if (!s) throw std::runtime_error("no surface was returned");
    const int total = s->in1 * s->in2;
    Numbers weights;
    for (int i = 1; s->ikind == 2 && i <= total; ++i) weights.push_back(s->rcoef[i * (s->idim + 1) - 1]);
    print({s->ik2 - 1.0, s->ik1 - 1.0});
    print({s->et2, s->et2 + s->in2 + s->ik2});
    print({s->et1, s->et1 + s->in1 + s->ik1});
    print({s->ecoef, s->ecoef + total * s->idim});
    print(weights);
    if (s != surface) freeSurf(s);
  })
}

}  // namespace

int main() {
  adapter::serve({.name = "sisl",
                  .version = PACKAGE_VERSION,
                  .limits = R"({"max_variables": 2, "rational": true, "unclamped": false, "excludes": [
                      ["op=evaluate_grid", "variables<2"], ["op=reverse", "variables>1"],
                      ["op=trim", "variables>1"]]})",
                  .preamble = "#include <sisl.h>  // link with -lsisl\n" + helpers,
                  .operations = {{"evaluate", evaluate},
                                 {"evaluate_limit", evaluate},
                                 {"derivatives", evaluate},
                                 {"evaluate_grid", evaluate_grid},
                                 {"insert_knot", transform},
                                 {"refine", transform},
                                 {"differentiate", transform},
                                 {"elevate_degree", transform},
                                 {"elevate_degree_by", transform},
                                 {"trim", transform},
                                 {"extract_bezier", transform},
                                 {"split", transform},
                                 {"reverse", transform}}});
}
