// Open CASCADE's Geom_BSplineCurve and Geom_BSplineSurface. Their headers state 0 < degree <= MaxDegree(),
// and that an interior knot's multiplicity is at most the degree. Poles are in space: spare coordinates are
// zero. Every tolerance that a routine takes is set to the least that it allows. A periodic axis has
// one period's knots, with the seam's multiplicity at both ends.
#include <BSplCLib.hxx>
#include <GeomAdaptor_Curve.hxx>
#include <GeomAdaptor_Surface.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Standard_Failure.hxx>
#include <Standard_Version.hxx>
#include <algorithm>
#include <gp.hxx>
#include <gp_Vec.hxx>
#include <math_Matrix.hxx>

#include "protocol.hpp"

namespace {

using adapter::Numbers;
using adapter::Request;
using adapter::Script;
using adapter::Spline;
using Curve = Handle(Geom_BSplineCurve);
using Surface = Handle(Geom_BSplineSurface);

// clang-format off
HELPERS(helpers,
  template <class T> NCollection_Array1<T> array(const std::vector<T>& v) {
    return NCollection_Array1<T>(v[0], 1, int(v.size()));
  }
  template <class T> NCollection_Array2<T> array(const std::vector<T>& v, int rows) {
    return NCollection_Array2<T>(v[0], 1, rows, 1, int(v.size()) / rows);
  }
  void append(Numbers& numbers, const gp_XYZ& point, int dimension) {
    for (int i = 1; i <= dimension; ++i) numbers.push_back(point.Coord(i));
  }
  Numbers knots_of(const TColStd_Array1OfReal& sequence, int degree, int poles, bool periodic) {
    const double* first = &sequence.First() + (periodic ? degree : 0);
    return Numbers(first, first + (periodic ? poles + 1 : sequence.Length()));
  })
// clang-format on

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
  Knots(const Spline& spline, std::size_t axis) : Knots(spline.knots[axis]) {
    if (spline.is_periodic(axis)) counts.front() = counts.back();
  }
  /// How many are below x.
  [[nodiscard]] int below(double x) const {
    return static_cast<int>(std::lower_bound(distinct.begin(), distinct.end(), x) - distinct.begin());
  }

  Numbers distinct;
  std::vector<int> counts;
};

/// The constructors refuse knots within Epsilon(knot) of each other, and insertion states that tolerance.
void require_distinct_knots(const Request& request) {
  for (std::size_t v = 0; v < request.spline.knots.size(); ++v) {
    Numbers knots = request.spline.knots[v];
    if (std::cmp_equal(v, request.axis))
      knots.insert(knots.end(), request.knots.begin(), request.knots.end());
    std::sort(knots.begin(), knots.end());
    const auto too_close = [](double a, double b) { return a < b && b - a <= Epsilon(std::max(-a, b)); };
    if (std::adjacent_find(knots.begin(), knots.end(), too_close) != knots.end())
      throw adapter::Unsupported("knots one ULP apart count as equal");
  }
}

void require_periodic_form(const Request& request) {
  const bool segments = request.operation == "split" || request.operation == "trim";
  for (std::size_t v = 0; v < request.spline.knots.size(); ++v) {
    if (!request.spline.is_periodic(v)) continue;
    if (request.spline.size(v) < 2) throw adapter::Unsupported("there must be two poles or more");
    if (segments && std::cmp_not_equal(v, request.axis))
      throw adapter::Unsupported("Segment opens a surface in both directions");
  }
}

std::vector<gp_Pnt> poles_of(Script& script, const Spline& spline) {
  GIVEN(dimension, spline.components);
  GIVEN(coordinates, spline.coefficients);
  LET(poles, std::vector<gp_Pnt>(coordinates.size() / dimension));
  RUN(for (int i = 0; i < int(coordinates.size()); ++i) poles[i / dimension].SetCoord(i % dimension + 1,
                                                                                      coordinates[i]);)
  return poles;
}

Curve curve_of(Script& script, const Spline& spline) {
  const std::vector<gp_Pnt> poles = poles_of(script, spline);
  const Knots u(spline, 0);
  GIVEN(knots, u.distinct);
  GIVEN(counts, u.counts);
  GIVEN(degree, spline.degree[0]);
  GIVEN(periodic, spline.is_periodic(0) ? 1 : 0);
  if (spline.weights.empty()) {
    LET(curve, Handle(Geom_BSplineCurve)(
                   new Geom_BSplineCurve(array(poles), array(knots), array(counts), degree, periodic)));
    return curve;
  }
  GIVEN(weights, spline.weights);
  LET(curve, Handle(Geom_BSplineCurve)(new Geom_BSplineCurve(array(poles), array(weights), array(knots),
                                                             array(counts), degree, periodic)));
  return curve;
}

Surface surface_of(Script& script, const Spline& spline) {
  const std::vector<gp_Pnt> poles = poles_of(script, spline);
  const Knots u(spline, 0);
  const Knots v(spline, 1);
  GIVEN(u_knots, u.distinct);
  GIVEN(v_knots, v.distinct);
  GIVEN(u_counts, u.counts);
  GIVEN(v_counts, v.counts);
  GIVEN(degrees, spline.degree);
  GIVEN(rows, spline.size(0));
  GIVEN(periodic, std::vector{spline.is_periodic(0) ? 1 : 0, spline.is_periodic(1) ? 1 : 0});
  if (spline.weights.empty()) {
    LET(surface, Handle(Geom_BSplineSurface)(new Geom_BSplineSurface(
                     array(poles, rows), array(u_knots), array(v_knots), array(u_counts), array(v_counts),
                     degrees[0], degrees[1], periodic[0], periodic[1])));
    return surface;
  }
  GIVEN(weights, spline.weights);
  LET(surface, Handle(Geom_BSplineSurface)(new Geom_BSplineSurface(
                   array(poles, rows), array(weights, rows), array(u_knots), array(v_knots), array(u_counts),
                   array(v_counts), degrees[0], degrees[1], periodic[0], periodic[1])));
  return surface;
}

/// For each coordinate, the number of the distinct knot that starts the span on the side asked.
std::vector<int> spans_of(const Request& request) {
  const Spline& spline = request.spline;
  const std::vector<Knots> axes(spline.knots.begin(), spline.knots.end());
  std::vector<int> spans;
  for (const double x : request.points) {
    const std::size_t v = spans.size() % axes.size();
    const int first = axes[v].below(spline.knots[v][spline.is_periodic(v) ? 0 : spline.degree[v]]) + 1;
    const int last = axes[v].below(spline.knots[v][spline.size(v)]);
    spans.push_back(
        std::clamp(axes[v].below(request.from_left ? x : std::nextafter(x, HUGE_VAL)), first, last));
  }
  return spans;
}

void evaluate_curve(Script& script, const Request& request, Numbers& values) {
  const Curve curve = curve_of(script, request.spline);
  const int dimension = request.spline.components;
  GIVEN(points, request.points);
  GIVEN(order, request.derivative[0]);
  if (request.operation == "evaluate_limit") {
    GIVEN(spans, spans_of(request));
    RUN(for (std::size_t i = 0; i < points.size(); ++i) {
      const int k = spans[i];
      append(values,
             order ? curve->LocalDN(points[i], k, k + 1, order).XYZ()
                   : curve->LocalValue(points[i], k, k + 1).XYZ(),
             dimension);
    })
  } else if (request.routine == "GeomAdaptor") {  // which keeps the polynomial of the last span
    RUN(const GeomAdaptor_Curve cached(curve); for (const double u : points) {
      gp_Pnt point;
      std::vector<gp_Vec> d(3);
      if (order == 0) cached.D0(u, point);
      if (order == 1) cached.D1(u, point, d[0]);
      if (order == 2) cached.D2(u, point, d[0], d[1]);
      if (order == 3) cached.D3(u, point, d[0], d[1], d[2]);
      append(values, order ? d.at(order - 1).XYZ() : point.XYZ(), dimension);
    })
  } else if (request.operation == "derivatives") {
    RUN(for (const double u : points) {
      gp_Pnt point;
      std::vector<gp_Vec> d(3);
      if (order == 0) curve->D0(u, point);
      if (order == 1) curve->D1(u, point, d[0]);
      if (order == 2) curve->D2(u, point, d[0], d[1]);
      if (order == 3) curve->D3(u, point, d[0], d[1], d[2]);
      append(values, point.XYZ(), dimension);
      for (int k = 0; k < order; ++k) append(values, d.at(k).XYZ(), dimension);
    })
  } else {
    RUN(for (const double u : points)
            append(values, order ? curve->DN(u, order).XYZ() : curve->Value(u).XYZ(), dimension);)
  }
}

void evaluate_surface(Script& script, const Request& request, Numbers& values) {
  const Surface surface = surface_of(script, request.spline);
  const int dimension = request.spline.components;
  GIVEN(points, request.points);
  GIVEN(nu, request.derivative[0]);
  GIVEN(nv, request.derivative[1]);
  if (request.operation == "evaluate_limit") {
    GIVEN(spans, spans_of(request));
    RUN(for (std::size_t i = 0; i < points.size(); i += 2) {
      const double u = points[i], v = points[i + 1];
      const int j = spans[i], k = spans[i + 1];
      append(values,
             nu + nv ? surface->LocalDN(u, v, j, j + 1, k, k + 1, nu, nv).XYZ()
                     : surface->LocalValue(u, v, j, j + 1, k, k + 1).XYZ(),
             dimension);
    })
    return;
  }
  if (request.routine == "GeomAdaptor") {
    RUN(const GeomAdaptor_Surface cached(surface); for (std::size_t i = 0; i < points.size(); i += 2) {
      gp_Pnt point;
      std::vector<gp_Vec> d(9);  // by 3 nu + nv
      if (nu + nv == 0) cached.D0(points[i], points[i + 1], point);
      if (nu + nv == 1) cached.D1(points[i], points[i + 1], point, d[3], d[1]);
      if (nu + nv == 2) cached.D2(points[i], points[i + 1], point, d[3], d[1], d[6], d[2], d[4]);
      append(values, nu + nv ? d.at(3 * nu + nv).XYZ() : point.XYZ(), dimension);
    })
    return;
  }
  RUN(for (std::size_t i = 0; i < points.size(); i += 2) {
    const double u = points[i], v = points[i + 1];
    append(values, nu + nv ? surface->DN(u, v, nu, nv).XYZ() : surface->Value(u, v).XYZ(), dimension);
  })
}

void evaluate(Script& script, const Request& request) {
  LET(values, Numbers(0));
  (request.spline.is_curve() ? evaluate_curve : evaluate_surface)(script, request, values);
  RUN(print(values);)
}

/// At a repeated right end it gives the span beyond the domain, where some B-splines are not the spline's.
void basis(Script& script, const Request& request) {
  GIVEN(knots, request.spline.knots[0]);
  GIVEN(degree, request.spline.degree[0]);
  GIVEN(points, request.points);
  GIVEN(order, request.derivative[0]);
  RUN(for (const double u : points) {
    math_Matrix active(1, order + 1, 1, degree + 1);
    int first = 0;
    if (BSplCLib::EvalBsplineBasis(order, degree + 1, array(knots), u, first, active) != 0)
      throw std::runtime_error("EvalBsplineBasis failed");
    Numbers row(knots.size() - degree - 1);
    for (int i = 0; i <= degree && first + i <= int(row.size()); ++i)
      row.at(first - 1 + i) = active(order + 1, i + 1);
    print(row);
  })
}

/// RemoveKnot takes a knot's number, and the multiplicity that is to remain.
std::vector<int> removal_of(const Request& request) {
  const Knots knots(request.spline.knots[request.axis]);
  const int place = knots.below(request.knots[0]);
  return {place + 1, knots.counts.at(place) - static_cast<int>(request.knots.size())};
}

void transform_curve(Script& script, const Request& request) {
  const Curve curve = curve_of(script, request.spline);
  const int dimension = request.spline.components;
  const std::string& operation = request.operation;
  LET(made, std::vector(1, curve));
  if (operation == "insert_knot" || operation == "refine") {
    GIVEN(added, Knots(request.knots).distinct);
    GIVEN(times, Knots(request.knots).counts);
    RUN(curve->InsertKnots(array(added), array(times), 0, true);)
  } else if (operation == "remove_knot") {
    GIVEN(removal, removal_of(request));
    RUN(if (!curve->RemoveKnot(removal[0], removal[1], 1e150)) throw std::runtime_error("not removed");)
  } else if (operation == "split") {
    GIVEN(cut, request.knots[0]);
    RUN(made.push_back(Handle(Geom_BSplineCurve)::DownCast(curve->Copy()));
        made[0]->Segment(made[0]->FirstParameter(), cut, 0);
        made[1]->Segment(cut, made[1]->LastParameter(), 0);)
  } else if (operation == "trim") {
    GIVEN(ends, request.knots);
    RUN(curve->Segment(ends[0], ends[1], 0);)
  } else if (operation.starts_with("elevate_degree")) {
    GIVEN(times, request.times);
    RUN(curve->IncreaseDegree(curve->Degree() + times);)
  } else {
    RUN(curve->Reverse();)
  }
  RUN(for (const auto& c : made) {
    Numbers net, net_weights;
    for (int i = 1; i <= c->NbPoles(); ++i) {
      append(net, c->Pole(i).XYZ(), dimension);
      net_weights.push_back(c->Weight(i));
    }
    print({double(c->Degree()), double(c->IsPeriodic())});
    print(knots_of(c->KnotSequence(), c->Degree(), c->NbPoles(), c->IsPeriodic()));
    print(net);
    print(net_weights);
  })
}

void transform_surface(Script& script, const Request& request) {
  const Surface surface = surface_of(script, request.spline);
  const int dimension = request.spline.components;
  const std::string& operation = request.operation;
  GIVEN(in_v, request.axis);
  LET(made, std::vector(1, surface));
  if (operation == "insert_knot" || operation == "refine") {
    GIVEN(added, Knots(request.knots).distinct);
    GIVEN(times, Knots(request.knots).counts);
    RUN(in_v ? surface->InsertVKnots(array(added), array(times))
             : surface->InsertUKnots(array(added), array(times));)
  } else if (operation == "remove_knot") {
    GIVEN(removal, removal_of(request));
    RUN(if (!(in_v ? surface->RemoveVKnot(removal[0], removal[1], 1e150)
                   : surface->RemoveUKnot(removal[0], removal[1],
                                          1e150))) throw std::runtime_error("not removed");)
  } else if (operation == "split") {
    GIVEN(cut, request.knots[0]);
    RUN(made.push_back(Handle(Geom_BSplineSurface)::DownCast(surface->Copy()));
        for (int half = 0; half < 2; ++half) {
          Numbers box(4);
          made[half]->Bounds(box[0], box[1], box[2], box[3]);
          box[2 * in_v + 1 - half] = cut;
          made[half]->Segment(box[0], box[1], box[2], box[3], 0, 0);
        })
  } else if (operation == "trim") {
    GIVEN(ends, request.knots);
    RUN(Numbers box(4); surface->Bounds(box[0], box[1], box[2], box[3]);
        for (int end = 0; end < 2; ++end) box[2 * in_v + end] = ends[end];
        surface->Segment(box[0], box[1], box[2], box[3], 0, 0);)
  } else if (operation.starts_with("elevate_degree")) {
    GIVEN(times, request.times);
    RUN(surface->IncreaseDegree(surface->UDegree() + times * (1 - in_v), surface->VDegree() + times * in_v);)
  } else {
    RUN(in_v ? surface->VReverse() : surface->UReverse();)
  }
  RUN(for (const auto& s : made) {
    Numbers net, net_weights;
    for (int i = 1; i <= s->NbUPoles(); ++i) {
      for (int j = 1; j <= s->NbVPoles(); ++j) {
        append(net, s->Pole(i, j).XYZ(), dimension);
        net_weights.push_back(s->Weight(i, j));
      }
    }
    print({double(s->UDegree()), double(s->VDegree()), double(s->IsUPeriodic()), double(s->IsVPeriodic())});
    print(knots_of(s->UKnotSequence(), s->UDegree(), s->NbUPoles(), s->IsUPeriodic()));
    print(knots_of(s->VKnotSequence(), s->VDegree(), s->NbVPoles(), s->IsVPeriodic()));
    print(net);
    print(net_weights);
  })
}

/// Before version 8, Open CASCADE's exceptions are not std::exceptions.
void answer(Script& script, const Request& request) try {
  if (request.operation == "basis") return basis(script, request);
  require_distinct_knots(request);
  require_periodic_form(request);
  if (!request.points.empty()) return evaluate(script, request);
  (request.spline.is_curve() ? transform_curve : transform_surface)(script, request);
} catch (const Standard_Failure& failure) {
#if OCC_VERSION_MAJOR >= 8
  throw std::runtime_error(std::string(failure.ExceptionType()) + ": " + failure.what());
#else
  throw std::runtime_error(std::string(failure.DynamicType()->Name()) + ": " + failure.GetMessageString());
#endif
}

}  // namespace

int main() {
  adapter::Library library{
      .name = "occt",
      .version = OCC_VERSION_COMPLETE,
      .limits =
          R"({"min_degree": 1, "max_variables": 2, "max_components": 3, "jumps": false, "rational": true,
          "periodic": true, "routines": {"evaluate": ["GeomAdaptor"]},
          "excludes": [["routine=GeomAdaptor", "order>3"], ["routine=GeomAdaptor", "variables>1", "order>2"],
                       ["op=basis", "weights"], ["op=basis", "above-degree"], ["op=basis", "periodic-axis"],
                       ["op=evaluate_limit", "other-period"], ["op=evaluate_limit", "periodic-axis", "at-end"],
                       ["op=derivatives", "variables>1"], ["op=derivatives", "order>3"]], "max_degree": )" +
          std::to_string(Geom_BSplineCurve::MaxDegree()) + "}",
      .preamble =
          "#include <BSplCLib.hxx>  // c++ -I/usr/include/opencascade, and link with -lTKG3d -lTKMath "
          "-lTKernel\n"
          "#include <GeomAdaptor_Curve.hxx>\n#include <GeomAdaptor_Surface.hxx>\n"
          "#include <Geom_BSplineCurve.hxx>\n#include <Geom_BSplineSurface.hxx>\n#include "
          "<math_Matrix.hxx>\n" +
          helpers,
      .operations = {}};
  for (const char* operation :
       {"evaluate", "evaluate_limit", "derivatives", "basis", "insert_knot", "refine", "remove_knot",
        "elevate_degree", "elevate_degree_by", "split", "trim", "reverse"}) {
    library.operations.emplace_back(operation, answer);
  }
  adapter::serve(library);
}
