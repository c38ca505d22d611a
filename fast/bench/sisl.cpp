// SISL, with its span hints kept from one point to the next, and its routine for grids. Its first direction
// runs fastest, so it is given our second variable. It changes none of the arrays that it takes as non-const.
#include <sisl.h>

#include <array>
#include <memory>

#include "contender.hpp"

namespace splinecert::bench {
namespace {

constexpr int polynomial_kind = 1;
constexpr int rational_kind = 2;
constexpr int copy_arrays = 1;

double* data_of(std::span<const double> numbers) {
  return const_cast<double*>(numbers.data());
}

std::shared_ptr<SISLCurve> make_curve(const Problem& p) {
  return {newCurve(p.size, p.degree + 1, data_of(p.knots[0]), data_of(p.homogeneous),
                   p.rational ? rational_kind : polynomial_kind, p.components, copy_arrays),
          freeCurve};
}

std::shared_ptr<SISLSurf> make_surface(const Problem& p) {
  return {newSurf(p.size, p.size, p.degree + 1, p.degree + 1, data_of(p.knots[1]), data_of(p.knots[0]),
                  data_of(p.coefficients), polynomial_kind, p.components, copy_arrays),
          freeSurf};
}

Evaluator build(const Problem& problem) {
  if (problem.variables == 2) {
    return [surface = make_surface(problem), hints = std::array{0, 0}](auto points, auto values) mutable {
      int status = 0;
      for (std::size_t i = 0; i < points.size() / 2; ++i) {
        std::array point{points[2 * i + 1], points[2 * i]};
        s1424(surface.get(), 0, 0, point.data(), &hints[0], &hints[1], &values[i * surface->idim], &status);
      }
    };
  }
  return
      [curve = make_curve(problem), order = problem.derivative, hint = 0](auto points, auto values) mutable {
        int status = 0;
        std::array<double, 2> value_and_slope{};
        for (std::size_t i = 0; i < points.size(); ++i) {
          s1221(curve.get(), order, points[i], &hint,
                order == 0 ? &values[i * curve->idim] : value_and_slope.data(), &status);
          if (order == 1) values[i] = value_and_slope[1];
        }
      };
}

Evaluator build_grid(const Problem& problem) {
  return [surface = make_surface(problem)](auto ticks, auto values) {
    const int count = static_cast<int>(ticks.size());
    int status = 0;
    s1506(surface.get(), 0, count, data_of(ticks), count, data_of(ticks), values.data(), nullptr, &status);
  };
}

Refiner build_refiner(const Problem& problem) {
  return [&problem, curve = make_curve(problem)] {
    SISLCurve* made = nullptr;
    int status = 0;
    s1018(curve.get(), data_of(problem.new_knots), static_cast<int>(problem.new_knots.size()), &made,
          &status);
    const std::unique_ptr<SISLCurve, decltype(&freeCurve)> refined(made, freeCurve);
    return refined ? Numbers(refined->ecoef, refined->ecoef + refined->in) : Numbers();
  };
}

}  // namespace

Contender sisl() {
  return {"SISL", [](const Workload& w) { return w.variables <= 2; }, build, build_grid, build_refiner};
}

}  // namespace splinecert::bench
