// One knot, inserted some number of times. That leaves the scale S as it was.
#include "operations/operation.hpp"

namespace splinecert {

SplineReply refinement() {
  const auto spaces = [](const Request& request, SplineData space) {
    std::vector<double>& t = space.knots[request.axis];
    t.insert(t.end(), request.knots.begin(), request.knots.end());
    std::stable_sort(t.begin(), t.end());
    return std::vector{std::move(space)};
  };
  return {.spaces = spaces,
          .exact =
              [](const Request& request, const ExactSpline& spline, std::size_t axis) {
                return std::vector{reference::refine(spline, exact_knots(request), axis)};
              },
          .target = same_function,
          .check_knots = no_check,
          .allowed_trait = no_trait};
}

OperationRow insert_knot_operation() {
  return {
      .fields = Fields{.axis = true, .knots = Fields::Knots::repeated, .reply = Fields::Reply::spline},
      .meaning = Meaning{.knot_change = 1},
      .validate = no_check,
      .has_answer = always_answered,
      .objection = no_objection,
      .shrinks_to = std::nullopt,
      .reply = refinement(),
      .engine = [](const fast::Spline& spline, const Request& request, const fast::Options&) {
        return Reply{.spline = to_data(fast::insert_knot(
                         spline, request.knots[0], static_cast<int>(request.knots.size()), request.axis))};
      }};
}

}  // namespace splinecert
