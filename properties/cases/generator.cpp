#include "cases/generator.hpp"

#include <ostream>

#include "cases/simplify.hpp"
#include "requests/requests.hpp"

namespace splinecert {
namespace {

Request as_request(const Case& given) {
  return {.spline = given.spline,
          .derivative = std::vector<int>(given.spline.variables()),
          .points = given.points};
}

}  // namespace

rc::Gen<Case> case_generator(const Shape& shape, const Family& family, const Scope& scope) {
  const auto shrinks = [shape, scope](const Case& from) {
    const Request request = as_request(from);
    return rc::seq::mapMaybe(
        rc::seq::fromContainer(simplifications(request, scope.format)),
        [=, salt = from.salt](const Simplification& step) -> rc::Maybe<Case> {
          const std::optional<Request> simpler = simplified(request, step);
          if (!simpler || !misfit(shape, simpler->spline).empty() || !scope.objection(*simpler).empty())
            return rc::Nothing;
          return Case{simpler->spline, simpler->points, salt};
        });
  };
  return [=, &family](const rc::Random& random, int size) {
    Draw draw(random);
    return rc::shrinkable::shrinkRecur(draw_case(draw, size, shape, family, scope), shrinks);
  };
}

void showValue(const Case& shown, std::ostream& stream) {
  stream << to_json(as_request(shown));
}

}  // namespace splinecert
