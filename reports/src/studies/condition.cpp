// Relative error against condition number, as x nears the root of x^n.
//
// The condition number is S / |s(x)|, so the componentwise tolerance C u S bounds the relative error by
// C u times it. By Marsden's identity the coefficients are t_{i+1} ... t_{i+n}. The knots are whole numbers
// so small that those products are exact in the method's format, or else the root would split. With the root
// at 0, doubles come close enough to it for any precision up to 1000 n bits.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "result.hpp"
#include "sample.hpp"

namespace splinecert::reports {
namespace {

constexpr int root_splines = 8;
constexpr int points_each = 250;
/// The sweep goes this many decades past the condition number 1 / u, where no digit is left.
constexpr int further_decades = 4;

/// The sweep for exact arithmetic is that for doubles.
int decades_for(Format format) {
  return ((format.is_exact() ? 53 : format.bits()) * 30103 + 99999) / 100000 + further_decades;
}

/// Whole knots, none of them 0, on a domain whose length is a power of two.
std::vector<double> knots_around_zero(Random& random, int degree, const Method& method) {
  if (method.declared().knots != Knots::any) {
    std::vector<double> odd;
    for (int i = -2 * degree - 1; i <= 2 * degree + 1; i += 2) odd.push_back(i);
    return odd;
  }
  // A wide format leaves only doubles of up to 45 bits as they are.
  const int bits = method.format().is_wide() ? 44 : method.format().bits();
  const std::size_t half = std::size_t{1} << std::clamp((bits - 1) / degree, 1, 7);
  const std::size_t left = half - random.index(half / 8 + 1);
  const std::size_t right = 2 * half - left;
  std::set<double> breakpoints{-static_cast<double>(left), static_cast<double>(right)};
  for (int i = 0; i < 2; ++i) {
    breakpoints.insert(-static_cast<double>(left - random.index(left * 3 / 4)));
    breakpoints.insert(static_cast<double>(right - random.index(right * 3 / 4 + 1)));
  }
  return clamped_knots(degree, {breakpoints.begin(), breakpoints.end()});
}

/// The weights, and the factors along the other variables, are powers of two, so they round nothing.
Problem multiple_root(Random& random, const Shape& shape, const Method& method) {
  SplineData spline = random_spline(random, shape, knots_around_zero(random, shape.degree, method));
  const std::vector<double>& t = spline.knots[0];
  std::vector<double> factors{1};
  while (factors.size() * spline.size(0) < spline.coefficients.size()) factors.push_back(random.small(2));
  for (std::size_t i = 0; i < spline.coefficients.size(); ++i) {
    double& c = spline.coefficients[i];
    c = factors[i % factors.size()];
    for (int k = 1; k <= shape.degree; ++k) c *= t[i / factors.size() + k];
    if (!spline.rational()) continue;
    spline.weights[i] = std::ldexp(1.0, std::ilogb(spline.weights[i]));
    c /= spline.weights[i];
  }
  const int halvings =
      std::min(decades_for(method.format()) * 10 / (3 * shape.degree) + 2, method.format().range() - 4);
  std::vector<double> places;
  for (int i = 0; i < points_each; ++i) {
    const double share = random.between(1.5, 3) / 3;
    places.push_back(share * random.small(halvings) * (i % 2 == 0 ? spline.lower(0) : spline.upper(0)));
  }
  Problem problem = problem_at(random, std::move(spline), places);
  problem.keeps_gaps = true;
  return problem;
}

/// One method's results. Many digits reach beyond a double's range, so they are plotted by their logarithms.
struct Descent {
  struct Worst {
    Precise condition;
    Precise relative_error;
  };

  Errors errors{};
  std::map<int, Worst> by_decade{};  ///< or by several decades, so that there are at most 40

  void add(const Answers& answers, int decades) {
    errors.add(answers);
    for (const Answers::Value& value : answers.values) {
      const Target& target = answers.target(value);
      if (target.value == 0) continue;
      const Worst found{target.componentwise_scale / abs(target.value),
                        isnan(value.error) ? Precise(HUGE_VAL) : abs(value.error / target.value)};
      const auto decade = static_cast<int>(static_cast<double>(log10(found.condition)));
      if (decade >= decades) continue;
      Worst& worst = by_decade.try_emplace(decade / ((decades + 39) / 40), found).first->second;
      if (found.relative_error > worst.relative_error) worst = found;
    }
  }
};

double exponent_of(const Precise& number) {
  return static_cast<double>(log10(number));
}

}  // namespace

StudyResult condition_study(Methods& methods, const StudyOptions& options) {
  const Shape shape = shape_of(options, common_degree(methods, options, 5));
  std::vector<Descent> descents(methods.size());
  double constant = 0;
  Random seeds(options.seed);
  for (int k = 0; k < root_splines; ++k) {
    const std::uint64_t seed = seeds.index(SIZE_MAX);
    for (std::size_t m = 0; m < methods.size(); ++m) {
      Random random(seed);
      Problem problem = multiple_root(random, shape, methods[m]);
      if (constant == 0) constant = tolerance_constant(problem);
      descents[m].add(methods[m].measure(std::move(problem)), decades_for(methods[m].format()));
    }
  }

  StudyResult result{
      "Error against condition number, beside a multiple root",
      fmt::format(
          "Each spline has a root of multiplicity {0}, its degree, and coefficients that are exact in "
          "the method's precision. As x nears the root, the value vanishes but its terms do not, so "
          "the condition number S / |s(x)| grows without bound. It is followed until it is "
          "1e{1} / u. There are {2} splines on random knots, with {3} points each.{4}",
          shape.degree, further_decades, root_splines, points_each, shape.sentences())};
  Plot plot{"Relative error beside a multiple root",
            {.label = "condition number, S / |s(x)|", .logarithmic = true, .exponents = true},
            {.label = "relative error", .logarithmic = true, .least = 0, .most = 9, .exponents = true}};
  result.findings_caption =
      fmt::format("The worst relative error over u times the condition number, at degree {}; C is {:g}.",
                  shape.degree, constant);
  result.findings = {{"method", "relative error / (u cond)", "largest cond"}};
  result.data = {{"method", "condition_number", "relative_error", "envelope"}};
  Series envelopes{"envelope, C u cond", 0, Stroke::dashed};
  std::set<int> enveloped;
  double end = 1;
  for (std::size_t m = 0; m < methods.size(); ++m) {
    const Format format = methods[m].format();
    const Precise unit = unit_roundoff(format);
    const Descent& descent = descents[m];
    plot.series.push_back(methods[m].series());
    for (const auto& [decade, worst] : descent.by_decade) {
      plot.series.back().points.push_back({exponent_of(worst.condition), exponent_of(worst.relative_error)});
      result.data.push_back({methods[m].name(), worst.condition.str(precise_digits),
                             worst.relative_error.str(precise_digits),
                             (constant * unit * worst.condition).str(precise_digits)});
    }
    if (descent.by_decade.empty()) {
      result.findings.push_back({methods[m].name(), "-", "-"});
      continue;
    }
    result.findings.push_back({methods[m].name(), brief(descent.errors.worst_componentwise),
                               descent.by_decade.rbegin()->second.condition.str(2)});
    const double decades = decades_for(format);
    end = std::max(end, decades);
    plot.y.least = std::min(plot.y.least.value_or(0), further_decades - decades - 2);
    if (format.is_exact() || !enveloped.insert(format.bits()).second) continue;
    const double start = exponent_of(constant * unit);
    envelopes.points.insert(envelopes.points.end(), {{0, start}, {decades, start + decades}, {NAN, NAN}});
  }
  plot.series.push_back(envelopes);
  plot.series.push_back({"no digit is right", 0, Stroke::dotted, {{0, 0}, {end, 0}}});
  result.figures = {{"error", plot,
                     "Each marker is the worst value in a band of condition numbers. Each precision has its "
                     "envelope. Under "
                     "it, lost digits are the problem's doing and not the method's."}};
  return result;
}

}  // namespace splinecert::reports
