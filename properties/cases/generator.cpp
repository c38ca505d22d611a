#include "cases/generator.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <ostream>
#include <stdexcept>

#include <splinecert/properties/generators.hpp>

#include "cases/simplify.hpp"
#include "certifier/requests.hpp"

namespace splinecert {
namespace {

Request as_request(const Case& given) {
  return {.spline = given.spline,
          .derivative = std::vector<int>(given.spline.variables()),
          .points = given.points};
}

/// Whether a case may shrink from one request to the other.
using MayShrink = std::function<bool(const Request& from, const Request& to)>;

rc::Shrinkable<Case> shrinkable(Case start, Format format, const MayShrink& may_shrink) {
  return rc::shrinkable::shrinkRecur(std::move(start), [=](const Case& from) {
    const Request request = as_request(from);
    return rc::seq::mapMaybe(rc::seq::fromContainer(simplifications(request, format)),
                             [=, salt = from.salt](const Simplification& step) -> rc::Maybe<Case> {
                               const std::optional<Request> simpler = simplified(request, step);
                               if (!simpler || !may_shrink(request, *simpler)) return rc::Nothing;
                               return Case{simpler->spline, simpler->points, salt};
                             });
  });
}

constexpr Shape any_shape{
    .max_degree = 20, .max_variables = 8, .weights = Shape::Weights::sometimes, .max_spans = 1200};

std::vector<const Family*> chosen_families(const Scope& scope, std::string_view name) {
  std::vector<std::string_view> names;
  std::vector<const Family*> chosen;
  for (const Family& family : all_families()) {
    if (!has_cases(any_shape, family, scope)) continue;
    names.push_back(family.name);
    if (name.empty() ? family.kind == Family::Kind::ordinary : family.name == name) chosen.push_back(&family);
  }
  if (chosen.empty()) {
    throw std::invalid_argument(fmt::format("there is no family '{}' within this scope, which has: {}", name,
                                            fmt::join(names, ", ")));
  }
  return chosen;
}

/// Without `points_matter`, there is one point, and only steps that change the spline are taken.
rc::Gen<Case> scoped_generator(Capabilities declared, std::string_view name, bool points_matter) {
  declared.operations = {Operation::evaluate};
  const Scope scope(declared);
  const bool any_magnitude = name == "extreme";
  const auto takes = [=](const Request& request) {
    return (points_matter ? scope.objection(request) : scope.objection(request.spline)).empty() &&
           (any_magnitude || within_range(request, scope.format));
  };
  return [=, families = chosen_families(scope, name)](const rc::Random& random, int size) {
    constexpr int most_tries = 100;
    Draw draw(rc::Random(random).next());
    for (int tries = 0; tries < most_tries; ++tries) {
      const Family& family = *families[draw.below(families.size())];
      Request request = as_request(draw_case(draw, size, any_shape, family, scope));
      if (!points_matter) request.points.resize(request.spline.variables());
      scope.move_points(request);
      if (!takes(request)) continue;
      return shrinkable({request.spline, request.points}, scope.format,
                        [=](const Request& from, const Request& to) {
                          return (points_matter || to.spline != from.spline) && takes(to);
                        });
    }
    throw rc::GenerationFailure("no spline was found within the declared scope");
  };
}

}  // namespace

rc::Gen<Case> case_generator(const Shape& shape, const Family& family, const Scope& scope) {
  return [=, &family](const rc::Random& random, int size) {
    Draw draw(rc::Random(random).next());
    return shrinkable(draw_case(draw, size, shape, family, scope), scope.format,
                      [=](const Request&, const Request& to) {
                        return misfit(shape, to.spline).empty() && scope.objection(to).empty();
                      });
  };
}

rc::Gen<Sample> sample_generator(const Capabilities& scope, std::string_view family) {
  return rc::gen::map(scoped_generator(scope, family, true),
                      [](Case drawn) { return Sample{std::move(drawn.spline), std::move(drawn.points)}; });
}

rc::Gen<SplineData> spline_generator(const Capabilities& scope, std::string_view family) {
  return rc::gen::map(scoped_generator(scope, family, false),
                      [](Case drawn) { return std::move(drawn.spline); });
}

rc::Gen<std::vector<double>> points_generator(const SplineData& spline, Precision precision) {
  validate(spline);
  const Format format{precision};
  const rc::Gen<Case> cases = [=](const rc::Random& random, int size) {
    Draw draw(rc::Random(random).next());
    const std::size_t count = 1 + draw.below(1 + size / 4);
    return shrinkable({spline, draw_points(draw, spline, count, format, false)}, format,
                      [](const Request& from, const Request& to) { return to.spline == from.spline; });
  };
  return rc::gen::map(cases, [](Case drawn) { return std::move(drawn.points); });
}

void showValue(const Case& shown, std::ostream& stream) {
  stream << to_json(as_request(shown));
}

void showValue(const SplineData& spline, std::ostream& stream) {
  stream << to_json(spline);
}

void showValue(const Sample& sample, std::ostream& stream) {
  stream << fmt::format("{} at {}", to_json(sample.spline), sample.points);
}

}  // namespace splinecert
