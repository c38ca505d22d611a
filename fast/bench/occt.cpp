// Open CASCADE, twice: directly, which suits scattered points, and through its cache of one span's
// polynomial, which suits sorted ones. A scalar spline uses the scalar routines of BSplCLib, or else a plane
// curve.
#include <BSplCLib.hxx>
#include <BSplCLib_Cache.hxx>
#include <BSplSLib_Cache.hxx>
#include <Geom2d_BSplineCurve.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <gp_Vec2d.hxx>

#include "contender.hpp"

namespace splinecert::bench {
namespace {

NCollection_Array1<double> view(std::span<const double> numbers) {
  return {numbers[0], 1, static_cast<int>(numbers.size())};
}

NCollection_Array1<double> distinct_knots(const Problem& problem, int axis = 0) {
  return view(std::span(problem.knots[axis]).subspan(problem.degree, problem.size - problem.degree + 1));
}

NCollection_Array1<int> multiplicities(const Problem& problem) {
  NCollection_Array1<int> counts(1, problem.size - problem.degree + 1);
  counts.Init(1);
  counts.ChangeFirst() = counts.ChangeLast() = problem.degree + 1;
  return counts;
}

std::vector<gp_Pnt> space_poles(const Problem& problem) {
  const Numbers& c = problem.coefficients;
  std::vector<gp_Pnt> poles;
  for (std::size_t i = 0; i < c.size(); i += 3) poles.emplace_back(c[i], c[i + 1], c[i + 2]);
  return poles;
}

Handle(Geom2d_BSplineCurve) make_plane_curve(const Problem& problem) {
  NCollection_Array1<gp_Pnt2d> poles(1, problem.size);
  for (int i = 0; i < problem.size; ++i) poles(i + 1).SetX(problem.coefficients[i]);
  return new Geom2d_BSplineCurve(poles, distinct_knots(problem), multiplicities(problem), problem.degree);
}

Handle(Geom_BSplineCurve) make_nurbs(const Problem& problem) {
  const std::vector<gp_Pnt> poles = space_poles(problem);
  return new Geom_BSplineCurve({poles[0], 1, problem.size}, view(problem.weights), distinct_knots(problem),
                               multiplicities(problem), problem.degree);
}

Handle(Geom_BSplineSurface) make_surface(const Problem& problem) {
  const std::vector<gp_Pnt> poles = space_poles(problem);
  return new Geom_BSplineSurface({poles[0], 1, problem.size, 1, problem.size}, distinct_knots(problem, 0),
                                 distinct_knots(problem, 1), multiplicities(problem), multiplicities(problem),
                                 problem.degree, problem.degree);
}

/// Evaluates with at(coordinates, point in space).
template <int Variables, class Function>
Evaluator in_space(const Function& at) {
  return [at](auto points, auto values) {
    gp_Pnt point;
    for (std::size_t i = 0; i < points.size() / Variables; ++i) {
      at(&points[i * Variables], point);
      point.Coord(values[3 * i], values[3 * i + 1], values[3 * i + 2]);
    }
  };
}

Evaluator build_direct(const Problem& problem) {
  if (problem.variables == 2) {
    return in_space<2>(
        [surface = make_surface(problem)](const double* x, gp_Pnt& p) { surface->D0(x[0], x[1], p); });
  }
  if (problem.rational) {
    return in_space<1>([curve = make_nurbs(problem)](const double* x, gp_Pnt& p) { curve->D0(*x, p); });
  }
  return [&problem](auto points, auto values) {
    const NCollection_Array1<double> poles = view(problem.coefficients);
    const NCollection_Array1<double> knots = view(problem.knots[0]);
    constexpr int search = 0;  // any other index is taken to be the span
    double unused = 0;
    for (std::size_t i = 0; i < points.size(); ++i) {
      if (problem.derivative == 0) {
        BSplCLib::D0(points[i], search, problem.degree, false, poles, nullptr, knots, nullptr, values[i]);
      } else {
        BSplCLib::D1(points[i], search, problem.degree, false, poles, nullptr, knots, nullptr, unused,
                     values[i]);
      }
    }
  };
}

/// Gives the function that returns the curve's cache, made ready for a point.
template <class Curve>
auto cache_of(const Curve& curve) {
  const Handle(BSplCLib_Cache) cache =
      new BSplCLib_Cache(curve->Degree(), false, curve->KnotSequence(), curve->Poles(), curve->Weights());
  cache->BuildCache(0, curve->KnotSequence(), curve->Poles(), curve->Weights());
  return [curve, cache](double x) -> const BSplCLib_Cache& {
    if (!cache->IsCacheValid(x))
      cache->BuildCache(x, curve->KnotSequence(), curve->Poles(), curve->Weights());
    return *cache;
  };
}

Evaluator build_cached(const Problem& problem) {
  if (problem.variables == 2) {
    const auto s = make_surface(problem);
    const Handle(BSplSLib_Cache) cache = new BSplSLib_Cache(problem.degree, false, s->UKnotSequence(),
                                                            problem.degree, false, s->VKnotSequence());
    cache->BuildCache(0, 0, s->UKnotSequence(), s->VKnotSequence(), s->Poles());
    return in_space<2>([s, cache](const double* x, gp_Pnt& p) {
      if (!cache->IsCacheValid(x[0], x[1])) {
        cache->BuildCache(x[0], x[1], s->UKnotSequence(), s->VKnotSequence(), s->Poles());
      }
      cache->D0(x[0], x[1], p);
    });
  }
  if (problem.rational) {
    return in_space<1>(
        [at = cache_of(make_nurbs(problem))](const double* x, gp_Pnt& p) { at(*x).D0(*x, p); });
  }
  return [at = cache_of(make_plane_curve(problem)), order = problem.derivative](auto points, auto values) {
    gp_Pnt2d point;
    gp_Vec2d slope;
    for (std::size_t i = 0; i < points.size(); ++i) {
      if (order == 0) {
        at(points[i]).D0(points[i], point);
      } else {
        at(points[i]).D1(points[i], point, slope);
      }
      values[i] = order == 0 ? point.X() : slope.X();
    }
  };
}

Refiner build_refiner(const Problem& problem) {
  return [&problem, counts = multiplicities(problem)] {
    const int added = static_cast<int>(problem.new_knots.size());
    Numbers coefficients(problem.size + added);
    NCollection_Array1<double> poles = view(coefficients);
    NCollection_Array1<double> knots(1, counts.Length() + added);
    NCollection_Array1<int> new_counts(1, knots.Length());
    BSplCLib::InsertKnots(problem.degree, false, 1, view(problem.coefficients), distinct_knots(problem),
                          counts, view(problem.new_knots), nullptr, poles, knots, new_counts, 0);
    return coefficients;
  };
}

}  // namespace

Contender occt() {
  // The scalar routines read the caller's arrays, so they have no construction to time.
  return {"Open CASCADE", [](const Workload& w) { return w.variables <= 2 && w.task != Task::build; },
          build_direct, nullptr, build_refiner};
}

Contender occt_cached() {
  return {"Open CASCADE, cached",
          [](const Workload& w) { return w.variables <= 2 && w.task != Task::refine; }, build_cached};
}

}  // namespace splinecert::bench
