// A hill climb toward the input with the largest error over tolerance. Sampling shows that a bound holds
// on typical inputs; a search shows how much of it a method can really use.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include <splinecert/reports/files.hpp>

#include "result.hpp"
#include "sample.hpp"

namespace splinecert::reports {
namespace {

constexpr int climb_steps = 600;
constexpr int scouting_steps = 150;      // the first steps try fresh splines
constexpr std::size_t climb_points = 8;  // tried at each step

struct Candidate {
  SplineData spline;
  double x = 0;
  Request sent{};  ///< the same, as fitted to the method
  double got = 0;
  double expected = 0;
  double ratio = -1;
};

/// The search stays in the middle span. With n spans to either side, every knot that matters there is free.
SplineData fresh_spline(Random& random, Shape shape) {
  const double gap_ratio = 1 / random.small(random.index(2) == 0 ? 4 : 40);
  const std::vector<double> breakpoints = random_breakpoints(random, 2 * shape.degree + 1, 0, gap_ratio);
  shape.spread = random.index(2) == 0 ? 0 : 90;
  return random_spline(random, shape, clamped_knots(shape.degree, breakpoints));
}

/// Scales one coefficient or one knot gap: by up to 2^16 either way, or by as little as an ULP.
SplineData mutated(Random& random, SplineData spline) {
  const int n = spline.degree[0];
  const double change = random.between(-1, 1);
  const double factor =
      random.index(2) == 0 ? std::ldexp(1.0, static_cast<int>(17 * change)) : 1 + change * random.small(52);
  // The limits keep clear of overflow and underflow, which are another matter than rounding.
  if (random.index(2) == 0) {
    double& c = spline.coefficients[n + random.index(n + 1)];
    const double scaled = c * (random.index(8) == 0 ? -factor : factor);
    if (std::abs(scaled) > 1e-40 && std::abs(scaled) < 1e40) c = scaled;
    return spline;
  }
  std::vector<double> t = spline.knots[0];
  const std::size_t l = n + random.index(spline.size(0) - n);
  const double shift = (t[l + 1] - t[l]) * (factor - 1);
  for (std::size_t i = l + 1; i < t.size(); ++i) t[i] += shift;
  const bool simple = std::adjacent_find(t.begin() + n, t.end() - n, std::greater_equal()) == t.end() - n;
  if (simple && t.back() < 1e6 && t[l + 1] - t[l] > 1e-12) spline.knots[0] = t;
  return spline;
}

/// The best point so far, and others in the middle span: near it, near either knot, and anywhere.
std::vector<double> trial_points(Random& random, const SplineData& spline, double best) {
  const int n = spline.degree[0];
  const double low = spline.knots[0][2 * n];
  const double high = spline.knots[0][2 * n + 1];
  std::vector<double> points;
  for (std::size_t i = 0; i < climb_points; ++i) {
    const double reach = random.between(low - high, high - low);
    const double centre = i == 1 ? low : i == 2 ? high : best;
    const double x = i == 0   ? best
                     : i == 3 ? low + std::abs(reach)
                              : centre + reach * random.small(i < 3 ? 52 : 30);
    points.push_back(std::clamp(x, low, std::nextafter(high, low)));
  }
  return points;
}

struct Climb {
  Candidate best;
  std::vector<PlotPoint> trace{};  ///< the best ratio against the number of steps
};

Climb climb(Method& method, const Shape& shape, Precise Target::* tolerance, std::uint64_t seed) {
  Random random(seed);
  Climb state;
  Candidate& best = state.best;
  for (int step = 1; step <= climb_steps; ++step) {
    if (step > scouting_steps && best.ratio < 0) break;
    const SplineData spline =
        step <= scouting_steps ? fresh_spline(random, shape) : mutated(random, best.spline);
    const std::vector<double> points = trial_points(random, spline, best.x);
    const Answers answers = method.measure({spline, points, {0}});
    for (const Answers::Value& value : answers.values) {
      const Target& target = answers.target(value);
      const double ratio = scaled_error(value.error, target.*tolerance);
      if (ratio < best.ratio) continue;
      const Problem& sent = answers.solved->problem;
      best = {spline,
              points[value.index],
              {Operation::evaluate, sent.spline, {0}, {sent.points[value.index]}},
              value.got,
              reference::nearest(target.exact),
              ratio};
      if (method.format().is_wide()) best.sent.precision = method.format().precision;
    }
    if (best.ratio < 0) continue;
    if (step == 1 || step % (climb_steps / 20) == 0)
      state.trace.push_back({static_cast<double>(step), best.ratio});
  }
  return state;
}

Plot ratio_plot(std::string title, std::string x_label) {
  return {std::move(title),
          {.label = std::move(x_label), .whole = true},
          {.label = "largest error / tolerance found", .logarithmic = true, .least = 1e-3, .most = 1e3}};
}

/// The worst input, as a file that `splinecert replay` takes.
std::string saved_input(const Candidate& best, Grade required) {
  return fmt::format("{{\"format\": {}, \"required\": \"{}\", \"request\": {}}}\n", file_format,
                     to_string(required), splinecert::to_json(best.sent));
}

}  // namespace

StudyResult search_study(Methods& methods, const StudyOptions& options) {
  const std::vector<int> degrees = options.degree ? std::vector{*options.degree} : std::vector{1, 2, 3, 5, 8};
  const int traced_degree = options.degree.value_or(3);
  StudyResult result{
      "A search for the largest error over tolerance",
      fmt::format(
          "For each method, degree and tolerance, a climb takes {} steps. The first {} try fresh "
          "random splines, and each of the others changes one knot gap or coefficient. A step tries {} "
          "points of the middle span, and is kept unless the error over tolerance falls. What a "
          "climb finds is a lower bound on the method's worst case.{}",
          climb_steps, scouting_steps, climb_points, shape_of(options, 0).sentences())};
  result.findings_caption =
      "The largest error over tolerance found, at any degree. Above 1, the method breaks the bound.";
  result.findings = {{"method", "componentwise", "normwise"}};
  for (const Method& method : methods) result.findings.push_back({method.name()});
  result.data = {{"tolerance", "method", "degree", "error_over_tolerance", "x", "expected", "got", "file"}};
  Plot trace = ratio_plot(fmt::format("The climb at degree {}, componentwise", traced_degree), "step");
  for (const Grade grade : {Grade::componentwise, Grade::normwise}) {
    const bool componentwise = grade == Grade::componentwise;
    const std::string name(to_string(grade));
    Plot plot = ratio_plot(fmt::format("How sharp the {} tolerance is", name), "degree");
    for (std::size_t m = 0; m < methods.size(); ++m) {
      Series series = methods[m].series();
      double largest = 0;
      for (const int degree : degrees) {
        const auto [best, steps] = climb(
            methods[m], shape_of(options, degree),
            componentwise ? &Target::componentwise_tolerance : &Target::normwise_tolerance, options.seed);
        if (steps.empty()) continue;
        if (componentwise && degree == traced_degree)
          trace.series.push_back({series.name, series.style, Stroke::marked_line, steps, series.bold});
        series.points.push_back({static_cast<double>(degree), best.ratio});
        largest = std::max(largest, best.ratio);
        const std::string file =
            fmt::format("search-inputs/{}-method-{}-degree-{}.json", name, m + 1, degree);
        result.extras.push_back({file, saved_input(best, grade)});
        result.data.push_back({name, series.name, std::to_string(degree), precise(best.ratio),
                               fmt::to_string(best.sent.points[0]), fmt::to_string(best.expected),
                               fmt::to_string(best.got), file});
      }
      result.findings[m + 1].push_back(series.points.empty() ? "-" : brief(largest));
      plot.series.push_back(series);
    }
    plot.series.push_back(
        {"tolerance", 0, Stroke::dashed, {{1.0 * degrees.front(), 1}, {1.0 * degrees.back(), 1}}});
    result.figures.push_back(
        {name, plot,
         "The end of each climb. The gap between a sound method and the dashed line is the most "
         "that the tolerance can be loose by for it."});
  }
  trace.series.push_back({"tolerance", 0, Stroke::dashed, {{1, 1}, {climb_steps, 1}}});
  result.figures.push_back(
      {"climb", trace, "A sound method levels off under the tolerance. The others climb through it."});
  return result;
}

}  // namespace splinecert::reports
