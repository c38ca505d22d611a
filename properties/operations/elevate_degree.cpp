// The same function, one degree higher along an axis.
#include "operations/operation.hpp"

namespace splinecert {

SplineReply elevation() {
  return {.spaces =
              [](const Request& request, SplineData space) {
                const std::size_t axis = request.axis;
                space.knots[axis] =
                    clamped_knots(space, axis, space.degree[axis] + request.times, request.times);
                space.degree[axis] += request.times;
                return std::vector{std::move(space)};
              },
          .exact =
              [](const Request& request, const ExactSpline& spline, std::size_t axis) {
                return std::vector{reference::elevate_degree_by(spline, request.times, axis)};
              },
          .target = same_function,
          .check_knots = no_check,
          .allowed_trait = no_trait};
}

OperationRow elevate_degree_operation() {
  return {.fields = Fields{.axis = true, .reply = Fields::Reply::spline},
          .meaning = Meaning{},
          .validate = no_check,
          .has_answer = always_answered,
          .objection = no_objection,
          .shrinks_to = std::nullopt,
          .reply = elevation(),
          .engine = [](const fast::Spline& spline, const Request& request, const fast::Options&) {
            return Reply{.spline = to_data(fast::elevate_degree(spline, request.axis))};
          }};
}

}  // namespace splinecert
