// The sizes of a case: variables, degrees, spans, components and points.
#include "cases/case.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "cases/reshape.hpp"
#include "certifier/requests.hpp"
#include "requests/knot_runs.hpp"

namespace splinecert {
namespace {

struct Bounds {
  int least;
  int most;
};

Bounds degree_range(const Shape& shape, const Family& family, const Capabilities& subject) {
  const int affordable = std::max(std::min(shape.max_degree, family.max_degree), subject.min_degree);
  return {
      std::max(shape.min_degree, subject.min_degree),
      std::min(family.kind == Family::Kind::extreme ? std::min(affordable, family.max_degree) : affordable,
               subject.max_degree)};
}

Bounds variable_range(const Shape& shape, const Family& family, const Capabilities& subject) {
  const int affordable = family.kind == Family::Kind::ordinary ? 8 : std::max(2, subject.min_variables);
  return {std::max(shape.min_variables, subject.min_variables),
          std::min({shape.max_variables, subject.max_variables, affordable})};
}

bool is_lowest_round(const Shape& shape, std::size_t index) {
  return shape.lowest && index % 16 == 1;
}

int draw_variables(Draw& draw, std::size_t index, const Shape& shape, Bounds range) {
  if (shape.most_variables_first)
    return range.most - static_cast<int>(index % (range.most - range.least + 1));
  if (is_lowest_round(shape, index)) return std::clamp(draw.pick({1, 2, 2, 2}), range.least, range.most);
  if (shape.cubic) return range.least + static_cast<int>(index % (range.most - range.least + 1));
  if (shape.sweeps && range.least > 1 && index % 3 == 0) {
    const int count = range.most - range.least + 1;
    const auto turn = static_cast<int>(index / 3 % count);  // few and many by turns, so a quick run has both
    return range.least + turn / 2 + turn % 2 * ((count + 1) / 2);
  }
  if (shape.weights == Shape::Weights::always && index % 3 != 1)  // high orders on curves, and then volumes
    return index % 3 == 0 ? range.least : std::min(range.least + draw.pick({0, 1, 2, 2}), range.most);
  return std::min(range.least + draw.pick({0, 0, 0, 0, 0, 0, 1, 1, 1, 2}), range.most);
}

/// Low degrees are the commonest, and exact arithmetic on many high ones at once is too slow.
std::vector<int> draw_degrees(Draw& draw, std::size_t index, const Shape& shape, Bounds range,
                              int variables) {
  std::vector<int> degrees;
  const int usual = variables > 5 ? 1 : variables > 3 ? 2 : variables > 2 ? 3 : 5;
  const bool alike = draw.one_in(3) || shape.cubic;
  for (int v = 0; v < variables; ++v) {
    const int degree =
        alike && v > 0 ? degrees[0] : std::min(draw.pick({0, 1, 1, 2, 2, 3, 3, 3, 4, 5}), usual);
    degrees.push_back(std::clamp(degree, range.least, range.most));
  }
  if (shape.cubic && index % 16 < 8) degrees.assign(variables, std::clamp(3, range.least, range.most));
  if (is_lowest_round(shape, index)) degrees.assign(variables, range.least);
  if (shape.cubic || is_lowest_round(shape, index)) return degrees;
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
  if (shape.sweeps && draw.one_in(6)) components = draw.pick({5, 5, 6, 7, 8, 9, 12, 17, 33, 40, 65, 257});
  if (shape.cubic) components = draw.pick({2, 3, 4, 17, 17, 33});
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

void draw_knots(Draw& draw, std::size_t index, const Shape& shape, const Family& family, const Scope& scope,
                bool block, SplineData& spline) {
  const auto variables = static_cast<int>(spline.variables());
  const std::size_t long_axis = draw.below(variables);
  const bool same_sizes = draw.one_in(3);
  const bool same_knots = draw.one_in(8);
  std::size_t spans = 0;
  for (std::size_t v = 0; v < spline.variables(); ++v) {
    if (v == 0 || !same_sizes) spans = block ? 1 : draw_spans(draw, variables);
    AxisPlan plan{spline.degree[v], spans, scope.format, &scope.subject, scope.repeated_knots};
    if (family.kind == Family::Kind::lengthy) {
      constexpr std::size_t most_for_basis = 1200;  // a reply has every B-spline at every point
      const std::size_t total = long_spans(draw, index, shape);
      if (shape.grid) {
        plan.spans = shape.max_spans + draw.below(4);
      } else if (variables == 2 && total > 65536) {
        plan.spans = 260 + draw.below(16);
      } else if (v == long_axis) {
        plan.spans = std::min(total, variables > 1                            ? 300
                                     : scope.for_values() == Operation::basis ? most_for_basis
                                                                              : total);
      }
    }
    const bool copies = same_knots && v > 0 && spline.degree[v] == spline.degree[0] && spline.size(0) < 20;
    spline.knots.push_back(copies ? spline.knots[0] : family.knots(draw, plan));
    if (plan.most_repeats() == 0) {  // at degree 0 every interior knot is a jump
      spline.knots[v] = {spline.lower(v), spline.upper(v)};
    }
    spline.knots[v] = reshaped(std::move(spline.knots[v]), plan.degree, scope);
  }
}

SplineData draw_spline(Draw& draw, std::size_t index, const Shape& shape, const Family& family,
                       const Scope& scope) {
  const Capabilities& subject = scope.subject;
  const bool extreme = family.kind == Family::Kind::extreme;
  const Bounds variable_counts = variable_range(shape, family, subject);
  // Now and then every degree is high, on one span, for more active control points than a fixed buffer holds.
  const bool block = shape.sweeps && family.kind == Family::Kind::ordinary && variable_counts.least >= 2 &&
                     variable_counts.least <= 3 && (index % 24 == 4 || index % 24 == 7) && draw.one_in(2);
  const int variables = block
                            ? std::clamp(index % 24 == 4 ? 3 : 2, variable_counts.least, variable_counts.most)
                            : draw_variables(draw, index, shape, variable_counts);
  SplineData spline;
  const Bounds degrees = degree_range(shape, family, subject);
  spline.degree = draw_degrees(draw, index, shape, degrees, variables);
  for (int& degree : spline.degree) {
    if (block)
      degree = std::clamp(variables == 2 ? draw.between(15, 20) : draw.between(13, 17), degrees.least,
                          degrees.most);
    if (shape.grid && index % 2 == 0) degree = std::clamp(3, degrees.least, degrees.most);
  }
  const int common = variables > 6 ? std::ranges::min(spline.degree) : spline.degree[0];
  if (!scope.mixed_degrees) spline.degree.assign(variables, common);
  // A few knots on each of many axes can make millions of control points, of which a point meets hundreds.
  constexpr std::size_t affordable = std::size_t{1} << 17;
  for (int tries = 0; tries == 0 || (tries < 16 && variables > 4 && control_point_count(spline) > affordable);
       ++tries) {
    spline.knots.clear();
    draw_knots(draw, index, shape, family, scope, block, spline);
  }

  const std::size_t control_points = control_point_count(spline);
  spline.components = draw_components(draw, shape, subject, control_points);
  spline.coefficients = draw_coefficients(draw, spline, scope.format, extreme);
  if (shape.weights == Shape::Weights::always ||
      (shape.weights == Shape::Weights::sometimes && subject.rational && draw.one_in(5))) {
    spline.weights = draw_weights(draw, control_points, scope.format, extreme);
  }
  if (scope.periodic) wrap_control_points(spline);
  if (shape.periodic) return made_periodic(draw, std::move(spline), scope);
  return spline;
}

}  // namespace

bool has_cases(const Shape& shape, const Family& family, const Scope& scope) {
  const Capabilities& subject = scope.subject;
  const Bounds degrees = degree_range(shape, family, subject);
  const Bounds variables = variable_range(shape, family, subject);
  return degrees.least <= degrees.most && variables.least <= variables.most &&
         (family.needs == nullptr || subject.*family.needs) && family.suits(scope.format) &&
         (family.kind == Family::Kind::lengthy ? shape.max_spans > 0 : !shape.grid) &&
         (shape.weights != Shape::Weights::always || subject.rational);
}

Case draw_case(Draw& draw, std::size_t index, const Shape& shape, const Family& family, const Scope& scope) {
  Case drawn{draw_spline(draw, index, shape, family, scope), {}};
  SplineData& spline = drawn.spline;
  // The scope's simple limits are built in. For the rest the case is drawn again, at last from a plain
  // family.
  const Family& plain = *std::ranges::find(all_families(), "random", &Family::name);
  for (std::size_t again = 1; again <= 48 && !scope.objection(spline).empty(); ++again)
    spline = draw_spline(draw, index + again / 4, shape, again <= 16 ? family : plain, scope);

  const bool extreme = family.kind == Family::Kind::extreme;
  // A subject of one component gets about as many values as any other.
  const std::size_t count =
      point_count(draw, shape, spline) *
      (scope.subject.max_components == 1 && scope.for_values() != Operation::basis ? 2 : 1);
  drawn.points =
      draw_points(draw, spline, extreme ? std::min<std::size_t>(count, 8) : count, scope.format, extreme);
  for (std::size_t v = 0; family.kind == Family::Kind::lengthy && v < spline.variables(); ++v) {
    const std::vector<double> breaks = breakpoints(spline, v);  // the highest indices are not left to chance
    drawn.points.push_back(scope.format.round(between(breaks.end()[-2], breaks.back(), 0.25)));
  }
  drawn.salt = draw.bits();
  return drawn;
}

std::string misfit(const Shape& shape, const SplineData& spline) {
  const auto [least, most] = std::ranges::minmax(spline.degree);
  std::size_t longest = 0;
  for (std::size_t v = 0; v < spline.variables(); ++v) longest = std::max(longest, spline.size(v));
  const std::ptrdiff_t variables = std::ssize(spline.degree);
  if (shape.periodic != spline.any_periodic())
    return shape.periodic ? "that are not periodic" : "that are periodic";
  if (shape.weights == Shape::Weights::always && !spline.rational()) return "without weights";
  if (variables < shape.min_variables) return "of one variable";
  if (least < shape.min_degree) return "of degree 0";
  if (variables > shape.max_variables && !shape.sweeps)
    return fmt::format("of more than {} variable{}", shape.max_variables,
                       shape.max_variables == 1 ? "" : "s");
  const int affordable = std::max(shape.max_degree, 16);  // given splines are few, and CAD files go past 10
  if (most > affordable && !shape.sweeps) return fmt::format("of a degree above {}", affordable);
  if ((longest > 200 || spline.coefficients.size() > 5000) && shape.max_spans == 0)
    return "of over 200 B-splines or 5000 coefficients";
  return {};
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
