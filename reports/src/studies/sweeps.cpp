// The studies that vary one property of random splines: degree, knot gaps, offset, derivative order,
// weights, or the place in the user's family of knots.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <span>
#include <stdexcept>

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
  Shape shape;
  int derivative = 0;
  std::optional<double> gap_ratio{};
  std::optional<double> offset{};
  std::span<const KnotSet> family{};  ///< if there is one, its members take turns

  [[nodiscard]] std::size_t splines() const { return std::max(sweep_splines, family.size()); }
};

struct Sweep {
  std::string title;
  std::string setup;
  std::string column;  ///< what the CSV file calls x
  PlotAxis axis;
  std::vector<Setting> settings{};
};

Problem draw_problem(Random& random, const Setting& setting, std::size_t number, int spread) {
  const std::vector<double> breakpoints =
      setting.family.empty()
          ? random_breakpoints(random, sweep_spans, setting.offset.value_or(0), setting.gap_ratio.value_or(1))
          : setting.family[number % setting.family.size()].breakpoints;
  Shape shape = setting.shape;
  shape.spread = spread;
  const std::size_t spans = breakpoints.size() - 1;
  Problem problem =
      random_problem(random, shape, breakpoints, (sweep_spans * sweep_points + spans - 1) / spans);
  problem.derivative[0] = setting.derivative;
  problem.keeps_gaps = setting.gap_ratio || !setting.family.empty();
  problem.keeps_place = setting.offset.has_value();
  return problem;
}

/// How far the exact values move when the first coordinate moves by half an ULP.
void add_input_error(Errors& errors, Problem problem) {
  const std::vector<Target> before = find_targets(problem);
  for (std::size_t i = 0; i < problem.points.size(); i += problem.spline.variables())
    problem.points[i] = std::nextafter(problem.points[i], problem.spline.upper(0));
  const std::vector<Target> after = find_targets(problem);
  for (std::size_t i = 0; i < before.size(); ++i)
    errors.add(before[i].error_of(after[i].exact) / 2, before[i], unit_roundoff(Format()));
}

/// The errors of each method, and after them any that half an ULP of x makes.
std::vector<Errors> measure_setting(Methods& methods, const Setting& setting, int spread,
                                    std::uint64_t seed) {
  Random random(seed);
  std::vector<Errors> errors(methods.size() + 1);
  for (std::size_t i = 0; i < setting.splines(); ++i) {
    const Random start = random;
    const Problem problem = draw_problem(random, setting, i, spread);
    for (std::size_t m = 0; m < methods.size(); ++m) {
      // Underflow is another matter than rounding, so a format of short range gets a narrower spread.
      const int room = methods[m].format().range() / 2;
      Random again = start;
      errors[m].add(methods[m].measure(spread <= room ? problem : draw_problem(again, setting, i, room)));
    }
    if (setting.offset) add_input_error(errors.back(), problem);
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
  for (const Method& method : methods) plot.series.push_back(method.series());
  plot.series.push_back({"half an ULP of x", 0, Stroke::dotted});
  Series tolerance{"tolerance, C", 0, Stroke::dashed};
  for (const Setting& setting : sweep.settings) {
    const std::vector<Errors> errors = measure_setting(methods, setting, mixed ? mixed_spread : 0, seed);
    Random random(seed);
    tolerance.points.push_back({setting.x, tolerance_constant(draw_problem(random, setting, 0, 0))});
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
                  "Each coefficient is also halved a random number of times, up to {}, or fewer in a format "
                  "of short range. A method under "
                  "the dashed line keeps small values accurate beside large coefficients.",
                  mixed_spread)
            : "Coefficients are uniform in (−1, 1). A method under the dashed line is within the normwise "
              "tolerance.";
  result.figures.push_back({mixed ? "componentwise" : "normwise", plot, caption});
}

StudyResult run_sweep(Methods& methods, const Sweep& sweep, const StudyOptions& options) {
  const Setting& first = sweep.settings.front();
  const std::string sample =
      first.family.empty()
          ? fmt::format("{} values: {} random clamped splines of {} spans, at {} random points in each span",
                        sweep_splines * sweep_spans * sweep_points, sweep_splines, sweep_spans, sweep_points)
          : fmt::format("{} random splines on your knots, clamped, at random points in every span",
                        first.splines());
  StudyResult result{sweep.title, fmt::format("{} Each marker is the worst of {}.{}", sweep.setup, sample,
                                              shape_of(options, 0).sentences())};
  result.findings_caption =
      first.shape.degree == sweep.settings.back().shape.degree
          ? fmt::format("The worst error over the whole sweep, at degree {}.", first.shape.degree)
          : "The worst error over the whole sweep.";
  result.findings = {{"method", "one size, error / (u M)", "mixed, error / (u S)"}};
  for (const Method& method : methods) result.findings.push_back({method.name()});
  result.data = {{sweep.column, "coefficients", "method", "values", "worst_error_over_uS",
                  "worst_error_over_uM", "rms_error_over_uM", "C"}};
  add_panel(result, methods, sweep, false, options.seed);
  add_panel(result, methods, sweep, true, options.seed);
  return result;
}

}  // namespace

StudyResult degree_study(Methods& methods, const StudyOptions& options) {
  Sweep sweep{"Error against degree",
              options.family.empty() ? "Values of splines whose knot gaps are between 1 and 2." : "Values.",
              "degree",
              {.label = "degree", .whole = true}};
  // The exact value of a volume has (n + 1)^3 terms, which would take minutes at the highest degrees.
  const int highest = options.degree.value_or(options.variables < 3 ? highest_study_degree : 8);
  for (int n = 1; n <= highest; ++n)
    sweep.settings.push_back({.x = 1.0 * n, .shape = shape_of(options, n), .family = options.family});
  return run_sweep(methods, sweep, options);
}

StudyResult gaps_study(Methods& methods, const StudyOptions& options) {
  const Shape shape = shape_of(options, common_degree(methods, options, 5));
  Sweep sweep{
      "Error against the ratio of knot gaps",
      fmt::format("Values of degree {}. Knot gaps are between 1 and 2, and about half of them are then "
                  "divided by the ratio.",
                  shape.degree),
      "gap_ratio",
      {.label = "wide gap / narrow gap", .logarithmic = true}};
  double ratio = 1;
  for (int decade = 0; decade <= 12; ++decade, ratio *= 10)
    sweep.settings.push_back({.x = ratio, .shape = shape, .gap_ratio = ratio});
  return run_sweep(methods, sweep, options);
}

StudyResult offset_study(Methods& methods, const StudyOptions& options) {
  const Shape shape = shape_of(options, common_degree(methods, options, 5));
  Sweep sweep{
      "Error against the offset of the knots",
      fmt::format(
          "Values of degree {}. Knot gaps are between 1 and 2, and the first knot is at the offset, as with "
          "timestamps. The dotted line is no method's error: it is how far the exact value moves when x "
          "moves by "
          "half an ULP, which is what rounding x to a double can cost before any evaluation.",
          shape.degree),
      "offset",
      {.label = "offset (the first knot)", .logarithmic = true}};
  double offset = 1;
  for (int decade = 0; decade <= 14; ++decade, offset *= 10)
    sweep.settings.push_back({.x = offset, .shape = shape, .offset = offset});
  return run_sweep(methods, sweep, options);
}

StudyResult derivative_study(Methods& methods, const StudyOptions& options) {
  const Shape shape = shape_of(options, common_degree(methods, options, 10));
  Sweep sweep{"Error against the order of the derivative",
              fmt::format("Derivatives of degree {}{}. The scales S and M grow with the order, so a "
                          "level line means that a method adds nothing to the problem's own sensitivity.",
                          shape.degree, options.family.empty() ? ", on knot gaps between 1 and 2" : ""),
              "derivative",
              {.label = "order of the derivative", .whole = true}};
  for (int r = 0; r <= shape.degree; ++r)
    sweep.settings.push_back({.x = 1.0 * r, .shape = shape, .derivative = r, .family = options.family});
  return run_sweep(methods, sweep, options);
}

StudyResult weights_study(Methods& methods, const StudyOptions& options) {
  StudyOptions weighted = options;
  weighted.weight_ratio = 1;
  Shape shape = shape_of(weighted, common_degree(methods, weighted, 5));
  Sweep sweep{"Error against the ratio of the weights",
              fmt::format("Values of rational splines of degree {}. The weights are between 1 and the ratio, "
                          "and spread evenly over the powers of two between.",
                          shape.degree),
              "weight_ratio",
              {.label = "largest weight / least weight", .logarithmic = true}};
  for (int decade = 0; decade <= 12; ++decade, shape.weight_ratio *= 10)
    sweep.settings.push_back({.x = shape.weight_ratio, .shape = shape, .family = options.family});
  return run_sweep(methods, sweep, options);
}

StudyResult knots_study(Methods& methods, const StudyOptions& options) {
  if (options.family.empty())
    throw std::invalid_argument("this study is of your own family of knots; give it with --knots");
  const Shape shape = shape_of(options, common_degree(methods, options, 5));
  Sweep sweep{"Error along your family of knots",
              fmt::format("Values of degree {}.", shape.degree),
              "parameter",
              {.label = "the family's parameter", .whole = true}};
  for (const KnotSet& each : options.family) {
    sweep.settings.push_back({.x = each.parameter, .shape = shape, .family = {&each, 1}});
    sweep.axis.whole = sweep.axis.whole && each.parameter == std::round(each.parameter);
  }
  std::ranges::stable_sort(sweep.settings, {}, &Setting::x);
  const double least = sweep.settings.front().x;
  sweep.axis.logarithmic = least > 0 && sweep.settings.back().x >= 100 * least;
  return run_sweep(methods, sweep, options);
}

}  // namespace splinecert::reports
