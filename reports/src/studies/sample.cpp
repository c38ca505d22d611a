#include "sample.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace splinecert::reports {

double Random::between(double low, double high) {
  return low + (high - low) * std::ldexp(static_cast<double>(engine_() >> 11), -53);
}

double Random::small(int most) {
  return std::ldexp(1.0, -static_cast<int>(index(most + 1)));
}

std::vector<double> random_breakpoints(Random& random, std::size_t spans, double start, double gap_ratio) {
  std::vector<double> breakpoints{start};
  for (std::size_t i = 0; i < spans; ++i) {
    const double gap = random.between(1, 2);
    const bool narrow = random.index(2) == 0 && i > 0;
    breakpoints.push_back(breakpoints.back() + (narrow ? gap / gap_ratio : gap));
  }
  return breakpoints;
}

std::vector<double> clamped_knots(int degree, const std::vector<double>& breakpoints) {
  std::vector<double> knots(degree + 1, breakpoints.front());
  for (const double x : breakpoints) {
    if (x < breakpoints.back() && x > knots[knots.size() - degree - 1]) knots.push_back(x);
  }
  knots.insert(knots.end(), degree + 1, breakpoints.back());
  return knots;
}

std::vector<double> random_points(Random& random, const std::vector<double>& breakpoints,
                                  std::size_t each_span) {
  std::vector<double> points;
  for (std::size_t i = 0; i + 1 < breakpoints.size(); ++i) {
    for (std::size_t k = 0; k < each_span && breakpoints[i] < breakpoints[i + 1]; ++k) {
      const double below_next = std::nextafter(breakpoints[i + 1], breakpoints[i]);
      points.push_back(std::min(random.between(breakpoints[i], breakpoints[i + 1]), below_next));
    }
  }
  return points;
}

std::string Shape::sentences() const {
  std::string text;
  if (weight_ratio > 0) text += fmt::format(" The splines have weights between 1 and {:g}.", weight_ratio);
  if (variables > 1) {
    text += fmt::format(
        " They have {} variables of the same degree. The knots and derivatives described are those of the "
        "first; any other has two spans.",
        variables);
  }
  return text;
}

Shape shape_of(const StudyOptions& options, int degree) {
  return {degree, options.variables, options.weight_ratio.value_or(0)};
}

SplineData random_spline(Random& random, const Shape& shape, std::vector<double> knots) {
  SplineData spline{std::vector(shape.variables, shape.degree), {std::move(knots)}, 1, {}};
  std::size_t count = spline.size(0);
  for (std::size_t v = 1; v < shape.variables; ++v) {
    spline.knots.push_back(clamped_knots(shape.degree, random_breakpoints(random, 2)));
    count *= spline.size(v);
  }
  for (std::size_t i = 0; i < count; ++i) {
    // The division fills the significand: multiples of 2^-52 would subtract without any rounding.
    const double coefficient = random.between(-3, 3) / 3;
    spline.coefficients.push_back(coefficient * random.small(shape.spread));
  }
  for (std::size_t i = 0; shape.weight_ratio > 0 && i < count; ++i) {
    const double most = shape.weight_ratio * random.small(std::ilogb(shape.weight_ratio));
    spline.weights.push_back(random.between(std::max(most / 2, 1.0), most));
  }
  return spline;
}

Problem problem_at(Random& random, SplineData spline, const std::vector<double>& places) {
  std::vector<double> points;
  for (const double x : places) {
    points.push_back(x);
    for (std::size_t v = 1; v < spline.variables(); ++v)
      points.push_back(random.between(spline.lower(v), spline.upper(v)));
  }
  std::vector<int> derivative(spline.variables());
  return {std::move(spline), std::move(points), std::move(derivative)};
}

Problem random_problem(Random& random, const Shape& shape, const std::vector<double>& breakpoints,
                       std::size_t each_span) {
  SplineData spline = random_spline(random, shape, clamped_knots(shape.degree, breakpoints));
  const std::vector<double> places = random_points(random, breakpoints, each_span);
  return problem_at(random, std::move(spline), places);
}

}  // namespace splinecert::reports
