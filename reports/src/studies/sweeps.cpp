// The studies that vary one property of random splines: degree, knot gaps, offset, and derivative order.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "result.hpp"
#include "sample.hpp"

namespace splinecert::reports {
namespace {

constexpr std::size_t sweep_splines = 12;
constexpr std::size_t sweep_spans = 8;
constexpr std::size_t sweep_points = 6;  // in each span
constexpr int mixed_spread = 40;         // binary orders of magnitude

struct Setting {
  double x = 0;  ///< its place along the sweep
  int degree = 5;
  int derivative = 0;
  double gap_ratio = 1;
  double offset = 0;
};

struct Sweep {
  std::string title;
  std::string setup;
  std::string column;  ///< what the CSV file calls x
  PlotAxis axis;
  std::vector<Setting> settings{};
  bool shows_input_error = false;
};

/// The errors of each method; and after them, the change in the exact value when x moves by half an ULP.
std::vector<Errors> measure_setting(Methods& methods, const Setting& setting, int spread, bool input_error,
                                    std::uint64_t seed) {
  Random random(seed);
  std::vector<Errors> errors(methods.size() + 1);
  for (std::size_t i = 0; i < sweep_splines; ++i) {
    const std::vector<double> breakpoints =
        random_breakpoints(random, sweep_spans, setting.offset, setting.gap_ratio);
    const SplineData spline = random_spline(random, setting.degree, breakpoints, spread);
    std::vector<double> points = random_points(random, breakpoints, sweep_points);
    const std::vector<Target> targets = find_targets(spline, points, {setting.derivative});
    for (std::size_t m = 0; m < methods.size(); ++m) {
      if (const auto got = methods[m].evaluate(spline, points, {setting.derivative}))
        errors[m].add(*got, targets);
    }
    if (!input_error) continue;
    for (double& x : points) x = std::nextafter(x, breakpoints.back());
    std::vector<double> halfway;
    for (const Target& moved : find_targets(spline, points, {setting.derivative})) {
      halfway.push_back(static_cast<double>((moved.value + targets[halfway.size()].value) / 2));
    }
    errors.back().add(halfway, targets);
  }
  return errors;
}

/// Adds a figure, its rows of data, and a column of findings.
void add_panel(StudyResult& result, Methods& methods, const Sweep& sweep, bool mixed, std::uint64_t seed) {
  Plot plot{mixed ? "Componentwise error, coefficients of mixed magnitudes"
                  : "Normwise error, coefficients of one size",
            sweep.axis,
            {.label = mixed ? "worst error / (u S)" : "worst error / (u M)",
             .logarithmic = true,
             .least = 1e-2,
             .most = 1e16}};
  for (const Method& method : methods) plot.series.push_back({method.name(), method.style()});
  plot.series.push_back({"half an ULP of x", 0, Stroke::dotted});
  Series tolerance{"tolerance, C", 0, Stroke::dashed};
  for (const Setting& setting : sweep.settings) {
    const std::vector<Errors> errors =
        measure_setting(methods, setting, mixed ? mixed_spread : 0, sweep.shows_input_error, seed);
    tolerance.points.push_back({setting.x, tolerance_constant(setting.degree)});
    for (std::size_t m = 0; m < errors.size(); ++m) {
      const Errors& found = errors[m];
      if (found.values == 0) continue;
      plot.series[m].points.push_back({setting.x, mixed ? found.worst_componentwise : found.worst_normwise});
      result.data.push_back({precise(setting.x), mixed ? "mixed" : "uniform", plot.series[m].name,
                             std::to_string(found.values), precise(found.worst_componentwise),
                             precise(found.worst_normwise), precise(found.rms_normwise()),
                             precise(tolerance.points.back().y)});
    }
  }
  for (std::size_t m = 0; m < methods.size(); ++m) {
    double worst = 0;
    for (const PlotPoint& point : plot.series[m].points) worst = std::max(worst, point.y);
    result.findings[m + 1].push_back(plot.series[m].points.empty() ? "-" : brief(worst));
  }
  plot.series.push_back(tolerance);
  const std::string caption =
      mixed ? fmt::format(
                  "Each coefficient is also halved a random number of times, up to {}. A method under "
                  "the dashed line keeps small values accurate beside large coefficients.",
                  mixed_spread)
            : "Coefficients are uniform in (−1, 1). A method under the dashed line is within the normwise "
              "tolerance.";
  result.figures.push_back({mixed ? "componentwise" : "normwise", plot, caption});
}

StudyResult run_sweep(Methods& methods, const Sweep& sweep, std::uint64_t seed) {
  StudyResult result{
      sweep.title,
      fmt::format("{} Each marker is the worst of {} values: {} random clamped splines of {} spans, at "
                  "{} random points in each span.",
                  sweep.setup, sweep_splines * sweep_spans * sweep_points, sweep_splines, sweep_spans,
                  sweep_points)};
  result.findings_caption = "The worst error over the whole sweep.";
  result.findings = {{"method", "one size, error / (u M)", "mixed, error / (u S)"}};
  for (const Method& method : methods) result.findings.push_back({method.name()});
  result.data = {{sweep.column, "coefficients", "method", "values", "worst_error_over_uS",
                  "worst_error_over_uM", "rms_error_over_uM", "C"}};
  add_panel(result, methods, sweep, false, seed);
  add_panel(result, methods, sweep, true, seed);
  return result;
}

}  // namespace

StudyResult degree_study(Methods& methods, const StudyOptions& options) {
  Sweep sweep{"Error against degree",
              "Values of splines whose knot gaps are between 1 and 2.",
              "degree",
              {.label = "degree", .whole = true}};
  for (int n = 1; n <= 20; ++n) sweep.settings.push_back({.x = 1.0 * n, .degree = n});
  return run_sweep(methods, sweep, options.seed);
}

StudyResult gaps_study(Methods& methods, const StudyOptions& options) {
  Sweep sweep{"Error against the ratio of knot gaps",
              "Values of degree 5. Knot gaps are between 1 and 2, and about half of them are then divided by "
              "the ratio.",
              "gap_ratio",
              {.label = "wide gap / narrow gap", .logarithmic = true}};
  double ratio = 1;
  for (int decade = 0; decade <= 12; ++decade, ratio *= 10)
    sweep.settings.push_back({.x = ratio, .gap_ratio = ratio});
  return run_sweep(methods, sweep, options.seed);
}

StudyResult offset_study(Methods& methods, const StudyOptions& options) {
  Sweep sweep{
      "Error against the offset of the knots",
      "Values of degree 5. Knot gaps are between 1 and 2, and the first knot is at the offset, as with "
      "timestamps. The dotted line is no method's error: it is how far the exact value moves when x moves by "
      "half an ULP, which is what rounding x to a double can cost before any evaluation.",
      "offset",
      {.label = "offset (the first knot)", .logarithmic = true}};
  sweep.shows_input_error = true;
  double offset = 1;
  for (int decade = 0; decade <= 14; ++decade, offset *= 10)
    sweep.settings.push_back({.x = offset, .offset = offset});
  return run_sweep(methods, sweep, options.seed);
}

StudyResult derivative_study(Methods& methods, const StudyOptions& options) {
  Sweep sweep{
      "Error against the order of the derivative",
      "Derivatives of degree 10, on knot gaps between 1 and 2. The scales S and M grow with the order, so a "
      "level line means that a method adds nothing to the problem's own sensitivity.",
      "derivative",
      {.label = "order of the derivative", .whole = true}};
  for (int r = 0; r <= 10; ++r) sweep.settings.push_back({.x = 1.0 * r, .degree = 10, .derivative = r});
  return run_sweep(methods, sweep, options.seed);
}

}  // namespace splinecert::reports
