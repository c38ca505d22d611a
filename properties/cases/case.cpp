// The sizes of a case: variables, degrees, spans, components and points.
#include "cases/case.hpp"

#include <algorithm>
#include <array>

#include "requests/knot_runs.hpp"

namespace splinecert {
namespace {

struct Range {
  int least;
  int most;
};

Range degree_range(const Shape& shape, const Family& family, const Capabilities& subject) {
  return {std::max(shape.min_degree, subject.min_degree),
          std::min({shape.max_degree, family.max_degree, subject.max_degree})};
}

Range variable_range(const Shape& shape, const Family& family, const Capabilities& subject) {
  const int affordable = family.kind == Family::Kind::ordinary ? 8 : std::max(2, subject.min_variables);
  return {std::max(shape.min_variables, subject.min_variables),
          std::min({shape.max_variables, subject.max_variables, affordable})};
}

int draw_variables(Draw& draw, std::size_t index, const Shape& shape, Range range) {
  if (shape.sweeps && range.least > 1 && index % 3 == 0) {
    return range.least + static_cast<int>(index / 3 % (range.most - range.least + 1));
  }
  return std::min(range.least + draw.pick({0, 0, 0, 0, 0, 0, 1, 1, 1, 2}), range.most);
}

/// Low degrees are the commonest, and exact arithmetic on many high ones at once is too slow.
std::vector<int> draw_degrees(Draw& draw, std::size_t index, const Shape& shape, Range range, int variables) {
  std::vector<int> degrees;
  const int usual = variables > 5 ? 1 : variables > 3 ? 2 : variables > 2 ? 3 : 5;
  const bool alike = draw.one_in(3);
  for (int v = 0; v < variables; ++v) {
    const int degree =
        alike && v > 0 ? degrees[0] : std::min(draw.pick({0, 1, 1, 2, 2, 3, 3, 3, 4, 5}), usual);
    degrees.push_back(std::clamp(degree, range.least, range.most));
  }
  int& one = degrees[draw.below(variables)];
  if (shape.sweeps && variables == 1 && index % 3 == 0) {
    one = range.least + static_cast<int>(index / 3 % (range.most - range.least + 1));
  } else if (draw.one_in(8)) {
    one = draw.between(range.least, std::clamp(variables == 1   ? 20
                                               : variables == 2 ? 12
                                                                : usual + 2,
                                               range.least, range.most));
  }
  return degrees;
}

std::size_t draw_spans(Draw& draw, int variables) {
  if (variables > 3) return draw.pick({1, 1, 2});
  if (variables == 1 && draw.one_in(8)) return draw.between(8, 40);
  return draw.between(1, variables == 1 ? 7 : 4);
}

/// Just past 2^7, 2^8, 2^10, 2^12 and 2^16 control points, in turn. A quick run does not get to the last.
std::size_t long_spans(Draw& draw, std::size_t index, const Shape& shape) {
  constexpr std::array<std::size_t, 6> sizes{300, 1200, 150, 5000, 300, 70000};
  return std::min(sizes[index % sizes.size()], shape.max_spans) + draw.below(32);
}

std::size_t draw_components(Draw& draw, const Shape& shape, const Capabilities& subject,
                            std::size_t control_points) {
  int components = draw.pick({1, 1, 1, 1, 2, 2, 3, 3, 4});
  if (shape.sweeps && draw.one_in(6)) components = draw.pick({5, 5, 6, 7, 8, 9, 17, 33, 65, 257});
  const auto affordable =
      static_cast<int>(std::max<std::size_t>(4000 / control_points, control_points > 2000 ? 1 : 3));
  return std::clamp(std::min(components, affordable), subject.min_components, subject.max_components);
}

/// Fewer points where one costs the reference much, which grows as the fourth power of the degree.
std::size_t point_count(Draw& draw, const Shape& shape, const SplineData& spline) {
  double cost = 0;
  double window = static_cast<double>(spline.components);
  for (const double n : spline.degree) {
    cost += n * n * n * n / 1000;
    window *= n + 1;
  }
  const auto affordable =
      static_cast<std::size_t>(static_cast<double>(shape.points) * 4 / (1 + cost + window / 16));
  const std::size_t usual = std::clamp<std::size_t>(affordable, 3, std::max<std::size_t>(shape.points, 3));
  return draw.one_in(12) ? 1 + draw.below(3) : usual / 2 + 1 + draw.below(usual);
}

std::size_t control_point_count(const SplineData& spline) {
  std::size_t count = 1;
  for (std::size_t v = 0; v < spline.variables(); ++v) count *= spline.size(v);
  return count;
}

}  // namespace

bool has_cases(const Shape& shape, const Family& family, const Capabilities& subject) {
  const Range degrees = degree_range(shape, family, subject);
  const Range variables = variable_range(shape, family, subject);
  return degrees.least <= degrees.most && variables.least <= variables.most &&
         (family.needs == nullptr || subject.*family.needs) &&
         (family.kind != Family::Kind::lengthy || shape.max_spans > 0) &&
         (shape.weights != Shape::Weights::always || subject.rational);
}

Case draw_case(Draw& draw, std::size_t index, const Shape& shape, const Family& family,
               const Capabilities& subject) {
  const Format format{subject.precision};
  const bool extreme = family.kind == Family::Kind::extreme;
  const Range variable_counts = variable_range(shape, family, subject);
  // Now and then every degree is high, on one span, for more active control points than a fixed buffer holds.
  const bool block = shape.sweeps && index % 24 == 7 && family.kind == Family::Kind::ordinary &&
                     variable_counts.least >= 2 && variable_counts.least <= 3;
  const int variables = block ? draw.between(variable_counts.least, std::min(variable_counts.most, 3))
                              : draw_variables(draw, index, shape, variable_counts);
  Case drawn;
  SplineData& spline = drawn.spline;
  const Range degrees = degree_range(shape, family, subject);
  spline.degree = draw_degrees(draw, index, shape, degrees, variables);
  for (int& degree : spline.degree) {
    if (block) degree = std::clamp(draw.between(15, variables == 2 ? 20 : 17), degrees.least, degrees.most);
  }

  const std::size_t long_axis = draw.below(variables);
  const bool same_sizes = draw.one_in(3);
  const bool same_knots = draw.one_in(8);
  std::size_t spans = 0;
  for (std::size_t v = 0; v < spline.variables(); ++v) {
    if (v == 0 || !same_sizes) spans = block ? 1 : draw_spans(draw, variables);
    AxisPlan plan{spline.degree[v], spans, format, &subject};
    if (family.kind == Family::Kind::lengthy) {
      const std::size_t total = long_spans(draw, index, shape);
      if (variables == 2 && total > 65536) {
        plan.spans = 260 + draw.below(16);
      } else if (v == long_axis) {
        plan.spans = variables == 1 ? total : std::min<std::size_t>(total, 300);
      }
    }
    const bool copies = same_knots && v > 0 && spline.degree[v] == spline.degree[0] && spline.size(0) < 20;
    spline.knots.push_back(copies ? spline.knots[0] : family.knots(draw, plan));
    if (plan.most_repeats() == 0) {  // at degree 0 every interior knot is a jump
      spline.knots[v] = {spline.lower(v), spline.upper(v)};
    }
  }
  const std::size_t control_points = control_point_count(spline);
  spline.components = draw_components(draw, shape, subject, control_points);
  spline.coefficients = draw_coefficients(draw, spline, format, extreme);
  if (shape.weights == Shape::Weights::always ||
      (shape.weights == Shape::Weights::sometimes && subject.rational && draw.one_in(5))) {
    spline.weights = draw_weights(draw, control_points, format, extreme);
  }
  const std::size_t count = point_count(draw, shape, spline);
  drawn.points =
      draw_points(draw, spline, extreme ? std::min<std::size_t>(count, 8) : count, format, extreme);
  for (std::size_t v = 0; family.kind == Family::Kind::lengthy && v < spline.variables(); ++v) {
    const std::vector<double> breaks = breakpoints(spline, v);  // the highest indices are not left to chance
    drawn.points.push_back(format.round(between(breaks.end()[-2], breaks.back(), 0.25)));
  }
  drawn.salt = draw.bits();
  return drawn;
}

bool fits(const Shape& shape, const SplineData& spline) {
  const auto [least, most] = std::minmax_element(spline.degree.begin(), spline.degree.end());
  std::size_t longest = 0;
  for (std::size_t v = 0; v < spline.variables(); ++v) longest = std::max(longest, spline.size(v));
  const bool is_long = longest > 200 || spline.coefficients.size() > 5000;
  const bool within = *most <= shape.max_degree && std::ssize(spline.degree) <= shape.max_variables;
  return *least >= shape.min_degree && (within || shape.sweeps) &&
         std::ssize(spline.degree) >= shape.min_variables && (!is_long || shape.max_spans > 0) &&
         (shape.weights != Shape::Weights::always || spline.rational());
}

Case draw_case(Draw& draw, const Shape& shape, const SplineData& spline, Format format) {
  Case drawn{spline, {}, draw.bits()};
  if (shape.weights == Shape::Weights::never) drawn.spline.weights.clear();
  std::size_t count = point_count(draw, shape, spline);
  if (shape.sweeps) count += std::min<std::size_t>(control_point_count(spline), 2000);
  drawn.points = draw_points(draw, spline, count, format, false);
  return drawn;
}

}  // namespace splinecert
