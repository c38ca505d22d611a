// A periodic spline and its spelt-out form, in which it is measured, changed and shrunk.
#include <cmath>

#include "certifier/requests.hpp"
#include "requests/knot_runs.hpp"

namespace splinecert {
namespace {

/// Gives the middle index of an array [outer][had][inner] another length, going round where it is longer.
void resize_middle(std::vector<double>& numbers, std::size_t had, std::size_t wanted, std::size_t inner) {
  std::vector<double> result;
  for (std::size_t start = 0; start < numbers.size(); start += had * inner) {
    for (std::size_t i = 0; i < wanted * inner; ++i) result.push_back(numbers[start + i % (had * inner)]);
  }
  numbers = std::move(result);
}

void resize_axis(SplineData& spline, std::size_t axis, std::size_t wanted) {
  const std::size_t inner = slice_size(spline, axis);
  resize_middle(spline.coefficients, spline.size(axis), wanted, inner * spline.components);
  resize_middle(spline.weights, spline.size(axis), wanted, inner);
}

}  // namespace

std::vector<double> spelt_out_knots(const SplineData& spline, std::size_t axis) {
  if (!spline.is_periodic(axis)) return spline.knots[axis];
  const std::size_t n = spline.degree[axis];
  const std::size_t m = spline.size(axis);
  const double period = spline.upper(axis) - spline.lower(axis);
  std::vector<double> t(n);
  t.insert(t.end(), spline.knots[axis].begin(), spline.knots[axis].end());
  for (std::size_t i = 1; i <= n; ++i) {
    t[n - i] = std::min(t[n - i + m] - period, t[n - i + 1]);
    t.push_back(std::max(t[n + i] + period, t.back()));
  }
  return t;
}

SplineData spelt_out(SplineData spline) {
  for (std::size_t v = 0; v < spline.variables(); ++v) {
    if (!spline.is_periodic(v)) continue;
    resize_axis(spline, v, spline.size(v) + spline.degree[v]);
    spline.knots[v] = spelt_out_knots(spline, v);
    spline.periodic[v] = false;
  }
  spline.periodic.clear();
  return spline;
}

SplineData folded(SplineData spline, const std::vector<bool>& periodic) {
  spline.periodic.assign(spline.variables(), false);
  for (std::size_t v = 0; v < spline.variables() && v < periodic.size(); ++v) {
    if (!periodic[v]) continue;
    const int n = spline.degree[v];
    resize_axis(spline, v, spline.size(v) - n);
    spline.knots[v] = std::vector(spline.knots[v].begin() + n, spline.knots[v].end() - n);
    spline.periodic[v] = true;
  }
  if (!spline.any_periodic()) spline.periodic.clear();
  return spline;
}

bool has_exact_shifts(const SplineData& spline, std::size_t axis, std::span<const double> knots,
                      Format format) {
  const std::optional<double> period = exact_difference(spline.upper(axis), spline.lower(axis));
  const auto is_held = [&](std::optional<double> x) {
    return x && format.round(*x) == *x && !is_widened(*x, format);
  };
  const std::size_t turns = (spline.degree[axis] + 1) / spline.size(axis) + 1;
  return is_held(period) && std::ranges::all_of(knots, [&](double knot) {
           for (const double step : {*period, -*period}) {
             std::optional<double> x = knot;
             for (std::size_t turn = 0; turn < turns && is_held(x); ++turn) x = exact_difference(*x, step);
             if (!is_held(x)) return false;
           }
           return true;
         });
}

}  // namespace splinecert
