// s(x) lies between the least and the greatest of the coefficients that are active at x, with weights too.
#include <algorithm>

#include "certifier/requests.hpp"
#include "laws/law.hpp"

namespace splinecert {
namespace {

void try_convex_hull(Trial& trial) {
  const SplineData& spline = trial.spline;
  for (const Values& x : trial.exact_points()) {
    std::vector<std::size_t> active{0};
    for (std::size_t v = 0; v < x.size(); ++v) {
      const std::size_t span = trial.exact().axes()[v].span(x[v]);
      std::vector<std::size_t> longer;
      for (const std::size_t outer : active) {
        for (std::size_t i = span - spline.degree[v]; i <= span; ++i)
          longer.push_back(outer * spline.size(v) + i);
      }
      active = std::move(longer);
    }
    const Values value = trial.at(trial.exact(), x);
    for (std::size_t c = 0; c < value.size(); ++c) {
      Values hull;
      for (const std::size_t i : active) hull.push_back(trial.exact().coefficients()[i * value.size() + c]);
      const auto [least, greatest] = std::minmax_element(hull.begin(), hull.end());
      trial.expect(*least <= value[c] && value[c] <= *greatest);
    }
  }
  // With one sign nothing cancels, so the componentwise tolerance is a relative one.
  trial.ask_values(with_absolute_values(spline));
}

}  // namespace

Law convex_hull_law() {
  return {.name = "convex-hull",
          .identity = "a value lies in the convex hull of the active coefficients",
          .shape = {.weights = Shape::Weights::sometimes, .points = 12},
          .run = try_convex_hull};
}

}  // namespace splinecert
